package org.cycledb.table.format;

import static org.cycledb.table.format.Trees.cell;
import static org.cycledb.table.sheet.Grid.view;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;
import org.jspecify.annotations.Nullable;

/** Finds the tables in one of the {@link Trees} that a file of arrays is read into. */
final class TreeTables {
  private final List<Grid> tables = new ArrayList<>();
  private final List<String> scalars = new ArrayList<>();

  private TreeTables() {}

  static List<Grid> in(Object root) {
    TreeTables trees = new TreeTables();
    trees.search("the top", root);
    String unread = Text.quote(String.join(", ", trees.scalars));
    if (!trees.scalars.isEmpty()) {
      trees.tables.replaceAll(
          table -> table.noting("these single values are not read: " + unread + "."));
    }
    return trees.tables;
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
    for (Map.Entry<?, ?> outer : map.entrySet()) {
      for (Map.Entry<?, ?> inner : ((Map<?, ?>) outer.getValue()).entrySet()) {
        Object row = (byColumn ? inner : outer).getKey();
        rows.computeIfAbsent(row, key -> new LinkedHashMap<>(Map.of("key", key)))
            .put((byColumn ? outer : inner).getKey(), inner.getValue());
      }
    }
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
    Set<Integer> lengths = new HashSet<>();
    for (Object value : map.values()) {
      if (value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof String) {
        lengths.add(list.size());
      }
    }
    Map<Integer, Map<String, List<?>>> groups = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String key = entry.getKey().toString();
      if (entry.getValue() instanceof List<?> list
          && !list.isEmpty()
          && !(list.get(0) instanceof Map)) {
        int width = lengths.contains(list.size()) ? 0 : width(list);
        List<?> column =
            lengths.contains(width)
                ? view(width, row -> view(list.size(), i -> ((List<?>) list.get(i)).get(row)))
                : list;
        groups.computeIfAbsent(column.size(), unused -> new LinkedHashMap<>()).put(key, column);
      } else if (entry.getValue() instanceof String) {
        scalars.add(key);
      } else {
        search(key, entry.getValue());
      }
    }
    for (Map<String, List<?>> group : groups.values()) {
      Map.Entry<String, List<?>> first = group.entrySet().iterator().next();
      boolean alone =
          group.size() == 1 && first.getValue().get(0) instanceof List && !known(first.getKey());
      add(alone ? first.getKey() : place, alone ? matrix(first.getValue()) : columns(group));
    }
  }

  /** The length of each item, if they are all lists of one length; otherwise 0. */
  private static int width(List<?> items) {
    int width = items.get(0) instanceof List<?> first ? first.size() : 0;
    return width > 0
            && items.stream()
                .allMatch(item -> item instanceof List<?> parts && parts.size() == width)
        ? width
        : 0;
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
    for (Object name : names) {
      IntFunction<@Nullable Object> field = row -> ((Map<?, ?>) records.get(row)).get(name);
      columns.put(
          name.toString(),
          view(records.size(), row -> Objects.requireNonNullElse(field.apply(row), "")));
    }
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
          boolean oneCell =
              Role.ofHeader(name).filter(role -> role != Role.TRANSLATION).isPresent();
          int width = oneCell ? 0 : width(column);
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
