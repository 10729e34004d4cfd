package org.cycledb.system.recurrence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Multiplier;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.cycledb.table.ImportOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecurrenceSearchTest {
  /** By Biham–Wenzel relaxation, less the fixed point that lies off the attractor. */
  private static final List<Long> HENON =
      List.of(1L, 1L, 0L, 1L, 0L, 2L, 4L, 7L, 6L, 10L, 14L, 19L, 32L, 44L, 72L, 102L);

  @TempDir Path folder;

  private static List<Long> counts(List<Cycle> cycles) {
    return IntStream.rangeClosed(1, 16)
        .mapToObj(period -> cycles.stream().filter(cycle -> cycle.period() == period).count())
        .toList();
  }

  private List<Cycle> stored(DatasetRef dataset) {
    List<Cycle> cycles = new ArrayList<>();
    CycleDatabase.at(folder.resolve("cycles")).forEachCycle(dataset, Bounds.NONE, cycles::add);
    return cycles;
  }

  @Test
  void findsEveryHenonCycleOnce() {
    Cli cli = new Cli(folder);
    assertThat(
            cli.csv(
                    "search --system standard --max-period 5 --steps 1e4 --db",
                    folder.resolve("other"))
                .err())
        .contains("still rising");
    Cli.Result search = cli.csv("search --system henon --max-period 16");
    assertThat(search.err()).contains("levelled off", "flow conservation");
    List<Cycle> cycles = stored(Systems.of("henon", Map.of()));
    assertThat(counts(cycles)).isEqualTo(HENON);
    // The exponents are ChaosBook's.
    Map.of(0.65427061, 1, 0.55098676, 2, 0.53908457, 4, 0.19882434, 13, 0.21072511, 13)
        .forEach(
            (exponent, period) ->
                assertThat(cycles)
                    .anyMatch(
                        cycle ->
                            cycle.period() == period
                                && Math.abs(cycle.logStability() / period - exponent) < 1e-7));
    assertThat(cycles)
        .allSatisfy(
            cycle -> {
              assertThat(cycle.residual()).isLessThan(1e-14);
              assertThat(cycle.multipliers().stream().mapToDouble(Multiplier::logModulus).sum())
                  .isCloseTo(cycle.period() * Math.log(0.3), within(1e-10));
            });
    byte[] before = cli.bytes();
    assertThat(
            cli.csv("search --system henon --max-period 16 --steps 1e5 --seed 3")
                .row()
                .number("added"))
        .isZero();
    assertThat(cli.bytes()).isEqualTo(before);
    assertThat(cli.csv("datasets").row().text("complete_period")).isEmpty();
    assertThat(cli.csv("expand --system henon --max-period 16").err()).contains("completeness");
    assertThat(cli.csv("show --system henon").row().number("x"))
        .isCloseTo(0.63135447, within(1e-8));
  }

  @Tag("long")
  @Test
  void findsThemWithAnySeed() {
    LongStream.range(0, 20)
        .parallel()
        .forEach(
            seed -> {
              CycleDatabase database = CycleDatabase.at(folder.resolve("seed" + seed));
              DynamicalSystem henon = Systems.of("henon", Map.of());
              List<Long> met =
                  database
                      .search(henon, SearchOptions.defaults().maxPeriod(16).seed(seed))
                      .firstMet();
              List<Cycle> cycles = new ArrayList<>();
              database.forEachCycle(henon, Bounds.NONE, cycles::add);
              assertThat(counts(cycles)).as("seed %d", seed).isEqualTo(HENON);
              System.out.printf(
                  "seed %d: the last cycle was met at step %d%n", seed, met.get(met.size() - 1));
            });
  }

  @Test
  void searchesOnTwoMachinesMergeWithoutDuplicates() {
    DynamicalSystem henon = Systems.of("henon", Map.of());
    CycleDatabase other = CycleDatabase.at(folder.resolve("other"));
    CycleDatabase own = CycleDatabase.at(folder.resolve("cycles"));
    other.search(henon, SearchOptions.defaults().maxPeriod(10).steps(500_000));
    own.search(henon, SearchOptions.defaults().maxPeriod(8).steps(500_000).seed(2));
    other.export(henon, Bounds.NONE, null, folder.resolve("other.csv"));
    assertThat(own.importFile(folder.resolve("other.csv"), null, ImportOptions.defaults()).added())
        .isEqualTo(6 + 10);
  }

  @Test
  void findsComplexMultipliersInThreeDimensions() {
    // The logistic map at 4, whose cycles have |Λ| = 2ⁿ, drives a spiral that turns by 1 and
    // shrinks by half.
    Path file =
        new Cli(folder)
            .write(
                "m.toml",
                """
                name = 'm'
                variables = ['x', 'y', 'z']
                start = [0.3, 0, 0]
                map = ['4*x*(1-x)', 'x + (y*cos(1) - z*sin(1))/2', '(y*sin(1) + z*cos(1))/2']
                """);
    new Cli(folder).csv("search --max-period 6 --steps 2e5 --system", file).rows();
    List<Cycle> cycles = stored(DatasetRef.named("m"));
    assertThat(counts(cycles)).startsWith(2L, 1L, 2L, 3L, 6L, 9L);
    assertThat(cycles)
        .filteredOn(cycle -> cycle.period() > 1)
        .allSatisfy(
            cycle -> {
              assertThat(cycle.logStability())
                  .isCloseTo(cycle.period() * Math.log(2), within(1e-11));
              assertThat(cycle.multipliers().get(2).logModulus())
                  .isCloseTo(-cycle.period() * Math.log(2), within(1e-11));
              assertThat(Math.cos(cycle.multipliers().get(2).phase()))
                  .isCloseTo(Math.cos(cycle.period()), within(1e-11));
            });
  }

  @Test
  void reportsAStableCycleAndAnEscape() {
    Cli cli = new Cli(folder);
    Cli.Result stable = cli.csv("search --system henon --param a=1.3 --max-period 10");
    assertThat(stable.err()).contains("stable cycle of period 7");
    assertThat(stable.row().cells()).containsEntry("cycles", "0").containsEntry("stable", "1");
    assertThat(cli.refused("search --system henon --param a=2 --max-period 4"))
        .contains("escapes to infinity");
    assertThat(cli.refused("harvest --system henon --max-period 4")).contains("cycledb search");
    assertThat(cli.database()).doesNotExist();
  }
}
