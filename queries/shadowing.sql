-- How well each short cycle is shadowed by two parts: the ratio is 1 where their terms cancel.
-- A row is one way of cutting the cycle's ring of symbols into two stored cycles.
-- :max_period = 4
WITH positions AS (
  SELECT CAST(x AS INTEGER) AS n FROM SYSTEM_RANGE(1, 24)
), rotations AS (
  SELECT c.symbols, c.period, c.log_stability,
         SUBSTRING(c.symbols || c.symbols FROM p.n FOR c.period) AS word
  FROM cycles c LEFT JOIN positions p ON p.n <= c.period
  WHERE c.dataset = :dataset AND c.period <= LEAST(24, CAST(:max_period AS INTEGER))
), cuts AS (
  SELECT r.symbols, r.period, r.log_stability,
         LEFT(r.word, p.n) AS head, SUBSTRING(r.word FROM p.n + 1) AS tail
  FROM rotations r LEFT JOIN positions p ON 2 * p.n <= r.period
  WHERE r.period > 1
), pieces AS (
  -- Each cut asks for two words, and each rotation answers for one. Matching them with a window,
  -- not a join, reads the cycles twice in all.
  SELECT symbols, period, log_stability, head, tail, head AS word,
         CAST(NULL AS VARCHAR) AS part, CAST(NULL AS DOUBLE) AS part_log FROM cuts
  UNION ALL
  SELECT symbols, period, log_stability, head, tail, tail, NULL, NULL FROM cuts
  UNION ALL
  SELECT NULL, NULL, NULL, NULL, NULL, word, symbols, log_stability FROM rotations
), matched AS (
  SELECT symbols, period, log_stability, head, tail,
         MAX(part) OVER (PARTITION BY word) AS part,
         MAX(part_log) OVER (PARTITION BY word) AS part_log
  FROM pieces
)
SELECT DISTINCT symbols, period,
       MIN(part) AS first_part,
       MAX(part) AS second_part,
       EXP(log_stability) AS stability,
       EXP(MIN(part_log) + MAX(part_log)) AS parts_stability,
       EXP(log_stability - MIN(part_log) - MAX(part_log)) AS ratio
FROM matched
WHERE symbols IS NOT NULL
GROUP BY symbols, period, log_stability, head, tail
HAVING COUNT(part) = 2
ORDER BY period, symbols, first_part, second_part
