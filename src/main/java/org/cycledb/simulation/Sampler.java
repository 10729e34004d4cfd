package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.cycle.Reporter;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.Iterated;

/** Trajectories on an attractor, for the weights of cycles to be fitted to and checked against. */
public final class Sampler {
  /**
   * A flow is sampled so many times in a turn. No small whole number of turns is then a period of
   * the samples.
   */
  private static final double SAMPLES_PER_TURN = 5 + Math.sqrt(5);

  /**
   * Any other system is sampled once in so many steps, by when it has nearly forgotten the last.
   */
  private static final int STEPS_PER_SAMPLE = 3;

  /** What a sample costs, in nanoseconds, with the steps that it cuts short. */
  private static final double SAMPLE = 250;

  /** Uniform starts are forgotten in so many steps. */
  private static final int SETTLING = 300;

  private static final int TRACKS_PER_PART = 16;

  /** Longer runs may take so many times the usual work, if the first still drifts. */
  private static final double SPARE = 8;

  private final Setup setup;

  /**
   * What a long run shows.
   *
   * @param means for each of some independent groups, those of the probe and then the rates as a
   *     {@link Track} has them; none if the run gives no means
   * @param time that of all its trajectories together
   * @param cause why it gives none
   */
  public record Summary(double[][] means, double time, String cause) {}

  public Sampler(Iterated system, int threads, Reporter reporter) {
    setup = Setup.of(system, List.of(), threads, reporter);
  }

  /** The time of a step, or of a flow's turn. */
  public double turn() {
    return setup.stepTime();
  }

  /** A time within which a flow's path is nearly straight. */
  public double spacing() {
    return setup.timed().spacing();
  }

  /** That between the samples of a flow's long run. */
  public double interval() {
    return turn() / SAMPLES_PER_TURN;
  }

  /** About what a turn of a long run costs, in nanoseconds. */
  public double nanoseconds() {
    return setup.nanoseconds()
        + SAMPLE * (setup.system().continuous() ? SAMPLES_PER_TURN : 1.0 / STEPS_PER_SAMPLE);
  }

  /**
   * So many trajectories of so many steps, which for a flow each take this time. Any that leaves is
   * left out.
   */
  public List<Track> tracks(int count, int steps, double interval, long seed) {
    return tracks(count, steps, 0, interval, seed);
  }

  /** The same, with some more places at the end that have no part in their means. */
  public List<Track> tracks(int count, int steps, int more, double interval, long seed) {
    Setup own = setup.system().continuous() ? setup.inUnitsOf(interval) : setup;
    List<Track> tracks = new ArrayList<>();
    own.inParts(
        (count + TRACKS_PER_PART - 1) / TRACKS_PER_PART,
        new SplittableRandom(seed),
        (part, random) ->
            follow(
                own,
                (int) Math.min(TRACKS_PER_PART, count - part * TRACKS_PER_PART),
                steps,
                more,
                random),
        tracks::addAll);
    return tracks;
  }

  private static List<Track> follow(
      Setup own, int count, int steps, int more, SplittableRandom random) {
    Iterated.Ensemble ensemble = own.launch(count, random);
    int size = own.system().variables().size();
    long start = own.system().continuous() ? 0 : SETTLING;
    ensemble.advanceTo(start);
    double[][] sums = new double[count][];
    Arrays.setAll(sums, i -> own.read(ensemble, i, start));
    double[][] rates = new double[count][sums[0].length];
    double[][][] places = new double[count][steps + more][];
    double[][] frequencies = new double[count][steps];
    for (int step = 0; step < steps + more; step++) {
      double window = 1 - Math.cos(2 * Math.PI * step / steps);
      for (int i = 0; i < count; i++) {
        places[i][step] = Arrays.copyOf(ensemble.variables(i), size);
        if (step < steps) {
          frequencies[i][step] = window * own.frequency(ensemble, i);
        }
      }
      ensemble.advanceTo(start + step + 1);
      for (int i = 0; i < count && step < steps; i++) {
        double[] now = own.read(ensemble, i, start + step + 1);
        rates[i] = Vectors.sum(rates[i], window / steps, Vectors.sum(now, -1, sums[i]));
        sums[i] = now;
      }
    }
    return IntStream.range(0, count)
        .filter(i -> !ensemble.hasLeft(i))
        .mapToObj(
            i ->
                new Track(
                    Arrays.asList(places[i]), frequencies[i], own.stepTime(), own.rates(rates[i])))
        .toList();
  }

  /** A simulation of about so many turns in all, with the same tests of its drift as any other. */
  public Summary summarise(Probe probe, double turns, long seed) {
    boolean flow = setup.system().continuous();
    Setup own =
        (flow ? setup.inUnitsOf(interval()) : setup).probing(probe, flow ? 1 : STEPS_PER_SAMPLE);
    long count = flow ? Visits.GROUPS : 2 * Visits.GROUPS;
    long steps = (long) (Math.max(Growth.ENOUGH, turns / (double) count) * own.stepsPerTurn());
    Experiment experiment =
        new Experiment(own, count, List.of(steps), seed, SPARE * Experiment.USUAL_WORK);
    Run run = experiment.sound;
    if (run == null || run.visits == null || !run.last().isChaotic()) {
      return new Summary(
          new double[0][],
          0,
          experiment.notes.isEmpty()
              ? "its trajectories are not chaotic."
              : String.join(" ", experiment.notes));
    }
    return new Summary(
        run.visits.means(),
        (double) run.trajectories * (double) (run.last().end - run.last().start()) * own.stepTime(),
        "");
  }
}
