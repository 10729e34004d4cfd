package org.cycledb.store.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewsTest {
  @TempDir Path folder;

  private static List<String> lines(Cli cli, String query) {
    Cli.Result result = cli.csv("sql", query);
    assertThat(result.code()).as(result.err()).isZero();
    return result.out().lines().toList();
  }

  @Test
  void aSweepIsOneJoin() throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system logistic --param a=6,4.5,5 --max-period 2").rows();
    String sweep =
        "SELECT p.number, c.stability FROM cycles c JOIN parameters p ON p.dataset = c.dataset"
            + " WHERE p.name = 'a' AND c.symbols = '1' ORDER BY 1";
    assertThat(cli.csv("sql", sweep).rows())
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(row.number("stability"))
                    .isCloseTo(2 - row.number("number"), within(1e-13)));
    assertThat(cli.csv("query cycle-by-parameter symbols=1").rows())
        .extracting(row -> row.text("parameter") + "=" + row.text("number"))
        .containsExactly("a=4.5", "a=5", "a=6");
    // Any client can read them.
    try (Connection client = Stores.connect(cli.database(), ";ACCESS_MODE_DATA=r");
        Statement statement = client.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT COUNT(*) FROM datasets, parameters, history, cycle_observables,"
                    + " cycle_multipliers")) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.getInt(1)).isEqualTo(3 * 3 * 3 * 9 * 9);
    }
  }

  @Test
  void anOlderFileShowsThemAndIsUpgradedOnlyByAWrite() throws Exception {
    Cli cli = new Cli(folder);
    Stores.unpack("/release-1.0.0/cycles.mv.db.gz", cli.database());
    byte[] before = cli.bytes();
    List<String> queries =
        Stream.of("datasets", "parameters", "cycle_observables", "cycle_multipliers")
            .map(view -> "SELECT * FROM " + view + " WHERE dataset LIKE '%=%' ORDER BY 1, 2, 3")
            .toList();
    List<List<String>> old = queries.stream().map(query -> lines(cli, query)).toList();
    assertThat(old.get(0))
        .startsWith("dataset,system,kind,cycles,complete_stability,complete_period")
        .contains("intermittent(alpha=2),intermittent,intermittent,1130,10000,");
    assertThat(old.get(1))
        .contains("\"henon(a=1.4,b=0.3)\",b,0.3", "three-disk(separation=6),separation,6");
    assertThat(old.get(2)).startsWith("dataset,id,symbols,name,total,mean").hasSizeGreaterThan(23);
    assertThat(old.get(3)).startsWith("dataset,id,symbols,position,log_modulus,phase");
    assertThat(lines(cli, "SELECT * FROM history"))
        .containsExactly("dataset,started,seconds,version,action,details,added");
    // The map's Jacobian is constant.
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT SUM(log_modulus) / MAX(period) s FROM cycle_multipliers m JOIN"
                        + " cycle_details c ON c.id = m.id WHERE m.dataset LIKE 'henon%' GROUP BY"
                        + " m.id")
                .rows())
        .hasSize(5)
        .allSatisfy(row -> assertThat(row.number("s")).isCloseTo(Math.log(0.3), within(1e-10)));
    assertThat(cli.bytes()).isEqualTo(before);

    cli.csv("import --dataset t", cli.write("t.csv", "word,Lambda\n0,3\n1,-4")).rows();
    assertThat(queries.stream().map(query -> lines(cli, query))).isEqualTo(old);
    cli.csv("harvest --alpha 2 --max-stability 1e5").rows();
    cli.csv("search --system henon --max-period 7 --steps 1e5").rows();
    cli.csv("observe --system henon xx=x^2").rows();
    assertThat(lines(cli, "SELECT action, added FROM history ORDER BY started"))
        .containsExactly("action,added", "import,2", "harvest,8151", "search,4", "observe,0");
  }
}
