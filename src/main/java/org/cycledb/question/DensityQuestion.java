package org.cycledb.question;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.dataset.Averages;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Caveat;
import org.cycledb.fit.Bins;
import org.cycledb.fit.Density;
import org.cycledb.fit.NoFit;
import org.cycledb.fit.SystemWeights;
import org.cycledb.formula.Formula;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Sampler;
import org.cycledb.simulation.Track;
import org.cycledb.support.Workers;
import org.cycledb.system.Iterated;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** The density of a formula: by the expansion or by weights, whichever has the narrower bars. */
public record DensityQuestion(EstimateQuestion estimate, String request, int count) {
  private static final int MOST_BINS = 1000;

  /** Its range is that of the least unstable cycles and of so many tracks, of so many samples. */
  private static final int TRACKS = 32;

  private static final int SAMPLES = 8000;
  private static final int FLOW_SAMPLES = 3000;
  private static final long SEED = 2000;

  /**
   * An expansion whose bars add up to less than this share of the whole is sharper than weights
   * could be.
   */
  private static final double SHARP = 0.01;

  /** So many bins are enough to show each other's errors. */
  private static final int POOL = 16;

  /** Refuses a number of bins that is out of range, before a search is spent on it. */
  public static void check(int count) {
    if (count < 1 || count > MOST_BINS) {
      throw InputException.of("`bins` is %s, but must be from 1 to %s.", count, MOST_BINS);
    }
  }

  /** The share of the visits in each bin, by one method. */
  private record Histogram(List<Uncertain> shares, @Nullable Method method, Set<Caveat> caveats) {
    double width() {
      double width = shares.stream().mapToDouble(Uncertain::error).sum();
      return Double.isNaN(width) ? Double.POSITIVE_INFINITY : width;
    }
  }

  public List<Density> ask(Datasets datasets, DatasetRef ref, int threads) {
    Bounds cutoff =
        estimate.cutoffs().isEmpty() ? Bounds.NONE : Bounds.enclosing(estimate.cutoffs());
    try (OpenDataset open = datasets.open(ref, cutoff)) {
      Map.Entry<String, Formula> observable = WeightQuestions.observable(open, request);
      Iterated system = open.as(Iterated.class).orElseThrow();
      Weigher weigher = new Weigher(open, threads);
      Sampler sampler = new Sampler(system, threads, open.reporter());
      boolean attracts =
          weigher.system().isPresent() && !Boolean.FALSE.equals(estimate.conserved());
      List<Track> tracks =
          attracts
              ? sampler.tracks(
                  TRACKS, system.continuous() ? FLOW_SAMPLES : SAMPLES, sampler.interval(), SEED)
              : List.of();
      Function<List<Cycle>, List<List<double[]>>> places = system.places(sampler.spacing());
      List<Cycle> some = List.copyOf(Weigher.leastUnstable(open, cutoff).values());
      Bins bins =
          Bins.over(
              observable.getValue(),
              Stream.concat(
                  places.apply(some).stream().flatMap(List::stream),
                  tracks.stream().flatMap(track -> track.places().stream())),
              count);
      List<String> notes = new ArrayList<>();
      Histogram best = expanded(open, cutoff, bins, places, tracks, notes, threads);
      if (attracts && estimate.fitted() && best.width() > SHARP) {
        try {
          SystemWeights weights = weigher.ofSystem(cutoff, List.of(observable.getValue()));
          Histogram fitted =
              new Histogram(
                  Workers.call(threads, () -> bins.fitted(weights, tracks)),
                  Method.LEAST_SQUARES,
                  Set.of());
          best = fitted.width() < best.width() ? fitted : best;
        } catch (NoFit cause) {
          notes.add("no weights can be fitted: " + cause.getMessage());
        }
      }
      if (best.method != Method.LEAST_SQUARES) {
        estimate.require(open).forEach(open.reporter()::note);
        notes.forEach(open::note);
      }
      return rows(observable.getKey(), bins, best);
    }
  }

