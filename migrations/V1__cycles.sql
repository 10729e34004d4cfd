-- One row for each dataset. Its cycles are the rows of `cycle` whose ids lie in [first_id, last_id].
-- Rows outside every such range belong to an unfinished import or drop: no view shows them, and the
-- next writer removes them.
CREATE TABLE dataset (
  id INTEGER PRIMARY KEY,
  name VARCHAR NOT NULL UNIQUE,
  kind VARCHAR NOT NULL,               -- which kind of system `definition` describes
  definition VARCHAR NOT NULL,
  alpha DOUBLE PRECISION,              -- the intermittent map's parameter
  translations INTEGER NOT NULL,       -- components of the displacement; 0 if there is none
  observables VARCHAR ARRAY NOT NULL,  -- names of the entries of cycle.observables
  cycles BIGINT NOT NULL,
  first_id BIGINT NOT NULL,
  last_id BIGINT NOT NULL
);

-- Every prime cycle within both bounds of a row is stored. A null bound is no bound.
CREATE TABLE coverage (
  dataset_id INTEGER NOT NULL REFERENCES dataset (id) ON DELETE CASCADE,
  max_stability DOUBLE PRECISION,
  max_period INTEGER
);

-- The id is the dataset's id times 2^40 plus a serial number. Any further index, on the symbols
-- above all, would slow a harvest tenfold, so the finders guarantee uniqueness and `check` audits it.
CREATE TABLE cycle (
  id BIGINT PRIMARY KEY,
  symbols VARCHAR,
  period INTEGER,
  translation DOUBLE PRECISION,
  stability DOUBLE PRECISION NOT NULL,
  log_stability DOUBLE PRECISION NOT NULL,
  long_symbols VARBINARY,                     -- COMPRESS of the symbols' UTF-8, in place of `symbols`
  duration DOUBLE PRECISION,                  -- null where it equals the period
  more_translations DOUBLE PRECISION ARRAY,   -- components after the first
  observables DOUBLE PRECISION ARRAY,         -- each summed over the cycle
  log_multipliers DOUBLE PRECISION ARRAY,     -- ln|m| of each non-marginal multiplier m,
  multiplier_phases DOUBLE PRECISION ARRAY,   -- and arg m; null where `stability` is the only one
  point DOUBLE PRECISION ARRAY,
  residual DOUBLE PRECISION
);

-- Derived from the rows first_id .. first_id + cycles - 1 of `cycle`, in the same transaction.
CREATE TABLE block (
  first_id BIGINT PRIMARY KEY,
  cycles INTEGER NOT NULL,
  min_log_stability DOUBLE PRECISION NOT NULL,
  max_log_stability DOUBLE PRECISION NOT NULL,
  min_period INTEGER NOT NULL,
  has_multipliers BOOLEAN NOT NULL,    -- whether a determinant must read the rows themselves
  digest BIGINT NOT NULL               -- of every column of those rows
);

-- The columns that an expansion needs, packed. Apart from `block`, so that listing blocks is cheap.
CREATE TABLE block_data (
  first_id BIGINT PRIMARY KEY,
  packed VARBINARY NOT NULL
);

-- The outer join fixes the order: datasets first, so a query on one never scans the others.
CREATE VIEW cycles AS
SELECT d.name AS dataset,
       d.alpha,
       COALESCE(c.symbols, UTF8TOSTRING(EXPAND(c.long_symbols))) AS symbols,
       c.period,
       COALESCE(c.duration, CAST(c.period AS DOUBLE PRECISION)) AS duration,
       c.translation,
       c.stability,
       c.log_stability
FROM dataset d LEFT JOIN cycle c ON c.id BETWEEN d.first_id AND d.last_id
WHERE c.id IS NOT NULL;

-- The same rows with every stored column.
CREATE VIEW cycle_details AS
SELECT d.name AS dataset,
       d.alpha,
       COALESCE(c.symbols, UTF8TOSTRING(EXPAND(c.long_symbols))) AS symbols,
       c.period,
       COALESCE(c.duration, CAST(c.period AS DOUBLE PRECISION)) AS duration,
       c.translation,
       c.stability,
       c.log_stability,
       c.id,
       c.more_translations,
       d.observables AS observable_names,
       c.observables,
       c.log_multipliers,
       c.multiplier_phases,
       c.point,
       c.residual
FROM dataset d LEFT JOIN cycle c ON c.id BETWEEN d.first_id AND d.last_id
WHERE c.id IS NOT NULL;

-- The file is made by the administrator with the blank name, which clients use when given none.
CREATE USER sa PASSWORD '' ADMIN;

-- Users' SQL runs as this account. An administrator could write files even from a read-only database.
CREATE USER reader PASSWORD '';
GRANT SELECT ON SCHEMA public TO reader;
