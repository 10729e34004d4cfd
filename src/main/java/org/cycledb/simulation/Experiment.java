package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.Iterated;
import org.jspecify.annotations.Nullable;

/**
 * One simulation, for {@code simulate} and for the check of an estimate alike. It makes the run
 * that was asked for, and then whatever more it takes for the long-time rates to be right.
 */
final class Experiment {
  /** The work of a usual simulation, in the nanoseconds of {@link Iterated.TimedLauncher}. */
  static final double USUAL_WORK = 3e8;

  /** Each run that follows is this many times as long, and has as many times fewer trajectories. */
  private static final int LONGER = 8;

  private static final int FEWEST = 32;

  /**
   * So many long trajectories are set beside the many short ones, for an eighth of the work at
   * most.
   */
  private static final int FEW = 8;

  private static final int MOST_TIMES_LONGER = 64;

  /** On a repeller, each trajectory that was asked for is worth so many lifetimes. */
  private static final double LIFETIMES = 10;

  /**
   * Past this correlation between their halves, the longest trajectories still show their starts.
   */
  private static final double STUCK = 0.7;

  private static final int LONGEST_PERIOD = 4096;

  /** What there is to say of the motion. */
  final List<String> notes = new ArrayList<>();

  final Run first;

  /** The run that shows one settled motion; null if there is none. */
  @Nullable Run sound;

  private final Setup setup;
  private final SplittableRandom seeds;

  /** The nanoseconds that further runs may take. */
  private double spare;

  /** The rates from further runs; null if those of the first stand. */
  private @Nullable Map<Quantity, Uncertain> better;

  /**
   * @param spare the nanoseconds that it may spend on longer runs, if the first is too short
   */
  Experiment(Setup setup, long trajectories, List<Long> steps, long seed, double spare) {
    this.setup = setup;
    this.spare = spare;
    seeds = new SplittableRandom(seed);
    first = Run.of(setup, trajectories, steps, List.of(), seeds);
    Growth growth = first.last();
    boolean left = growth.survivors < trajectories;
    if (growth.survivors < growth.settled
        || (left && (growth.survivors < FEWEST || growth.isShort()))) {
      clone(trajectories, growth.end);
    } else if (setup.decay() >= 1 && !setup.system().startsSettled()) {
      settle();
    }
    if (better == null && first.isSplit()) {
      notes.add(first.describeAttractors());
    } else if (better == null) {
      sound = first;
    }
  }

  long survivors(long steps) {
    return Objects.requireNonNull(first.growths.get(steps)).survivors;
  }

  /** The quantities after a number of steps that was asked for. */
  Map<Quantity, Uncertain> values(long steps) {
    Growth growth = Objects.requireNonNull(first.growths.get(steps));
    Map<Quantity, Uncertain> values = first.values(growth);
    Map<Quantity, Uncertain> best = better == null ? first.values(first.last()) : better;
    boolean leaks = first.last().survivors < first.trajectories;
    if (better != null && (leaks || steps == first.last().end)) {
      values.replaceAll((quantity, unused) -> Uncertain.NONE);
      values.putAll(best);
    } else if (steps < first.last().end) {
      // A shorter run shows how its value grows, and its bar reaches to the longer one's.
      values.replaceAll(
          (quantity, own) -> {
            Uncertain limit = best.getOrDefault(quantity, Uncertain.NONE);
            double apart = Math.abs(own.value() - limit.value());
            return apart > own.error() ? Uncertain.of(own.value(), apart + limit.error()) : own;
          });
    }
    if (leaks) {
      // Where none has left of late, the next might.
      values.putIfAbsent(
          Quantity.ESCAPE_RATE,
          Uncertain.of(
              0,
              4.6
                  / ((double) first.last().survivors
                      * (double) (first.last().end - first.last().start())
                      * setup.unit())));
    }
    values.put(Quantity.MSD, growth.meanSquare());
    return values;
  }

  private void clone(long trajectories, long steps) {
    Cloning cloning = new Cloning(setup, seeds);
    double asked = (double) trajectories * (double) steps / setup.stepsPerTurn();
    double usual = 4 * USUAL_WORK / (setup.timed().nanoseconds() + Cloning.NANOSECONDS);
    better =
        cloning.measure(
            Math.min(
                asked, Math.max(usual, (double) trajectories * LIFETIMES * cloning.lifetime())),
            List.of());
    if (Double.isNaN(better.getOrDefault(Quantity.ESCAPE_RATE, Uncertain.NONE).value())) {
      notes.add(
          "trajectories leave too fast for their rates to be measured. Start more of them, or"
              + " narrow any box to where the cycles lie.");
    } else if (setup.system().closed() && !setup.sinks()) {
      notes.add(
          "its chaos is a transient, after which trajectories escape. The rates are those of the"
              + " transient.");
    }
  }

  /** Runs on for as long as the trajectories still show their start. */
  private void settle() {
    Run run = first;
    Run before = null;
    Run caught = null;
    boolean doubted = isUnsettled(run) || differsFromLongOnes();
    for (; doubted; doubted = isUnsettled(run) || differ(before, run)) {
      caught = caught == null && run.captures.any() ? run : caught;
      long count = Math.max(Math.min(FEWEST, first.trajectories), run.trajectories / LONGER);
      long steps = Math.max(run.last().end * LONGER, (long) (Growth.ENOUGH * setup.stepsPerTurn()));
      spare -= (double) count * (double) steps * setup.nanoseconds();
      if (spare < 0 && before != null) {
        break;
      }
      before = run;
      run = Run.of(setup, count, List.of(steps), List.of(), seeds);
      if (run.last().survivors < run.last().settled) {
        clone(count, steps);
        return;
      } else if (run.isSplit() && !run.captures.any()) {
        break;
      }
    }
    if (before != null && (caught == null || !collapses(caught, run))) {
      conclude(before, run, doubted);
    }
  }

