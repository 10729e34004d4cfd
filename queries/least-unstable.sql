-- The least unstable cycles, which weigh most in any expansion.
-- :limit = 20
SELECT symbols, period, duration, translation, stability, log_stability
FROM cycles
WHERE dataset = :dataset
ORDER BY log_stability, period, translation, symbols
LIMIT CAST(:limit AS INTEGER)
