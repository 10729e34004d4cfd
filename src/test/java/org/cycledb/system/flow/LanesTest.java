package org.cycledb.system.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Reporter;
import org.cycledb.formula.Formula;
import org.cycledb.formula.LaneFunctions;
import org.cycledb.formula.LaneMap;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.Lanes;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.ReturnMap;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanesTest {
  @TempDir Path folder;

  private Flow flow(String rates) {
    String text =
        "name = 'f'\nvariables = ['x', 'y', 'z']\nstart = [0.45, 0.05, 0.03]\nflow = " + rates;
    return (Flow) Systems.of(new Cli(folder).write("f.toml", text).toString(), Map.of());
  }

  private static List<Run> follow(
      Equations equations, Precision precision, int lanes, int count, double longest) {
    SplittableRandom random = new SplittableRandom(3);
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Run run = new SlopedRun(equations, random.doubles(3, -2, 2).toArray(), false);
      runs.add(run.aimFor(random.nextDouble(longest), Run.MOST_STEPS));
    }
    equations.follow(runs, precision, lanes);
    return runs;
  }

  /** Every kind of operation on series is in these formulas. */
  @Test
  void anyNumberOfLanesGivesTheSameBitsAndAgreesWithRungeKutta() {
    Flow flow =
        flow(
            "['sin(y) - 0.2*abs(x)', 'z/(2 + x^2) - 0.2*y + cos(x*y)', 'exp(-x^2)*y - 0.1*z^3 +"
                + " max(x, y)']");
    assertThat(Lanes.widest()).isGreaterThan(1);
    List<Run> narrow = follow(flow.full(), Precision.ROUNDING, 1, 21, 2);
    List<Run> wide = follow(flow.full(), Precision.ROUNDING, Lanes.widest(), 21, 2);
    Equations rungeKutta =
        new Equations(
            flow,
            List.of(),
            new Integrator.Tangents(2, TangentFrames.Growth.TRIANGLE, List.of(), true),
            false);
    List<Run> other = follow(rungeKutta, Precision.ROUNDING, 1, 21, 2);
    for (int i = 0; i < narrow.size(); i++) {
      assertThat(wide.get(i).arrived()).isTrue();
      assertThat(wide.get(i).state).isEqualTo(narrow.get(i).state);
      assertThat(wide.get(i).state).containsExactly(other.get(i).state, within(1e-7));
    }
  }

  /** Rough and exact returns take turns in the same series, and must leave nothing there. */
  @Test
  void roughReturnsAreNearExactOnes() {
    Flow bare =
        flow(
            "['(-2.8 - x^2)*x - 7.75*x*y', 'y + z + x^2 - 2.66*y*x^2 - 15.5*z^2', 'z - y -"
                + " 2.66*z*x^2 + 15.5*z*y']\n"
                + "section = 'x - 0.41'");
    Dynamics map = bare.dynamics(List.of());
    double[] point = {0.41, -1.35, 0.067};
    for (int turn = 0; turn < 100; turn++) {
      Leg exact = map.step(point, ReturnMap.Detail.ALL);
      assertThat(map.step(point, ReturnMap.Detail.SLOPE).end())
          .containsExactly(exact.end(), within(30 * Precision.ROUGHNESS));
      point = exact.end();
    }
  }

  /** The divergence of the Lorenz flow is constant, so the sum of its exponents shows the bias. */
  @Test
  void theBiasOfASimulationsStepsIsFarBelowItsBars() {
    Measurement measured =
        new Simulator(2, Reporter.SILENT)
            .measure(
                Systems.of("lorenz", Map.of()),
                SimulateOptions.defaults().trajectories(16).steps(List.of(300L)))
            .get(0);
    assertThat(measured.spectrum().stream().mapToDouble(Uncertain::value).sum())
        .isCloseTo(-41.0 / 3, within(3e-8 * 41 / 3));
  }

  @Test
  void theSineAndCosineAreThoseOfTheLibrary() {
    SplittableRandom random = new SplittableRandom(1);
    for (int lanes : new int[] {1, Lanes.widest()}) {
      for (int trial = 0; trial < 300; trial++) {
        double size = Math.pow(10, random.nextDouble(-3, 6));
        double[] work = random.doubles(3L * lanes, -size, size).toArray();
        LaneFunctions.sine(work, lanes, 0, 1);
        LaneFunctions.cosine(work, lanes, 0, 2);
        assertThat(work[2 * lanes - 1]).isCloseTo(Math.sin(work[lanes - 1]), within(5e-16));
        assertThat(work[3 * lanes - 1]).isCloseTo(Math.cos(work[lanes - 1]), within(5e-16));
      }
    }
  }

  /** Each formula is checked against its own value, and its slope too. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mod(3*x, 0.7) + floor(y) - sign(x*y)",
        "min(x, y^2)*abs(y) + tanh(x)/3",
        "max(x, 0)^0.5*y + 2^y",
        "sqrt(x^2 + 1)*atan(y)^3"
      })
  void aMapInLanesIsItsFormulas(String text) {
    Formula formula = Formula.parse(text, List.of("x", "y"), Map.of(), text);
    List<Formula> images = List.of(formula, Formula.variable(0));
    LaneMap map = new LaneMap(images, images, 1);
    SplittableRandom random = new SplittableRandom(2);
    Block block = new Block(4, Lanes.widest());
    Consumer<Block> step = map.stepper(block.lanes);
    for (int trial = 0; trial < 50; trial++) {
      double[] state = {random.nextDouble(-3, 3), random.nextDouble(-3, 3), 1, 0};
      int lane = trial % block.lanes;
      block.write(lane, state);
      step.accept(block);
      assertThat(block.get(0, lane)).isCloseTo(formula.value(state), within(1e-13));
      assertThat(block.get(2, lane)).isCloseTo(formula.derivative(0).value(state), within(1e-12));
    }
  }
}
