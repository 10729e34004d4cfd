package org.cycledb.question;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Weighing;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.fit.Correlation;
import org.cycledb.fit.Covariance;
import org.cycledb.fit.Fit;
import org.cycledb.fit.NoFit;
import org.cycledb.fit.Shadow;
import org.cycledb.fit.Shadowing;
import org.cycledb.fit.SystemWeights;
import org.cycledb.fit.TableWeights;
import org.cycledb.fit.Weighed;
import org.cycledb.fit.Weights;
import org.cycledb.formula.Formula;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Sampler;
import org.cycledb.simulation.Track;
import org.cycledb.store.Action;
import org.cycledb.store.Weighings;
import org.cycledb.support.Numbers;
import org.cycledb.support.Workers;
import org.cycledb.system.Billiard;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Observed;
import org.cycledb.system.Semiclassical;
import org.cycledb.table.TimeSeries;
import org.jspecify.annotations.Nullable;

/** The questions that weights answer, but for the means of an estimate. */
public record WeightQuestions(Datasets datasets, DatasetRef ref, int threads) {
  private static final int MOST_LAGS = 10_000;

  /** A trajectory to shadow has at most so many places. */
  private static final double MOST_PLACES = 2e6;

  /** With no time given, it lasts for so many turns or steps. */
  private static final double USUAL_TURNS = 200;

  /**
   * Fits the weights, and stores them.
   *
   * @param keep the most cycles that get a weight, of which none is then negative; null for all
   * @param trajectory a time series of the user's own; null to simulate one
   */
  public Weighed weigh(@Nullable Integer keep, @Nullable Path trajectory) {
    if (keep != null && keep < 1) {
      throw InputException.of("`keep` is %s, but must be at least 1.", keep);
    }
    Action action =
        Action.of(
            "weigh", (keep == null ? "" : "keep " + keep + " ") + Objects.toString(trajectory, ""));
    Weights weights;
    Dataset dataset;
    try (OpenDataset open = datasets.open(ref)) {
      dataset = open.dataset();
      Weigher weigher = new Weigher(open, threads);
      try {
        weights =
            trajectory != null
                ? new TableWeights(
                    weigher.cycles(Bounds.NONE), dataset.layout(), series(open, trajectory))
                : weigher.system().isEmpty() && weigher.hasSeries()
                    ? weigher.weights(Bounds.NONE, List.of())
                    : weigher.ofSystem(Bounds.NONE, null);
      } catch (NoFit cause) {
        throw weigher.refusal(cause);
      }
    }
    double[] chosen = keep == null ? weights.fit().weights() : weights.fit().sparse(keep);
    Weighing weighing = weights.stored(chosen, dataset.cycles());
    return datasets.change(
        ref,
        open -> {
          new Weighings(open.store(), open.dataset()).save(weighing, action);
          return new Weighed(
              weighing.weights().size(), weighing.time(), weights.fit().misfit(chosen));
        });
  }

  private static TimeSeries series(OpenDataset open, Path file) {
    List<String> names = open.dataset().layout().observables();
    if (names.isEmpty()) {
      throw new NoFit(
          "its cycles have no observable to match with the trajectory. Import some columns as"
              + " `means`, or observe some formulas.");
    }
    TimeSeries series = TimeSeries.read(file, names, open.reporter());
    open.note("the features are " + String.join(", ", series.columns()) + ".");
    return series;
  }

  /** The one observable that a request names, with its formula. */
  static Map.Entry<String, Formula> observable(OpenDataset open, String request) {
    Observed system = open.as(Observed.class).orElse(null);
    Map<String, String> chosen = system == null ? Map.of() : open.chosen(List.of(request));
    if (system == null || chosen.containsValue("")) {
      throw InputException.of(
          "this needs the orbits of %s and a formula along them, which a table does not have.",
          open.name());
    }
    return Map.entry(
        chosen.keySet().iterator().next(), Observables.of(chosen, system).formulas().get(0));
  }

  /** Refuses lags that no system has, before a search is spent on them. */
  public static void check(List<Double> lags) {
    if (lags.isEmpty()
        || lags.size() > MOST_LAGS
        || !lags.stream().allMatch(lag -> lag >= 0 && Double.isFinite(lag))) {
      throw InputException.of("`lags` must be from 1 to %s numbers, and none negative.", MOST_LAGS);
    }
  }

