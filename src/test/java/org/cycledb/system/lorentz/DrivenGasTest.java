package org.cycledb.system.lorentz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gas in a field, against the proven cycles, Runge–Kutta flights and long simulations. */
class DrivenGasTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private List<Cycle> stored(DatasetRef dataset) {
    List<Cycle> cycles = new ArrayList<>();
    CycleDatabase.at(cli.database()).forEachCycle(dataset, Bounds.NONE, cycles::add);
    return cycles;
  }

  private List<Cycle> searched(DrivenGas gas, SearchOptions options) {
    CycleDatabase.at(cli.database()).search(gas, options);
    return stored(gas);
  }

  private void assertFindsTheProvenCycles(double limit, SearchOptions options) {
    DrivenGas gas = new DrivenGas(0.3, 0);
    List<Double> unfolded = new ArrayList<>();
    for (Cycle cycle : searched(gas, options.maxStability(limit))) {
      int rounds = gas.rebuilt(cycle).orElseThrow().wholeSize() / cycle.period();
      boolean ownImage =
          rounds == 2 || Math.abs(cycle.point()[1]) + Math.abs(cycle.point()[2]) < 1e-9;
      for (int image = ownImage ? 1 : 0; image < 2; image++) {
        if (rounds * cycle.logStability() <= Math.log(limit)) {
          unfolded.add(rounds * (cycle.logStability() + cycle.duration()));
        }
      }
    }
    cli.csv("harvest --system lorentz-gas --max-stability " + limit).row();
    assertThat(unfolded.stream().mapToDouble(each -> each).sorted().toArray())
        .containsExactly(
            stored(DatasetRef.named("lorentz-gas(gap=0.3)")).stream()
                .mapToDouble(cycle -> cycle.logStability() + cycle.duration())
                .sorted()
                .toArray(),
            within(1e-8));
  }

  @Test
  void withNoFieldItHasTheProvenCycles() {
    assertFindsTheProvenCycles(500, SearchOptions.defaults().steps(100_000));
  }

  @Test
  @Tag("long")
  void withNoFieldItHasTheProvenCyclesToAHighCutoff() {
    assertFindsTheProvenCycles(1e5, SearchOptions.defaults());
  }

  @Test
  void multipliersAgreeWithFiniteDifferences() {
    SplittableRandom random = new SplittableRandom(7);
    for (int i = 0; i < 3; i++) {
      DrivenGas gas =
          new DrivenGas(random.nextDouble(0.1, 0.3), random.nextDouble(0.7 * i, 0.7 * i + 0.7));
      List<Cycle> cycles = searched(gas, SearchOptions.defaults().maxStability(100).steps(20_000));
      assertThat(cycles).hasSizeGreaterThan(8);
      for (Cycle cycle : cycles) {
        double product = Math.exp(-gas.field * cycle.translation());
        assertThat(
                Math.exp(cycle.multipliers().stream().mapToDouble(each -> each.logModulus()).sum()))
            .isCloseTo(product, withinPercentage(1e-9));
        double sign = gas.rebuilt(cycle).orElseThrow().wholeSize() > cycle.period() ? -1 : 1;
        double angle = Math.atan2(cycle.point()[1], cycle.point()[0]);
        double sine = cycle.point()[2];
        double h = 1e-7;
        double trace =
            Math.IEEEremainder(
                    returned(gas, cycle, angle + h, sine)[0]
                        - returned(gas, cycle, angle - h, sine)[0],
                    2 * Math.PI)
                + returned(gas, cycle, angle, sine + h)[1]
                - returned(gas, cycle, angle, sine - h)[1];
        assertThat(sign * trace / (2 * h))
            .as("%s of %s", cycle, gas.datasetName())
            .isCloseTo(cycle.stability() + product / cycle.stability(), withinPercentage(0.01));
      }
    }
  }

  /** The angle and the sine of incidence after a cycle's number of Runge–Kutta flights. */
  private static double[] returned(DrivenGas gas, Cycle cycle, double angle, double sine) {
    double[] state = {Math.cos(angle), Math.sin(angle), angle + Math.asin(sine)};
    double normal = angle;
    for (int bounce = 0; bounce < cycle.period(); bounce++) {
      boolean met = false;
      for (double step = 2e-3; step > 1e-16; step /= met ? 2 : 1) {
        double[] next = stepped(gas.field, state, step);
        double[] from = fromNearestDisk(gas, next);
        if (from[0] * from[0] + from[1] * from[1] > 1) {
          state = next;
        } else {
          met = true;
        }
      }
      double[] from = fromNearestDisk(gas, state);
      normal = Math.atan2(from[1], from[0]);
      state = new double[] {from[0], from[1], 2 * normal + Math.PI - state[2]};
    }
    return new double[] {normal, Math.sin(state[2] - normal)};
  }

  private static double[] fromNearestDisk(DrivenGas gas, double[] place) {
    double width = 2 + gas.lattice.gap;
    double[] even = {
      Math.IEEEremainder(place[0], width), Math.IEEEremainder(place[1], Math.sqrt(3) * width)
    };
    double[] odd = {
      even[0] - Math.copySign(width / 2, even[0]),
      even[1] - Math.copySign(Math.sqrt(3) * width / 2, even[1])
    };
    return Math.hypot(even[0], even[1]) < Math.hypot(odd[0], odd[1]) ? even : odd;
  }

  private static double[] stepped(double field, double[] state, double step) {
    double[] next = state.clone();
    double turning = 0;
    for (int stage = 0; stage < 4; stage++) {
      double heading = state[2] + turning * step * (stage == 3 ? 1 : 0.5);
      double weight = step / (stage % 3 == 0 ? 6 : 3);
      turning = -field * Math.sin(heading);
      next[0] += weight * Math.cos(heading);
      next[1] += weight * Math.sin(heading);
      next[2] += weight * turning;
    }
    return next;
  }

  @Test
  void shardsMergeIntoADatasetThatEveryCommandReads() {
    String gas = " --system driven-gas --param field=1.5";
    for (int shard = 1; shard <= 2; shard++) {
      cli.csv(
              "search --max-stability 2e3 --steps 2e5 --shard " + shard + "/2" + gas + " --db",
              folder.resolve("s" + shard))
          .row();
    }
    cli.csv("merge", folder.resolve("s1"), folder.resolve("s2")).rows();
    assertThat(cli.csv("check").code()).isZero();
    cli.csv("observe" + gas + " path=flight").rows();
    Cli.Row row = cli.csv("estimate --no-check --average path" + gas).row();
    assertThat(row.number("drift")).isCloseTo(0.230955, within(row.number("drift_error")));
    assertThat(row.number("mean_path")).as("flights fill all time").isCloseTo(1, within(1e-9));
    assertThat(cli.csv("pressure --q 1 --no-check" + gas).row().number("pressure"))
        .isCloseTo(0, within(0.05));
    assertThat(cli.csv("show --rank 3 --samples 12" + gas).rows()).hasSize(12);
    assertThat(cli.csv("plot map --rank 3" + gas + " --output", folder.resolve("m.svg")).code())
        .isZero();
    assertThat(cli.refused("harvest --max-stability 100" + gas)).contains("Search for them");
  }

  @Test
  void aSimulationHasTheKnownCurrent() {
    Cli.Row row =
        cli.csv("simulate --system driven-gas --param field=2 --trajectories 200 --steps 2000")
            .row();
    assertThat(row.number("drift")).isCloseTo(0.421087, within(1.5 * row.number("drift_error")));
    assertThat(row.number("lyapunov_2"))
        .isCloseTo(-1.875557, within(1.5 * row.number("lyapunov_2_error")));
    assertThat(row.number("drift_error")).isLessThan(0.006);
  }

  @Test
  void aStableOrbitLeavesNoChaoticAverage() {
    cli.csv("search --system driven-gas --param field=3 --max-stability 1e3 --steps 1e4").row();
    Cli.Result result = cli.csv("estimate --system driven-gas --param field=3");
    assertThat(result.row().text("caveat")).contains("stable-cycle");
    assertThat(result.row().text("lyapunov")).isEmpty();
    assertThat(result.err()).contains("trajectories end up on or near that cycle");
  }

  /** The true values come from simulations, with standard errors of 2e-4 to 4e-4. */
  @ParameterizedTest
  @Tag("long")
  @CsvSource({
    "0.5, 0.090880, 1.899208, -1.944648",
    "1, 0.164929, 1.721817, -1.886746",
    "1.5, 0.230955, 1.464999, -1.811432",
    "1.75, 0.294711, 1.288930, -1.804674",
    "2, 0.421087, 1.033382, -1.875557"
  })
  void theCurrentAndTheExponentsHoldTheirBars(
      double field, double current, double first, double second) {
    String gas = " --system driven-gas --param field=" + field;
    cli.csv("search --max-stability 1e6" + gas).row();
    for (Cli.Row row : cli.csv("estimate --max-stability 1e5,1e6" + gas).rows()) {
      assertThat(row.number("drift"))
          .isCloseTo(current, within(row.number("drift_error") + 4e-4))
          .isCloseTo(current, withinPercentage(row.number("max_stability") > 1e5 ? 1 : 3));
      assertThat(row.number("lyapunov_1"))
          .isCloseTo(first, within(row.number("lyapunov_1_error") + 6e-4));
      assertThat(row.number("lyapunov_2"))
          .isCloseTo(second, within(row.number("lyapunov_2_error") + 8e-4));
    }
  }
}
