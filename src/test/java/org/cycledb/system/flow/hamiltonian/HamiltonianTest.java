package org.cycledb.system.flow.hamiltonian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hamiltonian flows, against independent tables, closed forms and simulations. */
class HamiltonianTest {
  private static final String HENON_HEILES =
      """
      name = 'henon-heiles'
      variables = ['x', 'y', 'px', 'py']
      hamiltonian = '(px^2 + py^2 + x^2 + y^2)/2 + x^2*y - y^3/3'
      energy = '1/6'
      box = [[-0.4, 0.4], [-0.4, 0.4], [-0.6, 0.6], [-0.6, 0.6]]
      [symmetries]
      mirror = ['-x', 'y', '-px', 'py']
      turn = ['(sqrt(3)*y - x)/2', '-(sqrt(3)*x + y)/2', '(sqrt(3)*py - px)/2', '-(sqrt(3)*px + py)/2']
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private List<Cycle> stored() {
    CycleDatabase database = CycleDatabase.at(cli.database());
    List<Cycle> cycles = new ArrayList<>();
    database.forEachCycle(database.datasets().get(0), Bounds.NONE, cycles::add);
    return cycles;
  }

  /** Every unstable row up to a duration is stored, with its action, stability and Maslov index. */
  private void assertHasTable(String system, double longest) {
    List<Cycle> cycles = stored();
    List<Cli.Row> table =
        Reference.rows("hamiltonian").stream()
            .filter(row -> row.text("system").equals(system) && row.number("duration") <= longest)
            .filter(row -> Math.abs(row.number("trace")) > 2)
            .toList();
    assertThat(table).isNotEmpty();
    for (Cli.Row row : table) {
      assertThat(cycles)
          .as(row.toString())
          .filteredOn(cycle -> Math.abs(cycle.duration() - row.number("duration")) < 1e-9)
          .isNotEmpty()
          .allSatisfy(
              cycle -> {
                assertThat(cycle.stability() + 1 / cycle.stability())
                    .isCloseTo(row.number("trace"), withinPercentage(1e-7));
                assertThat(cycle.observables()[0])
                    .isCloseTo(row.number("action"), withinPercentage(1e-7));
                assertThat(cycle.observables()[1]).isEqualTo(row.number("maslov"));
              });
    }
  }

  @Test
  void heliumHasItsCyclesAndItsLevels() {
    assertThat(cli.csv("search --system helium --max-period 8").row().number("cycles"))
        .isEqualTo(70);
    assertHasTable("helium", 100);
    Cli.Result levels = cli.csv("resonances --system helium --quantum --real 0.5:1.25");
    // The zeros of an independent program at this length, and the true levels of the atom.
    assertThat(levels.rows()).hasSize(2);
    double[][] known = {{-2.9001249834, -2.9037}, {-0.7743898175, -0.7779}};
    for (int i = 0; i < known.length; i++) {
      Cli.Row level = levels.rows().get(i);
      assertThat(level.number("energy")).isCloseTo(known[i][0], within(1e-8));
      assertThat(level.number("energy"))
          .isCloseTo(known[i][1], within(level.number("energy_error")));
      assertThat(level.number("energy_error") / -level.number("energy")).isBetween(0.003, 0.1);
    }
    assertThat(levels.err()).contains("left out");
    // By the virial theorem the potential's mean is twice the energy.
    cli.csv("observe --system helium", "repulsion=1/R").rows();
    assertThat(stored())
        .allSatisfy(
            cycle ->
                assertThat(cycle.observables()[0]).isCloseTo(2 * cycle.duration(), within(1e-9)));
    assertThat(cli.csv("check --system helium").rows())
        .noneMatch(row -> row.text("status").equals("damaged"));
  }

  @Test
  void threeHillsHaveTheirEscapeRateInShards() {
    for (int shard = 1; shard <= 2; shard++) {
      cli.csv(
              "search --system three-hills --max-period 8 --shard " + shard + "/2 --db",
              folder.resolve("s" + shard))
          .rows();
    }
    cli.csv("merge", folder.resolve("s1"), folder.resolve("s2")).rows();
    assertThat(stored()).hasSize(71);
    assertHasTable("three-hills", 100);
    Cli.Row row = cli.csv("estimate --system three-hills --average x").row();
    assertThat(row.number("escape_rate"))
        .isCloseTo(0.4760563638009, within(row.number("escape_rate_error") + 1e-13));
    assertThat(row.number("escape_rate_error")).isLessThan(1e-8);
    assertThat(row.number("mean_x")).as("averaged over the symmetries").isCloseTo(0, within(1e-12));
    assertThat(row.text("caveat")).doesNotContain("disagrees");

    List<Cli.Row> samples = cli.csv("show --system three-hills 011 --samples 30").rows();
    assertThat(samples).hasSize(30);
    for (int i = 1; i < samples.size(); i++) {
      // The speed is at most 1, so the folds have left no jump.
      Cli.Row before = samples.get(i - 1);
      Cli.Row after = samples.get(i);
      assertThat(
              Math.hypot(
                  after.number("x") - before.number("x"), after.number("y") - before.number("y")))
          .isBetween(0.001, after.number("time") - before.number("time"));
    }
    assertThat(
            cli.csv("plot map --system three-hills --cycle 01 --output", folder.resolve("m.svg"))
                .code())
        .isZero();
  }

  @Test
  void henonHeilesHasItsShortCyclesAndAnIsland() {
    Path file = cli.write("h.toml", HENON_HEILES);
    cli.csv("search --max-duration 4.5 --system", file).rows();
    assertHasTable("henon-heiles", 4.5);
    assertThat(stored()).hasSize(2);
    Cli.Result estimate = cli.csv("estimate --system", file);
    assertThat(estimate.row().text("lyapunov")).isEmpty();
    assertThat(estimate.err()).contains("island");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "energy = '1/6' | energy = -3 | 'energy' is -3, which cannot be reached",
        "['-x', 'y', '-px', 'py'] | ['x', '-y', 'px', '-py'] | 'mirror' is no symmetry: it changes"
            + " the Hamiltonian",
        "['-x', 'y', '-px', 'py'] | ['x', 'y', '-px', '-py'] | not reverse time",
        "['-x', 'y', '-px', 'py'] | ['-x^3', 'y', '-px', 'py'] | must be linear",
        "energy = '1/6' | define = { a = 'b', b = 'a' } | by way of itself",
        "'px', 'py']\\nh | 'px']\\nh | two positions",
        "- y^3/3 | + abs(y) | kink"
      })
  void aFaultyFileIsRefusedWithItsCause(String right, String wrong, String cause) {
    Path file =
        cli.write(
            "h.toml", HENON_HEILES.replace(right.translateEscapes(), wrong.translateEscapes()));
    assertThat(cli.refused("search --max-period 2 --system", file)).contains(cause);
  }

  @Test
  @Tag("long")
  void theSameEquationsAsAFlowGiveTheSameCycles() {
    Path file =
        cli.write(
            "f.toml",
            """
            name = 'flow'
            variables = ['x', 'px', 'y', 'py']
            flow = ['px', '-x - 2*x*y', 'py', '-y - x^2 + y^2']
            start = [0, 'sqrt(1/3 - 0.01 - 0.002/3)', -0.1, 0]
            """);
    cli.csv("search --max-duration 10 --system", file).rows();
    // With no symmetry divided out, each comes in all its copies.
    Map<Long, Long> copies =
        stored().stream()
            .collect(
                Collectors.groupingBy(
                    cycle -> Math.round(1e9 * cycle.duration()), Collectors.counting()));
    assertThat(copies)
        .isEqualTo(Map.of(6_022_482_025L, 2L, 7_040_593_483L, 3L, 9_564_752_002L, 6L));
  }

  @Test
  @Tag("long")
  void theBoundedSystemsHaveEveryCycleOfTheirTables() {
    cli.csv("search --max-duration 10.5 --system", cli.write("h.toml", HENON_HEILES)).rows();
    assertHasTable("henon-heiles", 10.5);
    cli.csv("drop --dataset henon-heiles").rows();
    Path quartic =
        cli.write(
            "q.toml",
            """
            name = 'quartic'
            variables = ['x', 'y', 'px', 'py']
            hamiltonian = '(px^2 + py^2)/2 + x^2*y^2/2 + 0.01*(x^4 + y^4)/4'
            energy = 0.5
            box = [[-2, 2], [-2, 2], [-1, 1], [-1, 1]]
            symmetries = { turn = ['-y', 'x', '-py', 'px'], mirror = ['x', '-y', 'px', '-py'] }
            """);
    cli.csv("search --max-duration 11.25 --system", quartic).rows();
    assertHasTable("quartic", 11.25);
    assertThat(cli.csv("simulate --system", quartic).row().number("lyapunov"))
        .isCloseTo(0.3226, within(0.004));
    Cli.Result estimate = cli.csv("estimate --harvest --max-stability 300 --system", quartic);
    assertThat(estimate.row().text("lyapunov")).isEmpty();
    assertThat(estimate.err()).contains("island");
  }

  @Test
  @Tag("long")
  void heliumByStabilityHasItsLongCycles() {
    cli.csv("search --system helium --max-stability 300").rows();
    assertThat(stored()).hasSize(55);
    assertThat(cli.csv("show --system helium 0^{26}11").rows().get(0).number("stability"))
        .isCloseTo(286.89439438196, withinPercentage(1e-7));
  }
}
