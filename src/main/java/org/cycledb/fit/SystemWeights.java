package org.cycledb.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Weighing;
import org.cycledb.formula.Formula;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Bars;
import org.cycledb.simulation.Track;
import org.cycledb.system.Iterated;
import org.jspecify.annotations.Nullable;

/**
 * The weights of an attractor's cycles. A mean's bar has two parts: the noise of the long run, and
 * the error of the fit. That is measured on other trajectories, in pairs: the mean along each,
 * against the fit to its own features. Their noise cancels, so short ones are enough.
 */
public final class SystemWeights implements Weights {
  /** So many exponents are features, from the greatest on. */
  private static final int FITTED_EXPONENTS = 4;

  final Attraction attraction;

  /** The variables along each cycle. */
  final List<List<double[]>> places;

  private final List<Cycle> cycles;
  private final int bumps;
  private final int exponents;

  /** For each rate of a cycle, its place among a trajectory's, and its scale as a feature. */
  private final int[] ofTrajectory;

  private final double[] scales;
  private final double[][] ofCycles;
  private final Fit fit;
  private final double[][] checks;

  /** On the threads of the caller's pool. A cycle that cannot be rebuilt is left out. */
  public SystemWeights(Attraction attraction, List<Cycle> given) {
    this.attraction = attraction;
    Iterated system = attraction.system();
    List<List<double[]>> all = system.places(attraction.sampler().spacing()).apply(given);
    int[] kept = IntStream.range(0, given.size()).filter(p -> !all.get(p).isEmpty()).toArray();
    cycles = IntStream.of(kept).mapToObj(given::get).toList();
    places = IntStream.of(kept).mapToObj(all::get).toList();
    Weights.requireEnough(cycles);
    bumps = attraction.features().size();
    exponents =
        cycles.stream()
            .mapToInt(cycle -> Math.max(1, cycle.multipliers().size()))
            .min()
            .orElseThrow();
    ofTrajectory = matchRates();
    double[][] features =
        IntStream.range(0, cycles.size())
            .parallel()
            .mapToObj(this::featuresOf)
            .toArray(double[][]::new);
    scales = scales(features);
    ofCycles = Stream.of(features).map(this::scaled).toArray(double[][]::new);
    fit = fit(Fit.SMOOTH);
    checks = checks(attraction.tracks());
  }

  Fit fit(double ridge) {
    return new Fit(
        cycles,
        ofCycles,
        Stream.of(attraction.means()).map(this::asFeatures).toArray(double[][]::new),
        ridge);
  }

  /** A flow's cycles lack its neutral exponents, which on a trajectory are those nearest 0. */
  private int[] matchRates() {
    int all = attraction.system().exponents();
    int drifts =
        Math.min(
            attraction.means()[0].length - bumps - all,
            1 + cycles.get(0).moreTranslations().length);
    int lacking = attraction.system().continuous() ? all - exponents : 0;
    IntStream kept =
        IntStream.range(0, all)
            .boxed()
            .sorted(
                Comparator.comparingDouble(i -> Math.abs(simulated(row -> row[bumps + i]).value())))
            .skip(lacking)
            .mapToInt(i -> bumps + i)
            .sorted()
            .limit(exponents);
    return IntStream.concat(
            kept,
            IntStream.range(0, attraction.system().zeros().contains(Quantity.DRIFT) ? 0 : drifts)
                .map(i -> bumps + all + i))
        .toArray();
  }

  private Uncertain simulated(ToDoubleFunction<double[]> quantity) {
    return Bars.mean(Stream.of(attraction.means()).mapToDouble(quantity));
  }

  /** A cycle's exponent or, past those, its drift. */
  private double rate(Cycle cycle, int which) {
    double total =
        which > exponents
            ? cycle.moreTranslations()[which - exponents - 1]
            : which == exponents
                ? cycle.translation()
                : cycle.multipliers().isEmpty()
                    ? cycle.logStability()
                    : cycle.multipliers().get(which).logModulus();
    return total / Fit.time(cycle);
  }

  /** How often in unit time a sum along a cycle takes in one of its places, times their number. */
  double frequency(int cycle) {
    return attraction.system().continuous()
        ? 1
        : cycles.get(cycle).period() / Fit.time(cycles.get(cycle));
  }

  private double[] featuresOf(int cycle) {
    double[] sums = new double[bumps + ofTrajectory.length];
    for (double[] place : places.get(cycle)) {
      attraction.features().add(place, frequency(cycle) / places.get(cycle).size(), sums);
    }
    for (int i = 0; i < ofTrajectory.length; i++) {
      sums[bumps + i] = rate(cycles.get(cycle), i);
    }
    return attraction.features().whitened(sums);
  }

