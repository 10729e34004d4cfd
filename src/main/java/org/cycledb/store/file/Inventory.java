package org.cycledb.store.file;

import java.util.List;

/** The datasets of a database and the sizes of its tables: enough to tell that it is as it was. */
record Inventory(List<List<String>> rows) {
  private static final List<String> QUERIES =
      List.of(
          "SELECT ROW(id, name, definition, cycles, first_id, last_id) FROM dataset ORDER BY 1",
          "SELECT ROW(dataset_id, max_stability, max_period) FROM coverage ORDER BY 1",
          "SELECT COUNT(*) FROM cycle",
          "SELECT COUNT(*) FROM block",
          "SELECT COUNT(*) FROM block_data");

  static Inventory of(Engine engine) {
    return new Inventory(
        QUERIES.stream()
            .map(query -> engine.sql().createQuery(query).mapTo(String.class).list())
            .toList());
  }
}
