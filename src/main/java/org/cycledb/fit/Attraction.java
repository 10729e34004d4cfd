package org.cycledb.fit;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Weighing;
import org.cycledb.formula.Formula;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Bars;
import org.cycledb.simulation.Sampler;
import org.cycledb.simulation.Track;
import org.cycledb.system.Estimable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Semiclassical;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What trajectories show of an attractor, for weights to be fitted to: the means of its features on
 * a long run, and other, short trajectories on which a fit is checked.
 *
 * @param means by independent stretch: those of the features, the exponents and the drifts
 * @param time the length of the long run
 */
public record Attraction(
    Iterated system,
    Sampler sampler,
    Features features,
    double[][] means,
    double time,
    List<Track> tracks) {
  static final int TRACKS = 32;

  /** The samples of each short trajectory, of a flow and of a map. */
  private static final int FLOW_SAMPLES = 1000;

  private static final int SAMPLES = 2000;

  /** A flow's lie so many of its spacings apart, so that their sum is as good as an integral. */
  private static final double FINE = 3;

  /** The long run aims at bars of these shares of the first exponent, and of each mean. */
  private static final double OF_EXPONENT = 0.006;

  private static final double OF_MEAN = 0.0016;

  /** Its work lies between these, in nanoseconds. */
  private static final double LEAST_WORK = 3e8;

  private static final double MOST_WORK = 5e9;

  /** Past this order of a marginal point, a simulation's means have no normal errors. */
  private static final double STICKIEST = 0.5;

  /** Each use of trajectories has a seed of its own, and none is that of {@code simulate}. */
  static final long SEED = 1000;

  /**
   * Whether weights can describe a system: it is closed, and has no sticky marginal point or folded
   * symmetry.
   */
  public static boolean applies(Iterated system) {
    return system.as(Semiclassical.class).isEmpty()
        && system.closed()
        && system.as(Estimable.class).map(Estimable::laminarPoints).orElse(List.of()).stream()
            .allMatch(point -> point.order() <= STICKIEST);
  }

  /**
   * From a run that is long enough for the means of some formulas or, if that is null, for whatever
   * may be asked later.
   */
  public static Attraction simulate(
      Iterated system, @Nullable List<Formula> wanted, int threads, Reporter reporter) {
    Sampler sampler = new Sampler(system, threads, reporter);
    List<Track> tracks = tracks(system, sampler);
    Features features = Features.of(system, tracks);
    double turns =
        tracks.stream().mapToDouble(track -> track.step() * track.places().size()).sum()
            / sampler.turn();
    // The first third of a run is left out, and the window of a track costs it as much.
    double work =
        wanted == null ? MOST_WORK / 2 : turns * shortfall(tracks, wanted) * sampler.nanoseconds();
    Sampler.Summary summary =
        sampler.summarise(
            features,
            Math.max(LEAST_WORK, work < MOST_WORK ? work : MOST_WORK) / sampler.nanoseconds(),
            SEED + 1);
    if (summary.means().length == 0) {
      throw new NoFit(summary.cause());
    }
    return new Attraction(system, sampler, features, summary.means(), summary.time(), tracks);
  }

  /** With the long run that some stored weights were fitted to. */
  public static Attraction restore(
      Iterated system, Weighing stored, int threads, Reporter reporter) {
    Sampler sampler = new Sampler(system, threads, reporter);
    return new Attraction(
        system,
        sampler,
        Features.restore(system, stored.centres()),
        stored.means(),
        stored.time(),
        tracks(system, sampler));
  }

  private static List<Track> tracks(Iterated system, Sampler sampler) {
    List<Track> tracks =
        sampler.tracks(
            TRACKS, system.continuous() ? FLOW_SAMPLES : SAMPLES, FINE * sampler.spacing(), SEED);
    if (tracks.size() < TRACKS) {
      throw new NoFit("its chaos is a transient, after which trajectories escape.");
    }
    return tracks;
  }

  /**
   * How many times longer than these tracks a run must be. A mean near 0 is judged by its spread.
   */
  private static double shortfall(List<Track> tracks, List<Formula> wanted) {
    Uncertain exponent = Bars.mean(tracks.stream().mapToDouble(track -> track.rates()[0]));
    double ratio =
        exponent.value() > exponent.error() ? exponent.error() / exponent.value() / OF_EXPONENT : 0;
    for (Formula formula : wanted) {
      Uncertain mean = Bars.mean(tracks.stream().mapToDouble(track -> mean(track, formula::value)));
      double size =
          Bars.mean(
                  tracks.stream()
                      .mapToDouble(track -> mean(track, place -> Math.abs(formula.value(place)))))
              .value();
      ratio =
          Math.max(
              ratio,
              size > 0
                  ? mean.error() / (2 * Math.abs(mean.value()) > size ? size : 3 * size) / OF_MEAN
                  : 0);
    }
    return ratio * ratio;
  }

  /** The rate of a function's sum along a track. */
  static double mean(Track track, ToDoubleFunction<double[]> function) {
    double sum = 0;
    for (int i = 0; i < track.frequencies().length; i++) {
      sum += track.frequencies()[i] * function.applyAsDouble(track.places().get(i));
    }
    return sum / track.frequencies().length;
  }

  /** A track's means, as the long run has them. */
  double[] meansOf(Track track) {
    double[] sums = new double[features.size()];
    for (int i = 0; i < track.frequencies().length; i++) {
      features.add(
          track.places().get(i), track.frequencies()[i] / track.frequencies().length, sums);
    }
    return MathArrays.concatenate(sums, track.rates());
  }
}