  public List<Covariance> correlate(String request, List<Double> lags, Bounds cutoff) {
    try (OpenDataset open = datasets.open(ref, cutoff)) {
      Map.Entry<String, Formula> observable = observable(open, request);
      Weigher weigher = new Weigher(open, threads);
      Iterated system = weigher.system().orElse(null);
      if (system != null && !system.continuous() && lags.stream().anyMatch(lag -> lag % 1 != 0)) {
        throw InputException.of(
            "%s goes in steps, so its `lags` must be whole numbers.", open.name());
      }
      try {
        SystemWeights weights = weigher.ofSystem(cutoff, List.of(observable.getValue()));
        requireEvenSteps(open, weights.cycles());
        List<Uncertain> values =
            Workers.call(threads, () -> Correlation.of(weights, observable.getValue(), lags));
        if (values.stream().anyMatch(value -> Double.isNaN(value.value()))) {
          open.note(
              "its cycles are too short for the greater lags, which are empty. Longer cycles reach"
                  + " further.");
        }
        return IntStream.range(0, lags.size())
            .mapToObj(
                i -> new Covariance(observable.getKey(), lags.get(i), values.get(i), Set.of()))
            .toList();
      } catch (NoFit cause) {
        throw weigher.refusal(cause);
      }
    }
  }

  /**
   * Trajectories that are stepped by the clock pass over some returns, so they cannot be set beside
   * a cycle's.
   */
  private static void requireEvenSteps(OpenDataset open, Collection<Cycle> cycles) {
    boolean byReturns =
        open.as(Iterated.class).filter(Iterated::continuous).isPresent()
            || open.as(Billiard.class).isPresent();
    if (!byReturns && cycles.stream().anyMatch(cycle -> Fit.time(cycle) != cycle.period())) {
      throw InputException.of(
          "the returns of %s take times of their own, and its trajectories are not kept return by"
              + " return.",
          open.name());
    }
  }

  /** For a trajectory of this many steps, or this time; if that is null, a usual one. */
  public List<Shadow> shadow(@Nullable Double time, long seed, Bounds cutoff) {
    try (OpenDataset open = datasets.open(ref, cutoff)) {
      Iterated system =
          open.as(Iterated.class)
              .filter(each -> each.closed() && each.as(Semiclassical.class).isEmpty())
              .orElse(null);
      if (system == null) {
        throw InputException.of(
            "only an attractor or a closed billiard has a long trajectory to shadow, and %s is"
                + " neither.",
            open.name());
      }
      List<Map.Entry<Long, Cycle>> cycles =
          List.copyOf(Weigher.leastUnstable(open, cutoff).entrySet());
      List<Cycle> orbits = cycles.stream().map(Map.Entry::getValue).toList();
      requireEvenSteps(open, orbits);
      Sampler sampler = new Sampler(system, threads, open.reporter());
      double step = system.continuous() ? sampler.spacing() : 1;
      double turn = system.continuous() ? sampler.turn() : 1;
      double places = Math.ceil(Objects.requireNonNullElse(time, USUAL_TURNS * turn) / step);
      if (!(places >= 1 && places <= MOST_PLACES)) {
        throw InputException.of(
            "`time` must be positive, and for %s at most %s.",
            open.name(), Numbers.rounded(MOST_PLACES * step, 2));
      }
      double even = time == null || !system.continuous() ? step : time / places;
      Track track =
          sampler.tracks(1, (int) places, even, seed).stream()
              .findFirst()
              .orElseThrow(
                  () ->
                      InputException.of(
                          "the trajectory of %s escapes, as its chaos is a transient.",
                          open.name()));
      Shadowing shadowing = new Shadowing(system, track, system.places(step).apply(orbits));
      DoubleUnaryOperator moment = place -> Double.parseDouble(Numbers.rounded(place * even, 9));
      List<Shadow> shadows =
          Workers.call(threads, () -> shadowing.stretches((int) Math.max(1, turn / step / 8)))
              .stream()
              .map(
                  stretch ->
                      new Shadow(
                          moment.applyAsDouble(stretch.from()),
                          moment.applyAsDouble(stretch.to()),
                          cycles.get(stretch.cycle()).getKey(),
                          orbits.get(stretch.cycle()),
                          Double.parseDouble(Numbers.rounded(stretch.distance(), 3))))
              .toList();
      if (shadows.isEmpty()) {
        open.note(
            "the trajectory follows none of its cycles once round. Find more of them, or give it"
                + " longer.");
      }
      return shadows;
    }
  }
}
