package org.cycledb.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.cycledb.output.Rows;
import org.cycledb.store.sql.SavedQuery;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "query",
    description = "Runs a saved query or your own .sql file. Alone, lists the saved queries.",
    footer = "  cycledb query least-unstable alpha=0.5 limit=5")
final class QueryCommand extends BaseCommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "NAME|FILE", description = "The query.")
  private @Nullable String name;

  @Parameters(
      index = "1..*",
      paramLabel = "K=V",
      description = "Values for its parameters. alpha=A chooses the intermittent map's dataset.")
  private List<String> settings = new ArrayList<>();

  @Mixin private Selection selection = new Selection();

  @Override
  int run() {
    if (name == null) {
      return list();
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (String setting : settings) {
      Map.Entry<String, String> pair = Selection.pair(setting, "the parameter");
      values.put(pair.getKey(), pair.getValue());
    }
    if (!selection.isEmpty()) {
      values.put("dataset", database().dataset(selection.dataset(this)).datasetName());
    }
    database().query(name, values, printer());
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