  private static boolean isUnsettled(Run run) {
    Growth growth = run.last();
    return growth.isShort()
        || run.captures.any()
        || (!run.isSplit() && growth.isChaotic() && (growth.drifts() || growth.memory() > 0));
  }

  private boolean differsFromLongOnes() {
    long longer = Math.min(MOST_TIMES_LONGER, first.trajectories / (8 * FEW));
    if (longer < 4 || first.isSplit() || !first.last().isChaotic()) {
      return false;
    }
    Run few = Run.of(setup, FEW, List.of(first.last().end * longer), List.of(), seeds);
    return few.captures.any() || few.last().survivors < FEW || differ(first, few);
  }

  private boolean differ(Run one, Run other) {
    return IntStream.of(setup.sums().telling())
        .anyMatch(
            sum ->
                Bars.significant(one.last().scatter(sum), other.last().scatter(sum)) > 0
                    && other.last().isChaotic());
  }

  /** Takes the rates from the longest run, as far as it can be trusted. */
  private void conclude(Run before, Run run, boolean doubted) {
    Growth growth = run.last();
    Map<Quantity, Uncertain> values = run.values(growth);
    better = values;
    String length = span((double) growth.end);
    if (run.isSplit()) {
      notes.add(run.describeAttractors());
    } else if (!doubted) {
      sound = run;
      if (!first.last().isShort() && differ(first, run)) {
        notes.add(
            String.format(
                "its trajectories have not forgotten their start after %s, so the rates are from %s"
                    + " that ran for %s.",
                span((double) first.last().end), run.trajectories, length));
      }
    } else if (growth.drifts() || growth.memory() > STUCK) {
      values.replaceAll((quantity, value) -> Uncertain.NONE);
      notes.add(
          String.format(
              "after %s its trajectories %s, so no rate is given. They may be in a long transient,"
                  + " or stick to islands, or lie on more than one attractor. Run it for longer, or"
                  + " move its start.",
              length, growth.drifts() ? "are still drifting" : "still differ from each other"));
    } else {
      Map<Quantity, Uncertain> earlier = before.values(before.last());
      values.replaceAll(
          (quantity, value) ->
              Bars.wider(
                  value, Math.abs(value.value() - earlier.getOrDefault(quantity, value).value())));
      notes.add(
          String.format(
              "its trajectories stick in places for long times, as beside islands. The rates are"
                  + " from %s that ran for %s, and their bars reach to those of shorter ones.",
              run.trajectories, length));
    }
  }

  /**
   * Whether the chaos is a transient, after which the motion is regular for good. If so, the rates
   * are those of that motion.
   *
   * @param caught a run in which some trajectories stopped stretching
   */
  private boolean collapses(Run caught, Run longest) {
    Captures captures = caught.captures;
    double lifetime = captures.lifetime(caught.last().end);
    double lasting = Math.exp(-(double) longest.last().end / (6 * lifetime));
    if ((double) longest.captures.stayed > 2 + lasting * (double) longest.trajectories) {
      return false;
    }
    // Over whole periods the rates are exact.
    int period = setup.system().continuous() ? 0 : period(captures.states.get(0));
    long whole = 3L * Math.max(1, period);
    Run after =
        Run.of(
            setup,
            Math.max(FEW, captures.states.size()),
            List.of((caught.last().end * LONGER / whole + 1) * whole),
            captures.states,
            seeds);
    Uncertain volume = after.last().rate(setup.sums().volume(setup.sums().exponents));
    if (after.captures.stayed > 0 || after.last().isChaotic() || !(volume.value() < -1e-9)) {
      return false;
    }
    better = after.values(after.last());
    Uncertain exponent = Bars.over(after.last().rate(Sums.FIRST_STRETCH), setup.stepTime());

    notes.add(
        String.format(
            "its chaos%s is a transient of about %s. It ends on %s",
            captures.stayed == 0
                ? ""
                : ", with the exponent "
                    + Numbers.rounded(captures.chaotic.mean().value() / setup.stepTime(), 3)
                    + ",",
            span(Double.parseDouble(Numbers.rounded(lifetime, 1))),
            after.isSplit()
                ? "regular motion: " + after.describeAttractors()
                : (period > 0 ? "a stable cycle of period " + period : "stable, regular motion")
                    + (Bars.significant(exponent, 0) > 0
                        ? " with the exponent " + Numbers.rounded(exponent.value(), 6)
                        : "")
                    + ", and the rates are those of that."));
    return true;
  }

  /** The steps after which a state comes back to its point; 0 if it does not soon. */
  private int period(double[] state) {
    Iterated.Ensemble one = setup.launch(1, seeds.split());
    one.place(0, state.clone());
    double[] start = Arrays.copyOf(state, one.dimension());
    for (int step = 1; step <= LONGEST_PERIOD; step++) {
      one.advanceTo(step);
      if (Vectors.greatest(Vectors.sum(start, -1, one.state(0)))
          <= 1e-8 * Vectors.greatest(start)) {
        return step;
      }
    }
    return 0;
  }

  private String span(double steps) {
    return setup.system().continuous()
        ? Numbers.brief(steps * setup.unit()) + " units of time"
        : Numbers.brief(steps) + " steps";
  }
}
