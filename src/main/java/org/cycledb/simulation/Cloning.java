package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/** Measures a repeller over a long time, with {@link Population}s that are kept alive. */
final class Cloning {
  /** About what cloning and reading add to a step. */
  static final double NANOSECONDS = 50;

  private static final int LARGEST = 8192;
  private static final int SMALLEST = 32;

  /** The least and the greatest steps of a population's life, of which a third is for settling. */
  private static final long SHORTEST = 96;

  private static final long LONGEST = 1 << 24;

  /** A slow leak is followed for this many lifetimes, if the work allows. */
  private static final double LIFETIMES = 20;

  private static final int MOST_LEVELS = 8;

  /** The steps of the pilot, and its shares of clones' moves. */
  private static final long PILOT = 48;

  private static final double PILOT_SHARE = 0.1;

  /**
   * A population dies out unless it has about so many families, each of clones that have yet to
   * part.
   */
  private static final double FAMILIES = 100;

  private static final double GREATEST_SHARE = 0.2;

  /**
   * The relative bias of a rate, over the square of the clones' share and over the ratio of the
   * escape rate to the exponent. It is above all that the tests' families show.
   */
  private static final double BIAS = 1;

  private final Setup setup;
  private final Sums sums;
  private final SplittableRandom seeds;
  private final WindowRates pilot;

  /** By the pilot: the escape rate, also for each step, and its ratio to the stretching. */
  private final double escape;

  private final double loss;
  private final double ratio;

  /** It first makes a short run, to see how fast trajectories escape. */
  Cloning(Setup given, SplittableRandom seeds) {
    setup = given.inUnitsOf(given.timed().unit());
    sums = setup.sums();
    this.seeds = seeds;
    int size = (int) Math.max(2 * SMALLEST, Math.min(1024, 1e6 / setup.nanoseconds()));
    pilot = run(List.of(Tilt.survival(0)), 2L * size, PILOT, PILOT_SHARE, 1);
    double seen = pilot.rough(0);
    escape = Double.isNaN(seen) ? 1 / setup.unit() : Math.max(0, seen);
    loss = Double.isNaN(seen) ? 1 : escape * pilot.rough(1);
    double stretching = 0;
    for (int i = 0; i < sums.exponents; i++) {
      stretching += Math.max(0, roughRate(Sums.FIRST_STRETCH + i));
    }
    ratio = escape == 0 ? 0 : stretching > escape ? escape / stretching : 1;
  }

  private double roughRate(int place) {
    return pilot.rough(2 + place);
  }

  /** The steps for which a trajectory lasts on average, in the system's own. */
  double lifetime() {
    return 1 / loss;
  }

  /** Every rate, from about so many steps in all, and the root of each of some further tilts. */
  Map<Quantity, Uncertain> measure(double work, List<Tilt> further) {
    List<Tilt> tilts = new ArrayList<>(List.of(Tilt.survival(escape)));
    further.forEach(tilt -> tilts.add(tilt.guessed(escape, this::roughRate)));
    double wanted = Math.max(Math.sqrt(work) / 4, further.isEmpty() ? LIFETIMES / loss : 0);
    long length =
        (long) Math.max(SHORTEST, Math.min(Math.min(wanted, LONGEST), work / (8 * SMALLEST)));
    long trajectories = (long) Math.max(2 * SMALLEST, work / (double) length);
    double share = share(work, (double) trajectories / (double) populations(trajectories));
    WindowRates rates = run(tilts, trajectories, length, share, (long) Math.max(1, 0.3 / loss));
    Map<Quantity, Uncertain> values = sums.quantities(rates::rate, rates.stepTime());
    values.putAll(rates.roots());
    if (!sums.lattice) {
      values.putAll(rates.diffusions());
    }
    values.replaceAll(
        (quantity, value) ->
            setup.integrated(
                Bars.wider(value, BIAS * share * share * ratio * Math.abs(value.value()))));
    return values;
  }

  /**
   * How far clones are moved. A family then grows by the share to the power −ratio before its
   * members part. That should be by a factor of 2, unless the bias would show in the bar.
   */
  private double share(double work, double size) {
    double unbiased = Math.min(Math.pow(2, -1 / ratio), 0.6 * Math.pow(work, -0.25));
    double lasting = Math.pow(Math.min(0.5, FAMILIES / size), 1 / ratio);
    return Math.min(GREATEST_SHARE, Math.max(1e-8, Math.max(unbiased, lasting)));
  }

  private static long populations(long trajectories) {
    return Math.max(2, (trajectories + LARGEST - 1) / LARGEST);
  }

  private WindowRates run(
      List<Tilt> tilts, long trajectories, long length, double share, long stride) {
    long populations = populations(trajectories);
    int groups = populations < 4 && length > PILOT ? 8 : 4;
    long longest = 2 * length / 3 / groups;
    // A dimension's weights soon come to rest on a few trajectories, so its windows start short.
    int levels = Math.min(MOST_LEVELS, Long.SIZE - Long.numberOfLeadingZeros(longest));
    long tick = tilts.size() > 1 ? 1 : longest >> (levels - 1);
    long span = tick << (levels - 1);
    WindowRates total = new WindowRates(sums, tilts, tick, levels);
    setup.inParts(
        populations,
        seeds,
        (index, random) ->
            new Population(
                    setup,
                    total.empty(),
                    (int) (trajectories / populations),
                    share,
                    Math.min(stride, length),
                    random)
                .run(
                    length / 3,
                    (int) (index * groups % WindowRates.GROUPS),
                    (int) (2 * length / 3 / span)),
        total::add);
    return total;
  }
}
