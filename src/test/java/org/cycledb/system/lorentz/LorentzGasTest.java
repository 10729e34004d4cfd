package org.cycledb.system.lorentz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Symbols;
import org.cycledb.estimation.Limits;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The counts, cycles and sums are from a separate program, and the true averages from 1e10
 * collisions.
 */
class LorentzGasTest {
  @TempDir Path folder;

  private static LorentzGas gas(boolean reduced, double gap) {
    return reduced ? new ReducedGas(gap) : new ElementaryGas(gap);
  }

  private static List<Cycle> find(LorentzGas gas, Bounds bounds) {
    Queue<Cycle> found = new ConcurrentLinkedQueue<>();
    gas.find(bounds, found::add);
    assertThat(found.stream().map(Cycle::symbols).distinct().count()).isEqualTo(found.size());
    return List.copyOf(found);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 24 64 168 516 1574 5700 20814 79180", "0.2, 18 40 66 192 464 1272 3714 11912"})
  void countsByLength(double gap, String counts) {
    assertThat(
            find(gas(false, gap), Bounds.ofPeriod(9)).stream()
                .collect(Collectors.groupingBy(Cycle::period, TreeMap::new, Collectors.counting()))
                .values())
        .map(String::valueOf)
        .containsExactly(counts.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, false, 1e1, 3",
    "0.3, true, 1e1, 6",
    "0.3, false, 1e5, 9914",
    "0.3, true, 1e5, 9602",
    "0.2, false, 1e5, 10286",
    "0.2, true, 1e5, 9787"
  })
  void countsByStability(double gap, boolean reduced, double bound, int count) {
    assertThat(find(gas(reduced, gap), Bounds.ofStability(bound))).hasSize(count);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"0.3, false, 665114", "0.3, true, 664806", "0.2, false, 667650", "0.2, true, 666191"})
  void countsToTenMillion(double gap, boolean reduced, int count) {
    countsByStability(gap, reduced, 1e7, count);
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, 05, 2.67887567517212, 23.5308184975162, -1.15, 1.99185842870421",
    "0.3, 026205, 7.60407121109377, 19476288.1338733, 1.15, 5.97557528611263",
    "0.3, 0480606060606, 4.96215633816902, -93728.6787361769, 0, 0",
    "0.2, 048061606b6, 6.94711418588084, -99990.4336638904, 2.2, 0"
  })
  void singleCycles(
      double gap, String word, double duration, double stability, double x, double y) {
    Cycle cycle = gas(false, gap).require(Symbols.of(word)).cycle();
    assertThat(cycle.duration()).isCloseTo(duration, withinPercentage(1e-10));
    assertThat(cycle.stability()).isCloseTo(stability, withinPercentage(1e-9));
    assertThat(new double[] {cycle.translation(), cycle.moreTranslations()[0]})
        .containsExactly(new double[] {x, y}, within(1e-12));
  }

  @Test
  void aBruteForceSearchAgreesAtARandomGap() {
    compareWithBruteForce(1, 3);
  }

  private void compareWithBruteForce(long seed, int period) {
    double gap = new SplittableRandom(seed).nextDouble(0.1, 0.309);
    Map<String, Double> expected = BruteForce.cycles(gap, period);
    List<Cycle> found = find(gas(false, gap), Bounds.ofPeriod(period));
    assertThat(found)
        .map(cycle -> String.valueOf(cycle.symbols()))
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    assertThat(found)
        .allSatisfy(
            cycle ->
                assertThat(cycle.duration())
                    .isCloseTo(expected.get(String.valueOf(cycle.symbols())), within(1e-9)));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(longs = {2, 3, 4})
  void andAtMore(long seed) {
    compareWithBruteForce(seed, 4);
  }

  /** A walk by period alone prunes by no bound on the stability. */
  @ParameterizedTest
  @ValueSource(longs = {3, 4, 5})
  void theBoundsOnStabilityLoseNoCycle(long seed) {
    LorentzGas gas = gas(true, new SplittableRandom(seed).nextDouble(0.05, 0.309));
    assertThat(
            find(gas, new Bounds(3e3, 8)).stream().map(Cycle::symbols).collect(Collectors.toSet()))
        .isNotEmpty()
        .isEqualTo(
            find(gas, Bounds.ofPeriod(8)).stream()
                .filter(cycle -> Math.abs(cycle.stability()) <= 3e3)
                .map(Cycle::symbols)
                .collect(Collectors.toSet()));
  }

  @Test
  void aHarvestResumesAndSumsToTheKnownTruncations() {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system lorentz-gas --max-period 3").rows();
    assertSums(
        cli.csv("expand --harvest --system lorentz-gas --max-period 6").row(),
        2346,
        0.653523558931,
        1.93236934933,
        0.130070479596);
    assertSums(
        cli.csv("expand --harvest --system lorentz-gas --max-stability 3e4").row(),
        3458,
        0.697909183735,
        1.81641918176,
        0.218865256999);
    assertSums(
        cli.csv("expand --system lorentz-gas --max-stability 1e4 --smooth").row(),
        1378,
        0.800897405182,
        1.72779298184,
        0.293626653441);
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("status"))
        .containsOnly("ok", "skipped");
    // Rows and packed blocks are read by different code.
    assertThat(
            cli.csv(
                    "expand --system lorentz-gas --max-stability 1e4 --function determinant --where"
                        + " TRUE")
                .out())
        .isEqualTo(
            cli.csv("expand --system lorentz-gas --max-stability 1e4 --function determinant")
                .out());
  }

  private static void assertSums(Cli.Row row, double... expected) {
    assertThat(
            Stream.of("cycles", "mean_free_time", "lyapunov", "diffusion")
                .mapToDouble(row::number)
                .toArray())
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void theReducedCyclesAndASimulationHoldTheTrueAverages() {
    Cli cli = new Cli(folder);
    Cli.Result estimate =
        cli.csv("estimate --harvest --system lorentz-gas-reduced --max-stability 1e6");
    assertThat(estimate.err()).contains("heuristic");
    Cli.Row smooth =
        cli.csv("expand --system lorentz-gas-reduced --max-stability 1e6 --smooth").row();
    assertThat(smooth.number("lyapunov")).isCloseTo(1.758348299, within(1e-9));
    assertThat(4 * smooth.number("diffusion")).isCloseTo(1.002058854, within(1e-9));
    Cli.Row simulated = cli.csv("simulate --system lorentz-gas --trajectories 1000").row();
    Map.of(
            "diffusion",
            0.248788,
            "lyapunov",
            1.759474,
            "mean_free_time",
            (Math.sqrt(3) * 2.3 * 2.3 / 2 - Math.PI) / 2)
        .forEach(
            (column, truth) -> {
              assertThat(estimate.row().number(column))
                  .isCloseTo(
                      truth,
                      within(Math.min(0.01 * truth, estimate.row().number(column + "_error"))));
              assertThat(simulated.number(column))
                  .isCloseTo(
                      truth,
                      within(Math.min(0.02 * truth, 3 * simulated.number(column + "_error"))));
            });
  }

  /** Each bounce lies on a disk, and the flights between them add up to the duration. */
  @Test
  void theBouncesMakeTheCycle() {
    Orbit orbit = gas(false, 0.3).require(Symbols.of("04a6"));
    double duration = 0;
    for (int i = 0; i < 4; i++) {
      double[] here = orbit.points().get(i);
      double[] next = orbit.points().get((i + 1) % 4);
      duration += Math.hypot(next[0] - here[0], next[1] - here[1]);
    }
    assertThat(duration).isCloseTo(2.07458066712965, within(1e-12));
    assertThat(Math.hypot(orbit.points().get(1)[0] - 2.3, orbit.points().get(1)[1]))
        .isCloseTo(1, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1e3, Disks that touch",
    "-1, 1e3, Disks that touch",
    "0.31, 1e3, infinite horizon",
    "0.02, 1e9, Lower the bound",
    "0.001, 1e3, --max-period"
  })
  void aGasThatCannotBeHarvestedIsRefused(String gap, String bound, String reason) {
    assertThat(
            new Cli(folder)
                .refused(
                    "harvest --system lorentz-gas --param gap="
                        + gap
                        + " --max-stability "
                        + bound))
        .contains(reason);
  }

  @Tag("long")
  @Test
  void theBarsHoldAtRandomGaps() {
    SplittableRandom random = new SplittableRandom(15);
    List<Boolean> held = new ArrayList<>();
    for (int trial = 0; trial < 12; trial++) {
      double gap = random.nextDouble(0.1, 0.305);
      Measurement truth =
          new Simulator(2, Reporter.SILENT)
              .measure(gas(false, gap), SimulateOptions.defaults())
              .get(0);
      for (boolean reduced : new boolean[] {false, true}) {
        for (double bound : new double[] {1e4, 1e5, 1e6}) {
          Limits limits =
              CycleDatabase.at(folder.resolve("cycles"))
                  .limits(
                      gas(reduced, gap),
                      EstimateOptions.defaults()
                          .harvest(true)
                          .cutoffs(List.of(Bounds.ofStability(bound))))
                  .get(0);
          Map.of(
                  "diffusion",
                  truth.diffusions().get(0),
                  "lyapunov",
                  truth.lyapunov(),
                  "mean_free_time",
                  Uncertain.of(gas(false, gap).meanFreeTime(), 0))
              .forEach(
                  (column, value) -> {
                    if (!Double.isNaN(limits.get(column).value())) {
                      held.add(
                          Math.abs(limits.get(column).value() - value.value())
                              < limits.get(column).error() + 2 * value.error());
                    }
                  });
        }
      }
    }
    System.out.println(Collections.frequency(held, true) + " of " + held.size() + " bars hold");
    assertThat(Collections.frequency(held, false)).isLessThanOrEqualTo(held.size() / 20);
    assertThat(held).hasSizeGreaterThan(150);
  }
}
