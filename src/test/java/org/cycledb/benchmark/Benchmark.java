package org.cycledb.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.ExpandOptions;
import org.cycledb.cli.Cli;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Expander;
import org.cycledb.expansion.Expansion;
import org.cycledb.expansion.Kernel;
import org.cycledb.expansion.Outputs;
import org.cycledb.support.Numbers;
import org.cycledb.support.Workers;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.table.ImportOptions;
import org.cycledb.testing.PlainSearch;
import org.cycledb.testing.Reference;

/**
 * Times each stage beside a plain counterpart, in one run, and prints the ratios. Run it with
 * {@code mvn -Pbenchmark}.
 */
public final class Benchmark {
  private static final double ALPHA = 0.5;

  private final Path folder;

  interface Task {
    void run() throws Exception;
  }

  private Benchmark(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("cycledb-benchmark");
    try {
      Benchmark benchmark = new Benchmark(folder);
      benchmark.finder();
      new JdbiBenchmark(folder).run();
      benchmark.store(Double.parseDouble(args[0]));
      benchmark.importing();
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private void finder() throws Exception {
    for (double alpha : new double[] {ALPHA, 2}) {
      double bound = alpha == 2 ? 2e4 : 1e5;
      Task ours =
          () ->
              Workers.call(
                  1, () -> Reference.found(Systems.intermittent(alpha), Bounds.ofStability(bound)));
      compare(
          "finder on one thread, alpha " + alpha + " to " + Numbers.brief(bound),
          best(10, ours),
          "the plain search",
          best(2, () -> PlainSearch.find(alpha, bound, Integer.MAX_VALUE)));
    }
  }

  private void store(double stability) throws Exception {
    CycleFinder map = Systems.intermittent(ALPHA);
    Bounds bounds = Bounds.ofStability(stability);
    Bounds tenth = Bounds.ofStability(stability / 10);
    // Both ways of inserting are warmed up, and then timed by turns.
    insertBare(database("warm").harvest(map, Bounds.ofStability(5e6)).added());
    double small = seconds(() -> database("tenth").harvest(map, tenth));
    double harvest = Double.POSITIVE_INFINITY;
    double bare = Double.POSITIVE_INFINITY;
    CycleDatabase large = database("large");
    for (int round = 0; round < 3; round++) {
      Files.deleteIfExists(folder.resolve("large.mv.db"));
      harvest = Math.min(harvest, seconds(() -> large.harvest(map, bounds)));
      bare = Math.min(bare, seconds(() -> insertBare(large.dataset(map).cycles())));
    }
    long cycles = large.dataset(map).cycles();
    compare("harvest of " + cycles + " cycles", harvest, "bare JDBC inserts", bare);
    compare(
        "the same harvest", harvest, database("tenth").dataset(map).cycles() + " cycles", small);
    System.out.printf(
        Locale.ROOT,
        "the file takes %.0f bytes a cycle%n",
        (double) Files.size(folder.resolve("large.mv.db")) / cycles);

    double one = best(3, () -> large.expand(map, bounds));
    compare(
        "re-expansion",
        one,
        "finding and summing again",
        seconds(() -> recompute(map, bounds, (int) cycles)));
    List<Bounds> hundred =
        IntStream.rangeClosed(1, 100)
            .mapToObj(i -> Bounds.ofStability(stability * i / 100))
            .toList();
    compare(
        "100 cutoffs",
        best(3, () -> large.expand(map, hundred, ExpandOptions.defaults())),
        "one",
        one);
    checkReferenceRows(large, map);

    CycleFinder other = Systems.intermittent(0.1);
    large.harvest(other, Bounds.ofStability(1e5));
    database("alone").harvest(other, Bounds.ofStability(1e5));
    compare(
        "a small dataset beside the large",
        best(20, () -> useSmall(large, other)),
        "alone",
        best(20, () -> useSmall(database("alone"), other)));
    double drop = seconds(() -> large.drop(map));
    System.out.printf(
        Locale.ROOT,
        "dropping the large dataset: %.1f s, leaving %d kB%n",
        drop,
        Files.size(folder.resolve("large.mv.db")) / 1000);
  }

  private static void useSmall(CycleDatabase database, CycleFinder map) {
    database.expand(map, Bounds.ofStability(1e5));
    database.sql("SELECT MAX(period) FROM cycles WHERE alpha = 0.1", cells -> {});
  }

  private static void checkReferenceRows(CycleDatabase database, CycleFinder map) {
    for (Cli.Row row : Reference.rows("expansions")) {
      if (row.number("cycles") > 1e5
          && database
              .dataset(map)
              .coverage()
              .covers(Bounds.ofStability(row.number("max_stability")))) {
        Expansion result = database.expand(map, Bounds.ofStability(row.number("max_stability")));
        double off =
            DoubleStream.of(
                    result.zeta() - row.number("zeta"),
                    result.diffusion() - row.number("diffusion"),
                    result.lyapunov() - row.number("lyapunov"))
                .map(Math::abs)
                .max()
                .orElseThrow();
        assertThat(result.cycles()).isEqualTo((long) row.number("cycles"));
        assertThat(off).isLessThan(1e-9);
        System.out.printf(
            Locale.ROOT, "the reference row at %s holds to %.0e%n", row.text("max_stability"), off);
      }
    }
  }

  private static void recompute(CycleFinder map, Bounds bounds, int capacity) {
    CycleColumns cycles = new CycleColumns(capacity, 1);
    map.find(
        bounds,
        cycle -> {
          synchronized (cycles) {
            cycles.add(cycle, new int[0]);
          }
        });
    cycles.sort();
    new Expander(CycleFunction.ZETA, Kernel.SHARP, new Outputs(List.of(), false, false, null))
        .expand(cycles, List.of(bounds), true, note -> {});
  }

  /**
   * Batched inserts of rows like a harvest's, with one ascending key, no other index and H2's own
   * settings.
   */
  private void insertBare(long rows) throws SQLException, IOException {
    String[] words =
        new SplittableRandom(1)
            .longs(4096, 400_000_000, 9_000_000_000L)
            .mapToObj(number -> Long.toString(number, 3))
            .toArray(String[]::new);
    try (Connection connection = DriverManager.getConnection("jdbc:h2:" + folder.resolve("bare"));
        Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE TABLE t (id BIGINT PRIMARY KEY, symbols VARCHAR, period INT, translation DOUBLE,"
              + " stability DOUBLE, log_stability DOUBLE)");
      connection.setAutoCommit(false);
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?)")) {
        for (long id = 1; id <= rows; id++) {
          insert.setLong(1, id);
          insert.setString(2, words[(int) (id % words.length)]);
          insert.setInt(3, 20);
          insert.setDouble(4, id % 7 - 3.0);
          insert.setDouble(5, 17.3 * id);
          insert.setDouble(6, Math.log(17.3 * id));
          insert.addBatch();
          if (id % 4096 == 0 || id == rows) {
            insert.executeBatch();
            connection.commit();
          }
        }
      }
    }
    Files.delete(folder.resolve("bare.mv.db"));
  }

