-- The family of n zeros and one +, with its local exponent d ln Λ / d ln n.
-- For the intermittent map with alpha > 0 the exponent tends to 1 + 1/alpha.
-- :limit = 1000000000
WITH family AS (
  SELECT period - 1 AS zeros, stability, log_stability, alpha
  FROM cycles
  WHERE dataset = :dataset AND period > 1 AND symbols = REPEAT('0', period - 1) || '+'
)
SELECT zeros,
       stability,
       log_stability,
       (log_stability - LAG(log_stability) OVER (ORDER BY zeros))
         / (LN(zeros) - LN(LAG(zeros) OVER (ORDER BY zeros))) AS local_exponent,
       CASE WHEN alpha > 0 THEN 1 + 1 / alpha END AS predicted_exponent
FROM family
ORDER BY zeros
LIMIT CAST(:limit AS INTEGER)
