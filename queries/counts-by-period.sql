-- How many cycles of each period are stored, and the range of their stabilities.
-- With three symbols a complete period n has about 3^n / n; a stability bound thins the long ones.
-- :max_period = 1000000000
SELECT period,
       COUNT(*) AS cycles,
       MIN(ABS(stability)) AS least_stability,
       MAX(ABS(stability)) AS greatest_stability
FROM cycles
WHERE dataset = :dataset AND COALESCE(period, 0) <= CAST(:max_period AS DOUBLE)
GROUP BY period
ORDER BY period
