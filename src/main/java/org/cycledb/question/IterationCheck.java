package org.cycledb.question;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Measurement;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.cycledb.support.Numbers;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Iterated;

/**
 * Compares an estimate from searched cycles with a short direct iteration. Truncations can level
 * off at a wrong value, as when cycles are missing or differ in their number of expanding
 * directions, and nothing in the cycles shows it.
 */
final class IterationCheck {
  private static final SimulateOptions SIZE =
      SimulateOptions.defaults().trajectories(64).steps(List.of(10_000L));

  /** A difference of more than this many standard errors is no chance. */
  private static final double DEVIATIONS = 4;

  private IterationCheck() {}

  /** Widens every bar by the factor that it takes for each to reach the iteration's value. */
  static void apply(
      Limits limits, DynamicalSystem system, List<String> averages, Consumer<String> notes) {
    boolean flow = system.as(Iterated.class).filter(Iterated::continuous).isPresent();
    Measurement measured;
    try {
      SimulateOptions size = flow ? SIZE.trajectories(16).steps(List.of(300L)) : SIZE;
      measured = new Simulator(1, Reporter.SILENT).measure(system, size.averages(averages)).get(0);
    } catch (InputException cannotIterate) {
      return;
    }
    Map<String, Uncertain> direct = new LinkedHashMap<>(Map.of("lyapunov", measured.lyapunov()));
    // The exponent along a flow is exactly 0, and a short iteration misses it by its start alone.
    IntStream.range(0, measured.spectrum().size())
        .filter(i -> !flow || limits.get("lyapunov_" + (i + 1)).error() > 0)
        .forEach(i -> direct.put("lyapunov_" + (i + 1), measured.spectrum().get(i)));
    measured.means().forEach((name, mean) -> direct.put("mean_" + name, mean));
    double factor = 1;
    String worst = null;
    for (Map.Entry<String, Uncertain> each : direct.entrySet()) {
      Uncertain own = limits.get(each.getKey());
      double apart = Math.abs(own.value() - each.getValue().value());
      double noise = DEVIATIONS * each.getValue().error() + 1e-4 * Math.abs(own.value());
      if (apart > own.error() + noise && (apart + noise) / own.error() > factor) {
        factor = (apart + noise) / own.error();
        worst = each.getKey() + " = " + Numbers.rounded(each.getValue().value(), 3);
      }
    }
    if (worst != null && Double.isFinite(factor)) {
      limits.widen(factor);
      limits.flag(Caveat.INCOMPLETE);
      notes.accept(
          "direct iteration gives "
              + worst
              + ", which the cycles miss, so the error bars are widened to reach it. Cycles are"
              + " missing, or the system is far from hyperbolic. Search further, or simulate it.");
    }
  }
}
