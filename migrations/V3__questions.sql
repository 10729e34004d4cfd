-- The name without the parameters that had their defaults in the system's file; null if unknown.
ALTER TABLE dataset ADD short_name VARCHAR;

-- The formula of each entry of `observables`. Empty while they are those of the definition.
ALTER TABLE dataset ADD formulas VARCHAR ARRAY DEFAULT ARRAY[] NOT NULL;

-- Null for a search with no bound on the stability.
ALTER TABLE searched ADD max_stability DOUBLE PRECISION;

-- A block's words, packed. A block of long words, or of none that are plain ASCII, has no row here.
CREATE TABLE block_words (
  first_id BIGINT PRIMARY KEY,
  packed VARBINARY NOT NULL
);

-- Counts the rows of cycles and blocks that were inserted or updated through SQL. cycledb itself
-- writes them below SQL, so these are changes from outside. A trigger would need Java in each client.
CREATE SEQUENCE outside_edits NO CACHE;
ALTER TABLE cycle ADD CONSTRAINT cycle_edits CHECK (NEXT VALUE FOR outside_edits > 0) NOCHECK;
ALTER TABLE block ADD CONSTRAINT block_edits CHECK (NEXT VALUE FOR outside_edits > 0) NOCHECK;
ALTER TABLE block_data ADD CONSTRAINT block_data_edits CHECK (NEXT VALUE FOR outside_edits > 0) NOCHECK;
ALTER TABLE block_words ADD CONSTRAINT block_words_edits CHECK (NEXT VALUE FOR outside_edits > 0) NOCHECK;

-- That counter when the dataset's blocks were last known to match its rows; 0 if they never were.
ALTER TABLE dataset ADD edits_seen BIGINT DEFAULT 0 NOT NULL;

-- Each commit of a harvest, search, import, merge or `observe` brings its row up to date.
CREATE TABLE action_log (
  dataset_id INTEGER NOT NULL REFERENCES dataset (id) ON DELETE CASCADE,
  started TIMESTAMP(9) WITH TIME ZONE NOT NULL,
  seconds DOUBLE PRECISION NOT NULL,
  version VARCHAR NOT NULL,
  action VARCHAR NOT NULL,
  details VARCHAR NOT NULL,
  added BIGINT NOT NULL
);

CREATE VIEW history AS
SELECT d.name AS dataset, a.started, a.seconds, a.version, a.action, a.details, a.added
FROM action_log a JOIN dataset d ON d.id = a.dataset_id;

-- The other views use only the tables of schema 1, so that a reader can lay them over an older file.

CREATE VIEW datasets AS
SELECT d.name AS dataset,
       CASE WHEN d.kind = 'table' THEN NULL
            WHEN d.kind = 'custom' OR d.name LIKE '%(%=%)' THEN REGEXP_SUBSTR(d.name, '^[^(]*')
            ELSE COALESCE(REGEXP_SUBSTR(d.definition, '(?m)^name = "(.*)"$', 1, 1, NULL, 1), d.kind)
       END AS system,
       d.kind,
       d.cycles,
       (SELECT MAX(max_stability) FROM coverage WHERE dataset_id = d.id AND max_period IS NULL) AS complete_stability,
       (SELECT MAX(max_period) FROM coverage WHERE dataset_id = d.id AND max_stability IS NULL) AS complete_period
FROM dataset d;

-- A system's parameters are in its definition. A table may have some in its name, as in mine(a=1.4).
CREATE VIEW parameters AS
SELECT dataset,
       REGEXP_SUBSTR(pair, '[^"= ]+') AS name,
       CAST(REGEXP_SUBSTR(pair, '[^= ]+$') AS DOUBLE PRECISION) AS number
FROM (SELECT d.dataset,
             REGEXP_SUBSTR(d.pairs, '[^"=,({ ]+"? ?= ?-?[0-9]*[.]?[0-9]+([eE][-+]?[0-9]+)?(?= *([,)}]|$))', 1, r.x) AS pair
      FROM (SELECT name AS dataset,
                   CASE WHEN kind IN ('table', 'custom') THEN REGEXP_SUBSTR(name, '[(].*')
                        WHEN definition LIKE '% = %' THEN REGEXP_SUBSTR(definition, '(?m)^parameters = .*')
                        ELSE definition
                   END AS pairs
            FROM dataset) d
      LEFT JOIN SYSTEM_RANGE(1, 1000000) r ON r.x <= COALESCE(LENGTH(d.pairs) - LENGTH(REPLACE(d.pairs, '=')), 0))
WHERE pair IS NOT NULL;

CREATE VIEW cycle_observables AS
SELECT d.name AS dataset,
       c.id,
       COALESCE(c.symbols, UTF8TOSTRING(EXPAND(c.long_symbols))) AS symbols,
       d.observables[r.x] AS name,
       c.observables[r.x] AS total,
       c.observables[r.x] / COALESCE(c.duration, CAST(c.period AS DOUBLE PRECISION)) AS mean
FROM dataset d
LEFT JOIN SYSTEM_RANGE(1, 1000000) r ON r.x <= CARDINALITY(d.observables)
LEFT JOIN cycle c ON c.id BETWEEN d.first_id AND CASE WHEN r.x IS NOT NULL THEN d.last_id END
WHERE c.id IS NOT NULL;

-- Where no list is stored, the stability is the one multiplier.
CREATE VIEW cycle_multipliers AS
SELECT d.name AS dataset,
       c.id,
       COALESCE(c.symbols, UTF8TOSTRING(EXPAND(c.long_symbols))) AS symbols,
       CAST(r.x AS INTEGER) AS position,
       COALESCE(c.log_multipliers[r.x], c.log_stability) AS log_modulus,
       COALESCE(c.multiplier_phases[r.x], CASE WHEN c.stability < 0 THEN PI() ELSE CAST(0 AS DOUBLE PRECISION) END) AS phase
FROM dataset d
LEFT JOIN cycle c ON c.id BETWEEN d.first_id AND d.last_id
LEFT JOIN SYSTEM_RANGE(1, 1000000) r ON r.x <= COALESCE(CARDINALITY(c.log_multipliers), 1)
WHERE c.id IS NOT NULL;
