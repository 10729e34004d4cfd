package org.cycledb.table.format;

import io.jhdf.api.Node;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.support.Lists;
import org.cycledb.table.sheet.Cells;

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
  static UnaryOperator<Object> ofRows(Node table) {
    Map<String, List<String>> names = new HashMap<>();
    Map<String, String> coded = new HashMap<>();
    for (String attribute : table.getAttributes().keySet()) {
      String block = attribute.replaceFirst("_(kind|meta|dtype)$", "");
      String text = block.equals(attribute) ? "" : HdfMeaning.text(table, attribute);
      if (attribute.endsWith("_kind")) {
        names.put(
            block,
            PICKLED_NAME
                .matcher(text)
                .results()
                .map(name -> ESCAPE.matcher(name.group(1)).replaceAll(PandasBlocks::unescaped))
                .toList());
      } else if (text.matches("category|(datetime|timedelta).*")) {
        coded.put(
            block,
            Cells.unread(
                "holds pandas's codes for a "
                    + text
                    + ", and not the values. Convert it with astype before to_hdf."));
      }
    }
    return item -> {
      if (!(item instanceof Map<?, ?> row)) {
        return item;
      }
      Map<String, Object> fields = new LinkedHashMap<>();
      row.forEach(
          (key, value) -> {
            String block = key.toString();
            List<String> own = names.getOrDefault(block, List.of());
            boolean named = value instanceof List<?> values && values.size() == own.size();
            for (int i = 0; i < (named ? own.size() : 1); i++) {
              Trees.put(
                  fields,
                  named ? own.get(i) : block,
                  coded.containsKey(block)
                      ? coded.get(block)
                      : named ? ((List<?>) value).get(i) : value);
            }
          });
      return fields;
    };
  }

  private static String unescaped(MatchResult escape) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
  }
}
