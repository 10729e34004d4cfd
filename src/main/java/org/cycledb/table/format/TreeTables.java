package org.cycledb.table.format;

import static org.cycledb.support.Lists.view;
import static org.cycledb.table.format.Trees.cell;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.FirstFew;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;
import org.jspecify.annotations.Nullable;

/** Finds the tables in one of the {@link Trees} that a file of arrays is read into. */
final class TreeTables {
  private static final String TOP = "the top";

  private final List<Grid> tables = new ArrayList<>();

  /** Single values that may together be one cycle. */
  private final List<Grid> singles = new ArrayList<>();

  private final FirstFew unread = new FirstFew(30);
  private @Nullable String cause;

  private TreeTables() {}

  static List<Grid> in(Object root) {
    TreeTables trees = new TreeTables();
    trees.search(TOP, root);
    if (trees.cause != null && trees.tables.isEmpty()) {
      throw new InputException(trees.cause);
    }
    trees
        .unread
        .sentence("these of its values are not read")
        .ifPresent(note -> trees.tables.replaceAll(table -> table.noting(note)));
    if (trees.tables.stream()
        .noneMatch(table -> table.header().size() > 1 && TableChoice.givesStability(table))) {
      trees.singles.forEach(
          one -> trees.tables.add(trees.cause == null ? one : one.noting(trees.cause)));
    }
    return trees.tables;
  }

  private void search(String place, Object node) {
    if (node instanceof Trees.Unread array) {
      String name = place.equals(TOP) ? "it" : "its array " + Text.quote(place);
      cause = name + " " + array.why() + ". " + array.mend();
      if (known(place)) {
        throw new InputException(cause);
      }
      unread.accept(() -> Text.quote(place) + ", which " + array.why());
    } else if (node instanceof List<?> list && !list.isEmpty()) {
      add(
          place,
          list.get(0) instanceof Map
              ? records(list)
              : list.get(0) instanceof List ? matrix(list) : columns(Map.of(place, list)));
    } else if (node instanceof Map<?, ?> map
        && map.get(namesKey(map)) instanceof List<?> names
        && map.get("data") instanceof List<?> data) {
      add(place, matrix(view(data.size() + 1, row -> row == 0 ? names : data.get(row - 1))));
      map.keySet().stream()
          .filter(key -> !key.equals("data") && !key.equals(namesKey(map)))
          .forEach(key -> unread.accept(() -> Text.quote(key.toString())));
    } else if (node instanceof Map<?, ?> map
        && (map.size() > 1 || isRowOrColumn(map))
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

  /** Where a map that has its rows under "data" names their columns. */
  private static String namesKey(Map<?, ?> map) {
    return Stream.of("columns", "fields", "names", "header", "headers")
        .filter(map::containsKey)
        .findFirst()
        .orElse("columns");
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

  /** Whether a map's one entry is a map of single values, which are a cycle or its stabilities. */
  private static boolean isRowOrColumn(Map<?, ?> map) {
    return map.entrySet().stream()
        .anyMatch(
            entry ->
                entry.getValue() instanceof Map<?, ?> inner
                    && inner.values().stream().allMatch(String.class::isInstance)
                    && (givesStability(entry.getKey())
                        || inner.keySet().stream().anyMatch(TreeTables::givesStability)));
  }

  private static boolean known(Object name) {
    return Role.ofHeader(name.toString()).isPresent();
  }

  /** Arrays of one length are the columns of one table. */
  private void arrays(String place, Map<?, ?> written) {
    Map<Object, Object> map = new LinkedHashMap<>(written);
    map.replaceAll((name, value) -> isColumn(name, written) ? ((List<?>) value).get(0) : value);
    single(place, map);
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
        unread.accept(() -> Text.quote(key));
      } else {
        search(key, entry.getValue());
      }
    }
    for (Map<String, List<?>> group : groups.values()) {
      Map.Entry<String, List<?>> first = group.entrySet().iterator().next();
      boolean alone =
          group.size() == 1
              && first.getValue().get(0) instanceof List
              && !givesStability(first.getKey());
      add(alone ? first.getKey() : place, alone ? matrix(first.getValue()) : columns(group));
    }
  }

  /** Whether an array of one row holds one value of each cycle, rather than all of one. */
  private static boolean isColumn(Object name, Map<?, ?> map) {
    int width = map.get(name) instanceof List<?> list && list.size() == 1 ? width(list) : 0;
    List<Integer> others =
        map.entrySet().stream()
            .filter(other -> !other.getKey().equals(name))
            .map(
                other ->
                    other.getValue() instanceof List<?> list && !list.isEmpty()
                        ? (list.size() == 1 ? Math.max(1, width(list)) : list.size())
                        : 0)
            .toList();
    boolean list =
        Role.ofHeader(name.toString()).filter(role -> role != Role.STABILITY).isPresent();
    return width > 0
        && !(list && others.contains(1))
        && (others.contains(width) || givesStability(name));
  }

  /** A file of one orbit has its time and its stability as single values, beside its trajectory. */
  private void single(String place, Map<?, ?> map) {
    Map<String, List<?>> cycle = new LinkedHashMap<>();
    map.forEach(
        (name, value) -> {
          Role role = Role.ofHeader(name.toString()).orElse(null);
          if (value instanceof String || (value instanceof List && role == Role.MULTIPLIERS)) {
            cycle.put(name.toString(), List.of(value));
          }
        });
    // A lone list of multipliers is a column, and a lone lambda more likely a parameter.
    boolean whole =
        cycle.keySet().stream().filter(TreeTables::known).count() > 1
            || cycle.containsKey("Lambda");
    if (whole && cycle.keySet().stream().anyMatch(TreeTables::givesStability)) {

      singles.add(columns(cycle).at(place));
    }
  }

  private static boolean givesStability(Object name) {
    return Role.namesStability(name.toString());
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
    tables.add(table.at(place));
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
                    ? view(cells.size(), i -> cell(cells.get(i)))
                    : List.of(cell(rows.get(row))));
    boolean headed = all.get(0).stream().noneMatch(Cells::isNumeric);
    return new Grid(
        "",
        headed ? all.get(0) : List.of(),
        all.subList(headed ? 1 : 0, all.size()),
        row -> row + 1,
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
            row -> view(cells.size(), i -> cells.get(i).apply(row))),
        row -> row + 1,
        List.of());
  }
}
