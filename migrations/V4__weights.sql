-- A dataset's weights, with what they were fitted to. They hold for the range and the count of cycles here.
CREATE TABLE weighing (
  dataset_id INTEGER PRIMARY KEY REFERENCES dataset (id) ON DELETE CASCADE,
  first_id BIGINT NOT NULL,
  cycles BIGINT NOT NULL,
  packed VARBINARY NOT NULL
);

-- The same weights by the cycles' ids, for SQL.
CREATE TABLE weight (
  dataset_id INTEGER NOT NULL REFERENCES weighing (dataset_id) ON DELETE CASCADE,
  cycle_id BIGINT NOT NULL,
  symbols VARCHAR,
  weight DOUBLE PRECISION NOT NULL
);

-- Weights that were fitted before cycles were added are stale, and have no rows.
CREATE VIEW cycle_weights AS
SELECT d.name AS dataset, w.cycle_id AS id, w.symbols, w.weight
FROM dataset d
JOIN weighing g ON g.dataset_id = d.id AND g.first_id = d.first_id AND g.cycles = d.cycles
JOIN weight w ON w.dataset_id = d.id;