  private Histogram expanded(
      OpenDataset open,
      Bounds cutoff,
      Bins bins,
      Function<List<Cycle>, List<List<double[]>>> places,
      List<Track> tracks,
      List<String> notes,
      int threads) {
    estimate.require(open);
    // The rules of a resummation need each bin as a formula too.
    String text = open.chosen(List.of(request)).values().iterator().next();
    Map<String, String> formulas = new LinkedHashMap<>();
    for (int bin = 0; bin < count; bin++) {
      formulas.put(
          "bin" + bin,
          String.format(
              "(%s - %s)/2",
              bin == 0 ? "1" : "sign(" + text + " - (" + bins.edge(bin) + "))",
              bin == count - 1 ? "(-1)" : "sign(" + text + " - (" + bins.edge(bin + 1) + "))"));
    }
    boolean flow = open.as(Iterated.class).filter(Iterated::continuous).isPresent();
    Function<List<Cycle>, List<Optional<double[]>>> summer =
        cycles -> {
          List<List<double[]>> all = places.apply(cycles);
          return IntStream.range(0, all.size())
              .mapToObj(
                  p ->
                      Optional.of(all.get(p))
                          .filter(own -> !own.isEmpty())
                          .map(
                              own ->
                                  MathArrays.scale(
                                      flow ? cycles.get(p).duration() : cycles.get(p).period(),
                                      bins.shares(own, flow))))
              .toList();
        };
    List<Quantity> means = formulas.keySet().stream().map(Quantity::mean).toList();
    Limits limits =
        estimate
            .byCycles(
                open,
                new Averages(open, formulas, summer, threads),
                count < POOL ? Set.copyOf(means) : Set.of(),
                cutoff,
                notes::add)
            .limits();
    List<Uncertain> rates = means.stream().map(limits::get).toList();
    if (rates.stream().anyMatch(rate -> Double.isNaN(rate.value()))) {
      notes.removeIf(note -> note.contains("mean_bin"));
      notes.add(
          "no expansion converges for its density, so the cells are empty. Find more cycles.");
      return new Histogram(Collections.nCopies(count, Uncertain.NONE), null, limits.caveats());
    }
    List<Uncertain> shares = pooled(Bins.shares(rates));
    return new Histogram(
        tracks.isEmpty() ? shares : reaching(shares, bins.sampled(tracks)),
        limits.method(),
        limits.caveats());
  }

  /**
   * The errors of bins are like those of counts, so one bar that is far below the others is so by
   * chance.
   */
  private static List<Uncertain> pooled(List<Uncertain> shares) {
    double usual =
        shares.stream().mapToDouble(Uncertain::error).sum()
            / shares.stream().mapToDouble(share -> Math.sqrt(share.value())).sum();
    return shares.stream()
        .map(
            share ->
                Uncertain.of(
                    share.value(), Math.max(share.error(), usual * Math.sqrt(share.value()) / 2)))
        .toList();
  }

  /** If trajectories contradict any bin, no bar is to be trusted that does not reach to theirs. */
  private static List<Uncertain> reaching(List<Uncertain> shares, List<Uncertain> sampled) {
    IntToDoubleFunction apart = i -> Math.abs(shares.get(i).value() - sampled.get(i).value());
    boolean contradicted =
        IntStream.range(0, shares.size())
            .anyMatch(
                i ->
                    apart.applyAsDouble(i)
                        > shares.get(i).error() + 1.5 * sampled.get(i).error() + 1e-5);
    return !contradicted
        ? shares
        : IntStream.range(0, shares.size())
            .mapToObj(
                i ->
                    Uncertain.of(
                        shares.get(i).value(),
                        Math.max(
                            shares.get(i).error(),
                            apart.applyAsDouble(i) + sampled.get(i).error())))
            .toList();
  }

  private List<Density> rows(String name, Bins bins, Histogram histogram) {
    double width = (bins.high() - bins.low()) / count;
    return IntStream.range(0, count)
        .mapToObj(
            bin -> {
              Uncertain share = histogram.shares.get(bin);
              return new Density(
                  name,
                  bins.edge(bin),
                  bins.edge(bin + 1),
                  Uncertain.of(share.value() / width, share.error() / width),
                  histogram.method,
                  histogram.caveats);
            })
        .toList();
  }
}
