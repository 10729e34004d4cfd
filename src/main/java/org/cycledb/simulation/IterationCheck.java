package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.cycle.Reporter;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Iterated;

/**
 * A short, seeded simulation that gives each quantity of an estimate, with a half-width that nearly
 * always holds the truth.
 */
public final class IterationCheck {
  /** Even the least run is not made if it would cost more than this, in nanoseconds. */
  private static final double MOST_WORK = 1e10;

  /** A run that proves too short is followed by longer ones, for so many times its work. */
  private static final double SPARE = 5;

  private static final long TRAJECTORIES = 256;
  private static final long FLOW_TRAJECTORIES = 32;
  private static final long SHORTEST = 96;

  /** Its half-widths are so many of a simulation's bars, which makes four standard errors. */
  private static final double MARGIN = 1.5;

  private final Setup setup;
  private final Consumer<String> notes;
  private boolean split;

  /** For these averages, each NAME=FORMULA, with a listener for what it sees of the motion. */
  public IterationCheck(
      Iterated system, List<String> averages, int threads, Consumer<String> notes) {
    setup = Setup.of(system, averages, threads, Reporter.SILENT);
    this.notes = notes;
  }

  /** Whether even the least run would take too long. */
  public boolean tooSlow() {
    return setup.nanoseconds() * FLOW_TRAJECTORIES * (SHORTEST + setup.system().startCost())
        > MOST_WORK;
  }

  /**
   * The quantities of a repeller.
   *
   * @param sinks whether to count it as an escape when a trajectory ends on a stable cycle
   * @param expanding for its dimensions, how many of its directions expand; 0 to leave those out
   */
  public Map<Quantity, Uncertain> ofRepeller(boolean sinks, int expanding) {
    List<Tilt> tilts = new ArrayList<>();
    if (expanding > 0) {
      // The weights |Λ|^(1 − d) balance at the dimension d.
      int volume = setup.sums().volume(expanding);
      tilts.add(new Tilt(Quantity.DIMENSION, volume, volume, -1.0 / expanding, 0));
      tilts.addAll(stableDimension());
    }
    Setup leaky = setup.with(1, sinks);
    Map<Quantity, Uncertain> values = widened(cloned(leaky, leaky.sinks() ? 0.5 : 1, tilts));
    Uncertain escape = values.getOrDefault(Quantity.ESCAPE_RATE, Uncertain.NONE);
    // A box from which nothing leaves may hold several attractors, which clones would mix.
    if (!sinks && escape.value() <= escape.error()) {
      ofAttractor(1, time -> time, false);
    }
    return values;
  }

  /** Whether it has seen more than one chaotic attractor. */
  public boolean isSplit() {
    return split;
  }

  /** The weights |Λ|·|contracting multiplier|ᵈ balance at the stable dimension d. */
  private List<Tilt> stableDimension() {
    int last = setup.sums().exponents;
    return last < 2
        ? List.of()
        : List.of(new Tilt(Quantity.DIMENSION_STABLE, Sums.FIRST_STRETCH, last, 1, 0));
  }

  private static Map<Quantity, Uncertain> cloned(Setup setup, double share, List<Tilt> tilts) {
    double cost = setup.nanoseconds() + Cloning.NANOSECONDS * (1 + tilts.size());
    return new Cloning(setup, new SplittableRandom(1))
        .measure(share * Experiment.USUAL_WORK / cost, tilts);
  }

  /**
   * The quantities of a system from which nothing escapes.
   *
   * @param decay the power of time with which a bias falls; 1 unless orbits linger on a marginal
   *     cycle
   * @param growth the law of the mean square displacement, by which its amplitude is measured
   * @param dimension whether to measure the stable dimension
   */
  public Map<Quantity, Uncertain> ofAttractor(
      double decay, DoubleUnaryOperator growth, boolean dimension) {
    double work = Experiment.USUAL_WORK / setup.nanoseconds();
    // Where orbits linger, the diffusion comes from whole trajectories, so it needs more of those.
    long count =
        setup.system().continuous()
            ? FLOW_TRAJECTORIES
            : decay < 1 ? 8 * TRAJECTORIES : TRAJECTORIES;
    long steps = (long) Math.max(SHORTEST, work / (double) count - setup.system().startCost());
    Experiment experiment =
        new Experiment(
            setup.with(decay, false), count, List.of(steps), 1, SPARE * Experiment.USUAL_WORK);
    experiment.notes.forEach(text -> notes.accept("by iteration, " + text));
    Map<Quantity, Uncertain> values = experiment.values(steps);

    split =
        experiment.first.isSplit()
            && Double.isNaN(values.getOrDefault(Quantity.LYAPUNOV, Uncertain.NONE).value());
    Growth last = experiment.first.last();
    values.put(
        Quantity.MSD_AMPLITUDE, last.amplitude(time -> growth.applyAsDouble(setup.unit() * time)));
    if (dimension) {
      Map<Quantity, Uncertain> tilted = cloned(setup, 0.5, stableDimension());
      values.put(
          Quantity.DIMENSION_STABLE,
          tilted.getOrDefault(Quantity.DIMENSION_STABLE, Uncertain.NONE));
    }
    return widened(values);
  }

  private static Map<Quantity, Uncertain> widened(Map<Quantity, Uncertain> values) {
    values.replaceAll((quantity, value) -> Uncertain.of(value.value(), MARGIN * value.error()));
    return values;
  }
}
