package org.cycledb.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.SearchOptions;
import org.cycledb.audit.Finding;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Symbols;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Estimate;
import org.cycledb.expansion.Expansion;
import org.cycledb.harvest.Refinement;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.ReturnMap;
import org.cycledb.orbit.Space;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.CycleSink;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.cycledb.testing.PlainSearch;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The examples of {@code docs/java-api.md}, which {@link DocsTest} holds to the lines between the
 * marks.
 */
class JavaApiTest {
  @TempDir Path folder;

  @Test
  void theMainJob() {
    // from: main
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    CycleFinder map = Systems.intermittent(0.5);
    database.harvest(map, Bounds.ofStability(1e5));

    Expansion sharp = database.expand(map, Bounds.ofStability(1e4));
    Estimate best = database.estimate(map);
    List<Object> longest = new ArrayList<>();
    database.sql("SELECT MAX(period) FROM cycles", longest::addAll);
    // to: main
    assertThat(sharp.diffusion()).isCloseTo(0.1911377222071, within(1e-12));
    assertThat(best.diffusion()).isCloseTo(0.181445932754, within(best.diffusionError()));
    assertThat(longest)
        .containsExactly(
            PlainSearch.find(0.5, 1e5, 99).keySet().stream()
                .mapToInt(String::length)
                .max()
                .orElseThrow());
  }

  // from: finder
  /** A repeller whose two linear branches have these slopes. */
  record TwoSlopes(double left, double right) implements CycleFinder {
    @Override
    public Identity identity() {
      return Identity.of("two-slopes", left + " " + right);
    }

    @Override
    public void find(Bounds bounds, CycleSink sink) {
      grow("0", left, bounds, sink);
      grow("1", right, bounds, sink);
    }

    private void grow(String word, double stability, Bounds bounds, CycleSink sink) {
      if (!bounds.admits(word.length(), Math.log(stability))) {
        return; // Both slopes exceed 1, so no longer word is within the bounds.
      }
      // A word that sorts before all its other rotations is prime, and stands for them all.
      String twice = word + word;
      if (IntStream.range(1, word.length())
          .allMatch(i -> word.compareTo(twice.substring(i, i + word.length())) < 0)) {
        sink.accept(Cycle.builder().symbols(Symbols.of(word)).stability(stability).build());
      }
      grow(word + "0", stability * left, bounds, sink);
      grow(word + "1", stability * right, bounds, sink);
    }
  }

  // to: finder

  @Test
  void aFinderOfOnesOwn() throws SQLException {
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    // from: use
    CycleFinder system = new TwoSlopes(3, 4);
    database.harvest(system, Bounds.ofPeriod(8));
    double escapeRate = database.expand(system, Bounds.ofPeriod(8)).escapeRate();
    // to: use
    assertThat(escapeRate).isCloseTo(-Math.log(1.0 / 3 + 1.0 / 4), within(1e-14));
    assertThat(database.harvest(system, Bounds.ofStability(3e4)).added()).isEqualTo(1);
    assertThat(new Cli(folder).refused("expand --dataset two-slopes --max-period 9"))
        .contains("complete only for");
    assertThat(database.check(system, true))
        .contains(
            new Finding(
                "coverage", Finding.Status.OK, "finding the cycles again gives the stored counts"));
    Stores.execute(
        folder.resolve("cycles"), "UPDATE coverage SET max_period = 9 WHERE max_period = 8");
    assertThat(database.check(system, true))
        .contains(
            new Finding(
                "coverage",
                Finding.Status.DAMAGED,
                "period ≤ 9 holds 127 cycles, but 72 are stored"));
    assertThatThrownBy(() -> database.harvest(new TwoSlopes(3, 5), Bounds.ofPeriod(2)))
        .hasMessageContaining("another definition");
  }

  @Test
  void aFinderThatGivesARotationTwiceIsCaught() {
    CycleFinder careless =
        new CycleFinder() {
          @Override
          public Identity identity() {
            return Identity.of("careless", "");
          }

          @Override
          public void find(Bounds bounds, CycleSink sink) {
            Stream.of("01", "10")
                .forEach(
                    word ->
                        sink.accept(
                            Cycle.builder().symbols(Symbols.of(word)).stability(4).build()));
          }
        };
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    assertThatThrownBy(() -> database.harvest(careless, Bounds.ofPeriod(2)))
        .hasMessageContaining("'01' twice");
    assertThat(database.datasets()).isEmpty();
  }

  @Test
  void aFlowOfOnesOwn() {
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    // from: flow
    DynamicalSystem flow =
        Systems.flow(
            "name = 'spiral' \n variables = ['x', 'y', 'z'] \n start = [1, -5, 0] \n section = 'x'",
            (time, point, rates) -> {
              rates[0] = -point[1] - point[2];
              rates[1] = point[0] + 0.2 * point[1];
              rates[2] = 0.2 + point[2] * (point[0] - 5.7);
            });
    database.search(flow, SearchOptions.defaults().maxPeriod(1));
    Cycle shortest = database.show(flow, 1).cycle();
    // to: flow
    // Rössler's first orbit.
    assertThat(shortest.duration()).isCloseTo(5.88108845558, within(1e-9));
  }

  private static DynamicalSystem spiral(double c, double kick) {
    return Systems.flow(
        "name = 'spiral' \n variables = ['x', 'y', 'z'] \n start = [1, -5, 0] \n section = 'x'",
        (time, point, rates) -> {
          rates[0] = -point[1] - point[2];
          rates[1] = point[0] + 0.2 * point[1];
          rates[2] =
              0.2 + point[2] * (point[0] - c) + kick * Math.pow(Math.max(0, point[2] - 1), 4);
        });
  }

