package org.cycledb.table.format;

import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cycledb.support.Lists;

/** Gives their names back to the columns that pandas stores in HDF5, in a block for each type. */
final class PandasBlocks {
  private static final Pattern PICKLED_NAME = Pattern.compile("(?m)^a?V(.*)$");
  private static final Pattern ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");

  private PandasBlocks() {}

  /** In the fixed format a block is a matrix, with the names beside it. */
  static Object ofFixed(Map<String, Object> fields) {
    Map<String, Object> columns = new LinkedHashMap<>();
    for (int block = 0; fields.get("block" + block + "_items") instanceof List<?> names; block++) {
      Object matrix = Objects.requireNonNull(fields.get("block" + block + "_values"));
      for (int i = 0; i < names.size(); i++) {
        int column = i;
        Trees.put(
            columns,
            Trees.cell(names.get(i)),
            matrix instanceof List<?> rows && names.size() > 1
                ? Lists.view(rows.size(), row -> ((List<?>) rows.get(row)).get(column))
                : matrix);
      }
    }
    columns.putIfAbsent("(row label)", fields.getOrDefault("axis1", ""));
    return columns;
  }

  /** In the table format a block is one field, and the names are in a pickle, read here as text. */
  static Object ofRow(Object item, Node table) {
    if (!(item instanceof Map<?, ?> row) || table.getAttribute("values_block_0_kind") == null) {
      return item;
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    row.forEach(
        (block, value) -> {
          Attribute pickle = table.getAttribute(block + "_kind");
          List<String> names =
              PICKLED_NAME
                  .matcher(pickle == null ? "" : String.valueOf(pickle.getData()))
                  .results()
                  .map(name -> ESCAPE.matcher(name.group(1)).replaceAll(PandasBlocks::unescaped))
                  .toList();
          if (value instanceof List<?> values && values.size() == names.size()) {
            IntStream.range(0, names.size())
                .forEach(i -> Trees.put(fields, names.get(i), values.get(i)));
          } else {
            Trees.put(fields, block.toString(), value);
          }
        });
    return fields;
  }

  private static String unescaped(MatchResult escape) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
  }
}
