-- The number of cycles up to each stability L, against L / ln L.
-- The cutoffs are powers of `factor`, and stop where the dataset stops being complete.
-- :factor = 10
WITH shells AS (
  SELECT CAST(CEILING((log_stability - CAST(1e-12 AS DOUBLE)) / LN(CAST(:factor AS DOUBLE))) AS BIGINT) AS shell
  FROM cycles
  WHERE dataset = :dataset AND log_stability < 700
), counts AS (
  SELECT shell, COUNT(*) AS cycles FROM shells GROUP BY shell
), totals AS (
  SELECT POWER(CAST(:factor AS DOUBLE), shell) AS max_stability,
         CAST(SUM(cycles) OVER (ORDER BY shell) AS BIGINT) AS cycles
  FROM counts
)
SELECT max_stability,
       cycles,
       max_stability / LN(max_stability) AS predicted,
       CAST(cycles AS DOUBLE) * LN(max_stability) / max_stability AS ratio
FROM totals
WHERE max_stability <= (
  SELECT MAX(c.max_stability) * CAST(1.000000000001 AS DOUBLE)
  FROM coverage c JOIN dataset d ON d.id = c.dataset_id
  WHERE d.name = :dataset AND c.max_period IS NULL)
ORDER BY max_stability