  @Test
  void twoFieldsNeverShareAName() {
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    SearchOptions options = SearchOptions.defaults().maxPeriod(2);
    database.search(spiral(5.7, 0), options);
    assertThatThrownBy(() -> database.search(spiral(6.5, 0), options))
        .hasMessageContaining("must not mix");
    // This one differs only far from the start.
    assertThatThrownBy(() -> database.search(spiral(5.7, -1e-6), options))
        .hasMessageContaining("do not solve");
    CycleDatabase.at(folder.resolve("other")).search(spiral(6.5, 0), options);
    assertThatThrownBy(() -> database.merge(List.of(folder.resolve("other"))))
        .hasMessageContaining("must not mix");
    assertThat(database.search(spiral(5.7, 0), options.maxPeriod(3)).stored().added()).isEqualTo(2);
  }

  // from: returns
  /**
   * A ball that bounces on a shaking floor: the floor's phase at a bounce, and the speed after it.
   */
  record Bounce(double kick) implements ReturnMap {
    @Override
    public Space space() {
      return Space.of(2 * Math.PI, 2 * kick).wrapped(0, 2 * Math.PI);
    }

    @Override
    public Leg step(double[] point, Detail detail) {
      double phase = point[0] + point[1];
      return Leg.of(point, new double[] {phase, 0.3 * point[1] - kick * Math.cos(phase)});
    }

    @Override
    public double[] start(SplittableRandom random) {
      return new double[] {random.nextDouble(2 * Math.PI), 0};
    }
  }

  // to: returns

  @Test
  void aReturnMapOfYourOwn() {
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    // from: bounce
    DynamicalSystem ball =
        Systems.returnMap(
            "name = 'ball' \n variables = ['phase', 'speed'] \n parameters = { kick = 9 }",
            parameters -> new Bounce(parameters.get("kick")));
    database.search(ball, SearchOptions.defaults().maxPeriod(4).steps(200_000));
    Limits limits = database.limits(ball, EstimateOptions.defaults()).get(0);
    // to: bounce
    Cli cli = new Cli(folder);
    Path file =
        cli.write(
            "b.toml",
            """
            name = 'b'
            variables = ['phase', 'speed']
            start = [1, 0]
            wrap = { phase = '2*pi' }
            map = ['phase + speed', '0.3*speed - 9*cos(phase + speed)']
            """);
    Cli.Row direct = cli.csv("simulate --trajectories 256 --system", file).row();
    assertThat(limits.get("lyapunov").value())
        .isCloseTo(direct.number("lyapunov"), within(limits.get("lyapunov").error()));
    Measurement own =
        new Simulator(2, Reporter.SILENT)
            .measure(ball, SimulateOptions.defaults().trajectories(64).steps(List.of(2000L)))
            .get(0);
    assertThat(own.lyapunov().value())
        .isCloseTo(direct.number("lyapunov"), within(5 * own.lyapunov().error()));
    // At rest on the floor's middle, the trace is 1.3 + kick and the determinant 0.3.
    Refinement rest = database.refine(ball, List.of(OrbitGuess.ofPeriod(1, 1.6, 0))).get(0);
    assertThat(rest.status()).isEqualTo(Refinement.Status.KNOWN);
    assertThat(rest.cycle().stability() + 0.3 / rest.cycle().stability())
        .isCloseTo(10.3, within(1e-9));
    assertThat(database.observe(ball, List.of("square=speed^2"))).containsExactly("square");
    assertThat(database.check(ball, false))
        .extracting(finding -> finding.row().get("status").toString())
        .isSubsetOf("ok", "skipped");
  }

  @Test
  void aReturnMapWithTimesAndSymbolsLeaksAtItsExactRate() {
    // Two branches, of slopes 3 and 4, take the times 1 and 2.
    ReturnMap leaky =
        new ReturnMap() {
          @Override
          public Space space() {
            return Space.of(1);
          }

          @Override
          public Leg step(double[] x, Detail detail) {
            boolean left = x[0] < 0.5;
            double end = left ? 3 * x[0] : 4 * (1 - x[0]);
            return Math.abs(end - 0.5) > 0.6
                ? null
                : Leg.of(x, new double[] {end})
                    .withTime(left ? 1 : 2)
                    .withSymbol(left ? 'L' : 'R')
                    .withSlope(left ? 3 : -4);
          }

          @Override
          public double[] start(SplittableRandom random) {
            return new double[] {random.nextDouble()};
          }
        };
    DynamicalSystem system =
        Systems.returnMap("name = 'leaky' \n variables = ['x']", parameters -> leaky);
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    assertThat(
            database
                .search(system, SearchOptions.defaults().maxPeriod(6).steps(100_000))
                .stored()
                .added())
        .isEqualTo(23);
    assertThat(database.show(system, "LRR").cycle().duration()).isEqualTo(5);
    // exp(γ)/3 + exp(2γ)/4 = 1.
    Limits limits = database.limits(system, EstimateOptions.defaults()).get(0);
    assertThat(limits.get("escape_rate").value())
        .isCloseTo(Math.log((Math.sqrt(40) - 2) / 3), within(1e-10));
    assertThat(limits.caveats()).doesNotContain(Caveat.DISAGREES);
  }
}
