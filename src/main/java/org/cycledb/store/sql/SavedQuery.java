package org.cycledb.store.sql;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Words;
import org.cycledb.io.TextFile;
import org.cycledb.support.Numbers;
import org.cycledb.support.Resources;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * A query from {@code queries/} or from a user's file.
 *
 * <p>Its first comment line says what it does, and a line such as {@code -- :limit = 20} gives a
 * parameter's default.
 */
public record SavedQuery(String name, String sql) {
  private static final String FOLDER = "org/cycledb/queries";
  private static final Pattern DEFAULT =
      Pattern.compile("^--\\s*:(\\w+)\\s*=[ \\t]*(\\S+)", Pattern.MULTILINE);

  /** The queries that come with the program, by name. */
  public static List<SavedQuery> builtIn() {
    return Resources.read(FOLDER, ".sql").entrySet().stream()
        .map(file -> new SavedQuery(file.getKey(), file.getValue()))
        .toList();
  }

  /**
   * The query in this {@code .sql} file, or with this name: built in, or else in {@code queries/}
   * under the current folder.
   */
  public static SavedQuery find(String nameOrFile) {
    List<SavedQuery> known = builtIn();
    for (SavedQuery query : known) {
      if (query.name.equals(nameOrFile.replace('_', '-'))) {
        return query;
      }
    }
    Path local = Path.of("queries", nameOrFile + ".sql");
    Path file = Files.isRegularFile(local) ? local : Path.of(nameOrFile);
    if (!Files.exists(file) && !nameOrFile.endsWith(".sql")) {
      throw InputException.of(
          "no saved query is named %s. %s",
          Text.quote(nameOrFile),
          Text.suggest(nameOrFile, known.stream().map(SavedQuery::name).toList()));
    }
    return new SavedQuery(nameOrFile, TextFile.read(file));
  }

  /** The first comment line. */
  public String summary() {
    return sql.lines()
        .filter(line -> line.startsWith("--"))
        .findFirst()
        .orElse("--")
        .substring(2)
        .strip();
  }

  /** Each parameter with its default, or with null if it has none. */
  public Map<String, @Nullable String> parameters() {
    Map<String, @Nullable String> parameters = new LinkedHashMap<>();
    new SqlText(sql).parameters().forEach(parameter -> parameters.put(parameter, null));
    DEFAULT
        .matcher(sql)
        .results()
        .forEach(line -> parameters.replace(line.group(1), line.group(2)));
    return parameters;
  }

  /**
   * The defaults overridden by these values; an {@link InputException} if one is unknown or
   * missing.
   */
  public Map<String, @Nullable String> bind(Map<String, String> given) {
    Map<String, @Nullable String> values = parameters();
    for (String key : given.keySet()) {
      if (!values.containsKey(key)) {
        throw InputException.of(
            "the query %s has no parameter %s. %s",
            name, Text.quote(key), Text.suggest(key, values.keySet()));
      }
      String value = given.get(key);
      String plain = key.equals("symbols") ? Words.expand(value) : Numbers.plainMinus(value);
      values.put(key, key.matches("dataset|other") ? value : plain);
    }
    for (String key : values.keySet()) {
      if (values.get(key) == null) {
        String other = key.equals("dataset") ? ", or alpha=A for the intermittent map" : "";
        throw InputException.of(
            "the query %s needs a value for %s. Add %s=VALUE%s.", name, key, key, other);
      }
    }
    return values;
  }
}
