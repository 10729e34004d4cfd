package org.cycledb.table.format;

import static org.cycledb.table.format.Trees.cell;
import static org.cycledb.table.sheet.Grid.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;

/** Finds the tables in one of the {@link Trees} that a file of arrays is read into. */
final class TreeTables {
  private final List<Grid> tables = new ArrayList<>();
  private final List<String> scalars = new ArrayList<>();

  private TreeTables() {}

  static List<Grid> in(Object root) {
    TreeTables trees = new TreeTables();
    trees.search("the top", root);
    return trees.tables.stream()
        .map(
            table ->
                trees.scalars.isEmpty()
                    ? table
                    : table.remarking(
                        "these single values are not read: "
                            + Text.quote(String.join(", ", trees.scalars))
                            + "."))
        .toList();
  }

  private void search(String place, Object node) {
    if (node instanceof List<?> list && !list.isEmpty()) {
      add(
          place,
          list.get(0) instanceof Map
              ? records(list)
              : list.get(0) instanceof List ? matrix(list) : columns(Map.of(place, list)));
    } else if (node instanceof Map<?, ?> map
        && map.get("columns") instanceof List<?> names
        && map.get("data") instanceof List<?> data) {
      add(place, matrix(view(data.size() + 1, row -> row == 0 ? names : data.get(row - 1))));
    } else if (node instanceof Map<?, ?> map
        && map.size() > 1
        && map.values().stream()
            .allMatch(
                value ->
                    value instanceof Map<?, ?> inner
                        && inner.values().stream().anyMatch(String.class::isInstance))
        && keyed(place, map)) {
      return;
    } else if (node instanceof Map<?, ?> map) {
      arrays(place, map);
    }
  }

  /** A map of columns by their rows' labels, or of rows by their own. */
  private boolean keyed(String place, Map<?, ?> map) {
    Map<Object, Map<Object, Object>> rows = new LinkedHashMap<>();
    boolean byColumn =
        map.keySet().stream().filter(TreeTables::known).count() * 2 >= Math.min(4, map.size())
            && map.values().stream()
                .noneMatch(
                    inner -> ((Map<?, ?>) inner).keySet().stream().allMatch(TreeTables::known));
    map.forEach(
        (outer, fields) ->
            ((Map<?, ?>) fields)
                .forEach(
                    (inner, value) ->
                        rows.computeIfAbsent(
                                byColumn ? inner : outer,
                                key -> new LinkedHashMap<>(Map.of("key", key)))
                            .put(byColumn ? outer : inner, value)));
    if (rows.values().stream().map(Map::keySet).distinct().count() > 1) {
      return false;
    }
    add(place, records(List.copyOf(rows.values())));
    return true;
  }

  private static boolean known(Object name) {
    return Role.ofHeader(name.toString()).isPresent();
  }

  /** Arrays of one length are the columns of one table. */
  private void arrays(String place, Map<?, ?> map) {
    Set<Integer> lengths =
        map.values().stream()
            .filter(
                value ->
                    value instanceof List<?> list
                        && !list.isEmpty()
                        && list.get(0) instanceof String)
            .map(value -> ((List<?>) value).size())
            .collect(Collectors.toSet());
    Map<Integer, Map<String, List<?>>> groups = new LinkedHashMap<>();
    map.forEach(
        (key, value) -> {
          if (value instanceof List<?> list && !list.isEmpty() && !(list.get(0) instanceof Map)) {
            List<?> column =
                !lengths.contains(list.size())
                        && list.get(0) instanceof List<?> first
                        && lengths.contains(first.size())
                        && list.stream()
                            .allMatch(
                                row -> row instanceof List<?> cells && cells.size() == first.size())
                    ? view(
                        first.size(),
                        row -> view(list.size(), i -> ((List<?>) list.get(i)).get(row)))
                    : list;
            groups
                .computeIfAbsent(column.size(), unused -> new LinkedHashMap<>())
                .put(key.toString(), column);
          } else if (value instanceof String) {
            scalars.add(key.toString());
          } else {
            search(key.toString(), value);
          }
        });
    groups
        .values()
        .forEach(
            group -> {
              Map.Entry<String, List<?>> first = group.entrySet().iterator().next();
              boolean alone =
                  group.size() == 1
                      && first.getValue().get(0) instanceof List
                      && !known(first.getKey());
              add(
                  alone ? first.getKey() : place,
                  alone ? matrix(first.getValue()) : columns(group));
            });
  }

  private void add(String place, Grid table) {
    if (table.header().size() > Records.MOST_COLUMNS
        || (!table.rows().isEmpty() && table.rows().get(0).size() > Records.MOST_COLUMNS)) {
      throw Grid.beyond(Records.MOST_COLUMNS + " columns, with one cycle to a row,");
    }
    tables.add(new Grid(place, table.header(), table.rows(), row -> row + 1, List.of()));
  }

  private static Grid records(List<?> records) {
    Set<Object> names = new LinkedHashSet<>();
    for (int row = 0; row < records.size() && names.size() <= Records.MOST_COLUMNS; row++) {
      if (!(records.get(row) instanceof Map<?, ?> record)) {
        throw new InputException(
            "its row " + (row + 1) + " has no named fields, as the first has. Mend it.");
      }
      names.addAll(record.keySet());
    }
    Map<String, List<?>> columns = new LinkedHashMap<>();
    names.forEach(
        name ->
            columns.put(
                name.toString(),
                view(
                    records.size(),
                    row ->
                        Objects.<Object>requireNonNullElse(
                            ((Map<?, ?>) records.get(row)).get(name), ""))));
    return columns(columns);
  }

  private static Grid matrix(List<?> rows) {
    List<List<String>> all =
        view(
            rows.size(),
            row ->
                rows.get(row) instanceof List<?> cells
                    ? cells.stream().map(Trees::cell).toList()
                    : List.of(cell(rows.get(row))));
    boolean headed = all.get(0).stream().noneMatch(Cells::isNumeric);
    return new Grid(
        "",
        headed ? all.get(0) : List.of(),
        all.subList(headed ? 1 : 0, all.size()),
        row -> row,
        List.of());
  }

  private static Grid columns(Map<String, List<?>> columns) {
    List<String> header = new ArrayList<>();
    List<IntFunction<String>> cells = new ArrayList<>();
    columns.forEach(
        (name, column) -> {
          // A word or a list of multipliers is one cell, but each component of a vector is a
          // column.
          int width =
              column.get(0) instanceof List<?> first
                      && Role.ofHeader(name).filter(role -> role != Role.TRANSLATION).isEmpty()
                      && column.stream()
                          .allMatch(
                              item -> item instanceof List<?> parts && parts.size() == first.size())
                  ? first.size()
                  : 0;
          for (int part = 0;
              part < Math.max(1, width) && header.size() <= Records.MOST_COLUMNS;
              part++) {
            int index = part;
            header.add(width == 0 ? name : name + "_" + (part + 1));
            cells.add(
                row -> cell(width == 0 ? column.get(row) : ((List<?>) column.get(row)).get(index)));
          }
        });
    return new Grid(
        "",
        header,
        view(
            columns.values().stream().mapToInt(List::size).findAny().orElse(0),
            row -> cells.stream().map(cell -> cell.apply(row)).toList()),
        row -> row,
        List.of());
  }
}