  private void importing() throws Exception {
    importTable(50_000);
    compare(
        "import of a million rows",
        importTable(1_000_000),
        "a tenth of them",
        importTable(100_000));
  }

  private double importTable(int rows) throws Exception {
    Path table = folder.resolve("table.csv");
    SplittableRandom random = new SplittableRandom(2);
    try (Writer out = Files.newBufferedWriter(table)) {
      out.write("word,T,Lambda,shift\n");
      for (int row = 0; row < rows; row++) {
        out.write(
            "2"
                + Integer.toBinaryString(row)
                + ","
                + random.nextDouble(5, 30)
                + ","
                + random.nextDouble(2, 1e7)
                + ","
                + random.nextInt(-5, 6)
                + "\n");
      }
    }
    return seconds(
        () -> database("import" + rows).importFile(table, "table", ImportOptions.defaults()));
  }

  private CycleDatabase database(String name) {
    return CycleDatabase.at(folder.resolve(name));
  }

  static void compare(String name, double ours, String other, double theirs) {
    System.out.printf(
        Locale.ROOT,
        "%s: %.3f s; %s: %.3f s; ratio %.3g%n",
        name,
        ours,
        other,
        theirs,
        ours / theirs);
  }

  static double best(int runs, Task task) throws Exception {
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs; run++) {
      best = Math.min(best, seconds(task));
    }
    return best;
  }

  private static double seconds(Task task) throws Exception {
    long start = System.nanoTime();
    task.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
