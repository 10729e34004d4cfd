-- The name without the parameters that had their defaults in the system's file; null if unknown.
ALTER TABLE dataset ADD short_name VARCHAR;
