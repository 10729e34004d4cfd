package org.cycledb.system;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * Writes a system file in the one form that is stored. Datasets depend on it, so it must never
 * change.
 */
final class Definitions {
  private Definitions() {}

  /** The file's keys in order, with the parameters at these values. */
  static String of(TomlTable table, Map<String, Double> parameters) {
    Map<String, String> entries = entries(table);
    entries.remove("parameters");
    if (!parameters.isEmpty()) {
      entries.put(
          "parameters",
          parameters.entrySet().stream()
              .map(entry -> key(entry.getKey()) + " = " + Numbers.format(entry.getValue()))
              .collect(Collectors.joining(", ", "{ ", " }")));
    }
    return entries.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + entry.getValue())
        .collect(Collectors.joining("\n"));
  }

  private static Map<String, String> entries(TomlTable table) {
    Map<String, String> entries = new TreeMap<>();
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      boolean keepsSpaces = entry.getKey().matches("name|symbol");
      entries.put(key(entry.getKey()), canonical(entry.getValue(), keepsSpaces));
    }
    return entries;
  }

  private static String canonical(Object value, boolean keepsSpaces) {
    if (value instanceof TomlTable inner) {
      return entries(inner).entrySet().stream()
          .map(entry -> entry.getKey() + " = " + entry.getValue())
          .collect(Collectors.joining(", ", "{ ", " }"));
    }
    if (value instanceof TomlArray array) {
      return array.toList().stream()
          .map(item -> canonical(item, false))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Number number) {
      return Numbers.format(number.doubleValue());
    }
    return quoted(keepsSpaces ? value.toString() : value.toString().replaceAll("\\s", ""));
  }

  private static String key(String key) {
    return key.matches("[\\w-]+") ? key : quoted(key);
  }

  private static String quoted(String text) {
    return '"' + Text.printable(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
