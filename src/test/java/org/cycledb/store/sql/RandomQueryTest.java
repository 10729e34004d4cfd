package org.cycledb.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.InputException;
import org.cycledb.output.ResultSink;
import org.cycledb.store.Store;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the indexed views to the plain ones, which read the rows. */
class RandomQueryTest {
  @TempDir Path folder;
  private Cli cli;

  @Test
  void randomQueriesGiveThePlainViewsAnswers() throws Exception {
    compare("/release-cc08653/cycles.mv.db.gz", 22, 1500);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"release-cc08653", "release-1.0.0"})
  void soDoThousands(String release) throws Exception {
    compare("/" + release + "/cycles.mv.db.gz", Long.getLong("seed", 1), 10_000);
  }

  private void compare(String fixture, long seed, int rounds) throws Exception {
    cli = new Cli(folder);
    // Several blocks to a dataset, long words, and cycles that lack a word or a period.
    Stores.unpack(fixture, cli.database());
    for (String bound : List.of("30", "100", "300", "600")) {
      cli.csv("harvest --alpha 9 --max-stability " + bound).rows();
    }
    cli.csv("harvest --system lorentz-gas --max-period 2").rows();
    cli.csv(
            "import --dataset odd --observable T2",
            cli.write(
                "t.csv",
                "word,Lambda,T,T2\nλμ,-3,0.5,1\nλ,1e300,2,0\nAb,4,2,-1\n"
                    + "A".repeat(70)
                    + "b,9,3,2"))
        .rows();
    cli.csv("import --dataset wordless --observable x", cli.write("u.csv", "Lambda,x\n3,1\n-7,2"))
        .rows();
    RandomQueries queries = new RandomQueries(seed, samples());
    assertThat(agreeing(queries, rounds)).as("queries with rows").isGreaterThan(rounds / 3);
    for (String edit :
        List.of(
            "DELETE FROM cycle WHERE MOD(id, 5) = 0",
            "UPDATE cycle SET period = period + 3, stability = -2 * stability, symbols = '0+' WHERE"
                + " MOD(id, 37) = 1")) {
      assertThat(Stores.execute(cli.database(), edit)).isPositive();
      assertThat(agreeing(queries, rounds / 8)).isPositive();
    }
  }

  private Map<String, List<Object>> samples() {
    Map<String, List<Object>> samples = new HashMap<>();
    Map.of(
            "cycle_details",
            Stream.concat(RandomQueries.NUMBERS.stream(), RandomQueries.TEXTS.stream()).toList(),
            "cycle_observables",
            List.of("name", "total", "mean"),
            "cycle_multipliers",
            List.of("position", "log_modulus", "phase"))
        .forEach(
            (view, columns) ->
                columns.forEach(
                    column ->
                        CycleDatabase.at(cli.database())
                            .sql(
                                "SELECT "
                                    + column
                                    + " FROM public."
                                    + view
                                    + " QUALIFY ROW_NUMBER() OVER (PARTITION BY dataset ORDER BY"
                                    + " id, 1) < 30 ORDER BY 1",
                                cells ->
                                    samples
                                        .computeIfAbsent(column, unused -> new ArrayList<>())
                                        .add(cells.get(0)))));
    return samples;
  }

  private int agreeing(RandomQueries queries, int count) {
    int answered = 0;
    try (Store store = Stores.read(cli.database())) {
      for (int i = 0; i < count; i++) {
        String query = queries.next();
        List<String> plain = answer(store, query.replace("@", "public."));
        assertThat(answer(store, query.replace("@", ""))).as(query).isEqualTo(plain);
        answered += plain.isEmpty() ? 0 : 1;
      }
    }
    return answered;
  }

  /** Its rows, in their order if the outermost query has one. */
  private static List<String> answer(Store store, String query) {
    List<String> rows = new ArrayList<>();
    try {
      UserSql.query(store, query, Map.of(), (ResultSink) cells -> rows.add(cells.toString()));
    } catch (InputException e) {
      throw new AssertionError(query, e);
    }
    return query.matches(".*ORDER BY [^)]*") ? rows : rows.stream().sorted().toList();
  }
}
