package org.cycledb.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.cycledb.output.Rows;
import org.cycledb.store.sql.SavedQuery;
import org.jspecify.annotations.Nullable;

final class QueryCommand extends BaseCommand {
  private final Argument<@Nullable String> name =
      positional("0..1", "NAME|FILE", String.class, "The query.");

  private final Argument<List<String>> settings =
      rest(
          1,
          "0..*",
          "K=V",
          String.class,
          "Values for its parameters. alpha=A chooses the intermittent map's dataset.");

  private final Selection selection = include(new Selection());

  QueryCommand() {
    super(
        "cycledb query least-unstable alpha=0.5 limit=5",
        "Runs a saved query or your own .sql file. Alone, lists the saved queries.");
  }

  @Override
  int run() {
    if (name.get() == null) {
      return list();
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (String setting : settings.get()) {
      Map.Entry<String, String> pair = Selection.pair(setting, "the parameter");
      values.put(pair.getKey(), pair.getValue());
    }
    if (!selection.isEmpty()) {
      values.put("dataset", database().dataset(selection.dataset(this)).datasetName());
    }
    database().query(name.get(), values, printer());
    return 0;
  }

  private int list() {
    Rows rows = new Rows();
    for (SavedQuery query : SavedQuery.builtIn()) {
      StringJoiner parameters = new StringJoiner(" ");
      query
          .parameters()
          .forEach((key, value) -> parameters.add(value == null ? key : key + "=" + value));
      rows.next()
          .set("name", query.name())
          .set("parameters", parameters.toString())
          .set("description", query.summary());
    }
    return print(rows);
  }
}
