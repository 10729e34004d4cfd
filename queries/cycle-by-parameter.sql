-- One cycle in every dataset that has it, in order of the parameter. Any rotation of its word will do.
-- The parameter is the one that takes the most values among the datasets of its system.
WITH swept AS (
  SELECT system, name, ROW_NUMBER() OVER (PARTITION BY system ORDER BY COUNT(DISTINCT number) DESC, name) AS place
  FROM (SELECT COALESCE(d.system, '') AS system, p.name, p.number FROM datasets d JOIN parameters p ON p.dataset = d.dataset)
  GROUP BY system, name)
SELECT c.dataset, c.alpha, c.symbols, c.period, c.duration, c.translation, c.stability, c.log_stability,
       p.name AS parameter, p.number
FROM cycles c
LEFT JOIN datasets d ON d.dataset = c.dataset
LEFT JOIN swept s ON s.system = COALESCE(d.system, '') AND s.place = 1
LEFT JOIN parameters p ON p.dataset = c.dataset AND p.name = s.name
WHERE c.period <= LENGTH(:symbols) AND LENGTH(c.symbols) = LENGTH(:symbols) AND POSITION(:symbols IN c.symbols || c.symbols) > 0
ORDER BY REGEXP_SUBSTR(c.dataset, '^[^(]*'), p.number, c.dataset