  /**
   * Each rate varies from cycle to cycle as much as all the bumps together, unless it is the same
   * on all.
   */
  private double[] scales(double[][] features) {
    double[] variances = new double[features[0].length];
    Arrays.setAll(variances, i -> Bars.variance(Stream.of(features).mapToDouble(row -> row[i])));
    double together = DoubleStream.of(variances).limit(bumps).sum();
    return IntStream.range(0, ofTrajectory.length)
        .mapToDouble(
            i ->
                (i < FITTED_EXPONENTS || i >= exponents)
                        && Math.sqrt(variances[bumps + i]) > 1e-6 * Math.abs(features[0][bumps + i])
                    ? Math.sqrt(together / variances[bumps + i])
                    : 0)
        .toArray();
  }

  private double[] scaled(double[] features) {
    for (int i = 0; i < scales.length; i++) {
      features[bumps + i] = scales[i] == 0 ? 0 : scales[i] * features[bumps + i];
    }
    return features;
  }

  private double[] asFeatures(double[] means) {
    double[] own = Arrays.copyOf(means, bumps + ofTrajectory.length);
    for (int i = 0; i < ofTrajectory.length; i++) {
      own[bumps + i] = means[ofTrajectory[i]];
    }
    return scaled(attraction.features().whitened(own));
  }

  /** The features of each of some tracks. */
  double[][] checks(List<Track> tracks) {
    return tracks.parallelStream()
        .map(track -> asFeatures(attraction.meansOf(track)))
        .toArray(double[][]::new);
  }

  @Override
  public List<Cycle> cycles() {
    return cycles;
  }

  @Override
  public Fit fit() {
    return fit;
  }

  @Override
  public Uncertain mean(double[] onCycles, @Nullable Formula formula) {
    return formula == null
        ? Uncertain.NONE
        : mean(
            fit.of(onCycles),
            attraction.tracks().stream()
                .mapToDouble(track -> Attraction.mean(track, formula::value))
                .toArray(),
            checks);
  }

  /** From a quantity's fit, and its means on some tracks that have these features. */
  static Uncertain mean(Fit.Fitted fitted, double[] onTracks, double[][] features) {
    Uncertain miss =
        Bars.mean(
            IntStream.range(0, features.length)
                .mapToDouble(i -> onTracks[i] - fitted.on(features[i])));
    // Of a rough quantity the features foretell little, and the tracks alone may say more.
    Uncertain direct = Bars.mean(DoubleStream.of(onTracks));
    return Uncertain.of(
        fitted.value,
        Math.min(
                fitted.noise() + Math.abs(miss.value()) + miss.error(),
                Math.abs(fitted.value - direct.value()) + direct.error())
            + 1e-12 * Math.abs(fitted.value));
  }

  /** These are in effect the long run's, so each bar reaches to that one's. */
  @Override
  public Map<Quantity, Uncertain> rates() {
    Map<Quantity, Uncertain> rates = new LinkedHashMap<>();
    int positive =
        (int)
            IntStream.range(0, exponents)
                .mapToObj(i -> simulated(row -> row[ofTrajectory[i]]))
                .filter(each -> each.value() > each.error())
                .count();
    rates.put(Quantity.LYAPUNOV, together(0, Math.max(1, positive)));
    for (int i = 0; i < ofTrajectory.length; i++) {
      rates.put(
          i < exponents ? Quantity.exponent(i) : Quantity.drift(i - exponents), together(i, i + 1));
    }
    if (exponents == 1) {
      rates.remove(Quantity.exponent(0));
    }
    return rates;
  }

  private Uncertain together(int from, int to) {
    double value =
        fit.of(
                cycles.stream()
                    .mapToDouble(
                        cycle -> IntStream.range(from, to).mapToDouble(i -> rate(cycle, i)).sum())
                    .toArray())
            .value;
    Uncertain run =
        simulated(row -> IntStream.range(from, to).mapToDouble(i -> row[ofTrajectory[i]]).sum());
    return Uncertain.of(
        value, run.error() + Math.abs(value - run.value()) + 1e-12 * Math.abs(value));
  }

  @Override
  public Weighing stored(double[] weights, long datasetCycles) {
    return new Weighing(
        datasetCycles,
        byKey(weights),
        attraction.time(),
        List.of(),
        attraction.features().stored(),
        attraction.means());
  }
}
