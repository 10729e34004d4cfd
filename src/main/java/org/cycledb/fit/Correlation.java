package org.cycledb.fit;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.cycledb.formula.Formula;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Sampler;
import org.cycledb.simulation.Track;

/** The covariance of a formula with itself at later times, from weights. */
public final class Correlation {
  /**
   * Past the first lag whose bar is more than this share of the variance, the cycles support none.
   */
  private static final double WIDEST = 0.1;

  /** The samples of each track from which a lag tracks. */
  private static final int SAMPLES = 8000;

  /** Lags of more samples than this are far past any cycle's length. */
  private static final int LONGEST = 8000;

  private final SystemWeights weights;
  private final boolean flow;
  private final double step;
  private final List<double[]> onCycles;
  private final List<double[]> onTracks;
  private final List<Track> tracks;
  private final double[][] features;
  private final Uncertain mean;
  private final double rate;

  private Correlation(SystemWeights weights, Formula formula, double longest) {
    this.weights = weights;
    Sampler sampler = weights.attraction.sampler();
    flow = weights.attraction.system().continuous();
    step = flow ? sampler.spacing() : 1;
    tracks =
        sampler.tracks(
            Attraction.TRACKS,
            SAMPLES,
            3 + (int) Math.min(LONGEST, longest / step),
            step,
            Attraction.SEED + 2);
    onCycles =
        weights.places.stream()
            .map(places -> places.stream().mapToDouble(formula::value).toArray())
            .toList();
    onTracks =
        tracks.stream()
            .map(track -> track.places().stream().mapToDouble(formula::value).toArray())
            .toList();
    features = weights.checks(tracks);
    rate = rateOf((values, at, spacing) -> 1).value();
    mean = rateOf((values, at, spacing) -> values[at]);
  }

  /** At each of some lags, in time or in steps. */
  public static List<Uncertain> of(SystemWeights weights, Formula formula, List<Double> lags) {
    Correlation correlation = new Correlation(weights, formula, Collections.max(lags));
    double variance = correlation.at(0).value();
    Map<Double, Uncertain> values = new HashMap<>();
    for (double lag : new TreeSet<>(lags)) {
      Uncertain value = lag / correlation.step > LONGEST ? Uncertain.NONE : correlation.at(lag);
      if (!(value.error() <= WIDEST * variance)) {
        break;
      }
      values.put(lag, value);
    }
    return lags.stream().map(lag -> values.getOrDefault(lag, Uncertain.NONE)).toList();
  }

  /** A function of a series at one of its places, where they lie so far apart. */
  private interface Term {
    double at(double[] values, int place, double spacing);
  }

  private Uncertain at(double lag) {
    double centre = mean.value() / rate;
    Uncertain product =
        rateOf(
            (values, at, spacing) ->
                (values[at] - centre) * (later(values, at + lag / spacing) - centre));
    return Uncertain.of(
        product.value() / rate, product.error() / rate + Math.pow(mean.error() / rate, 2));
  }

  private Uncertain rateOf(Term term) {
    double[] ofCycles = new double[onCycles.size()];
    Arrays.setAll(
        ofCycles,
        p -> {
          double[] values = onCycles.get(p);
          double spacing = flow ? weights.cycles().get(p).duration() / values.length : 1;
          return weights.frequency(p)
              * IntStream.range(0, values.length)
                  .mapToDouble(i -> term.at(values, i, spacing))
                  .average()
                  .orElseThrow();
        });
    double[] ofTracks = new double[tracks.size()];
    for (int track = 0; track < ofTracks.length; track++) {
      double[] frequencies = tracks.get(track).frequencies();
      for (int i = 0; i < SAMPLES; i++) {
        ofTracks[track] += frequencies[i] * term.at(onTracks.get(track), i, step) / SAMPLES;
      }
    }
    return SystemWeights.mean(weights.fit().of(ofCycles), ofTracks, features);
  }

  /** A repeating series between its places, by the cubic through the nearest four. */
  private static double later(double[] values, double place) {
    int whole = (int) place;
    double u = place - whole;
    double own = values[whole % values.length];
    if (u == 0) {
      return own;
    }
    double before = values[(whole + values.length - 1) % values.length];
    double next = values[(whole + 1) % values.length];
    double after = values[(whole + 2) % values.length];
    return (u + 1) * (u - 2) * ((u - 1) * own - u * next) / 2
        + u * (u - 1) * ((u + 1) * after - (u - 2) * before) / 6;
  }
}
