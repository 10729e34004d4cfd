package org.cycledb.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.dataset.OrbitObserver;
import org.cycledb.store.Integrity;
import org.cycledb.store.Store;
import org.cycledb.store.Weighings;
import org.cycledb.support.Numbers;
import org.cycledb.support.Workers;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Observed;
import org.cycledb.system.Symbolic;
import org.jspecify.annotations.Nullable;

/** One pass over a dataset's rows, and every check that it feeds. */
public final class Audit {
  private static final int SAMPLE = 200;

  /** Past this many cycles, finding them all again is left to a thorough audit. */
  private static final double QUICK_RECOUNT = 200_000;

  private final OpenDataset open;
  private final Dataset dataset;
  private final @Nullable DynamicalSystem system;
  private final Faults words = new Faults("words");
  private final LongStream.Builder fingerprints = LongStream.builder();
  private final Map<Integer, Long> byPeriod = new HashMap<>();
  private final List<Cycle> sample = new ArrayList<>();
  private final PointIndex points = new PointIndex();

  /** For each of the coverage's bounds, how many stored cycles lie within it. */
  private final long[] covered;

  private long seen;
  private long spelled;

  public Audit(OpenDataset open) {
    this.open = open;
    dataset = open.dataset();
    system = open.system().orElse(null);
    covered = new long[dataset.coverage().bounds().size()];
  }

  /** What is wrong with the database's history of migrations, if anything is. */
  public static Optional<Finding> schema(Store store) {
    Faults faults = new Faults("schema");
    store.schemaFaults().forEach(faults);
    return Optional.of(faults.finding(""))
        .filter(finding -> finding.status() == Finding.Status.DAMAGED);
  }

  /** Runs the checks. A thorough audit finds every cycle again, however many there are. */
  public List<Finding> check(boolean thorough, int threads) {

    Faults blocks = new Faults("blocks");
    new Integrity(open.store(), dataset).scan(this::inspect, blocks);
    progress(1);
    Finding rows =
        blocks.finding(seen + " rows are as they were written, and match their packed copies");
    List<Finding> findings =
        new ArrayList<>(List.of(rows, duplicates(), necklaces(), solveAgain()));
    findings.add(Workers.call(threads, () -> recount(thorough)));
    open.as(FlowSystem.class)
        .map(FlowSystem::secondSolver)
        .map(this::integrateAgain)
        .ifPresent(findings::add);
    open.as(Observed.class).flatMap(known -> observeAgain(known, threads)).ifPresent(findings::add);
    weights().ifPresent(findings::add);
    return findings;
  }

  private Optional<Finding> weights() {
    Weighings stored = new Weighings(open.store(), dataset);
    boolean stale =
        stored.load().filter(weighing -> weighing.cycles() != dataset.cycles()).isPresent();
    Faults faults = new Faults("weights");
    return stored
        .faults()
        .map(
            found -> {
              found.forEach(fault -> faults.accept(fault + ". Weigh it again"));
              return stale
                  ? faults.skipped("cycles were added, so they are stale. Weigh it again")
                  : faults.finding("each belongs to a stored cycle, and is as it was fitted");
            });
  }

  /** Makes the blocks again from the rows, in a store that is open for writing. */
  public Dataset rebuild(int threads) {
    boolean miscounted =
        check(false, threads).stream()
            .anyMatch(
                finding ->
                    finding.status() == Finding.Status.DAMAGED
                        && !List.of("blocks", "weights").contains(finding.check()));
    new Integrity(open.store(), dataset).rebuild(dataset.identity().isTable(), miscounted);
    new Weighings(open.store(), dataset).renumber();
    return open.store().find(open.name()).orElseThrow();
  }

  private void progress(double fraction) {
    open.reporter().progress("checking " + open.name(), fraction);
  }

  private void inspect(Cycle cycle) {
    if (seen % 4096 == 0) {
      progress(Math.min(0.99, seen / (dataset.cycles() + 1.0)));
    }
    if (seen++ % (dataset.cycles() / SAMPLE + 1) == 0) {
      sample.add(cycle);
    }
    byPeriod.merge(cycle.period(), 1L, Long::sum);
    for (int i = 0; i < covered.length; i++) {
      covered[i] +=
          dataset.coverage().bounds().get(i).admits(cycle.period(), cycle.logStability()) ? 1 : 0;
    }
    if (Double.isFinite(cycle.stability())
        && Math.abs(Math.log(Math.abs(cycle.stability())) - cycle.logStability())
            > 1e-9 * (1 + cycle.logStability())) {
      words.accept(cycle + " has a stability and a log_stability that disagree");
    }
    Symbols symbols = cycle.symbols();
    if (symbols != null) {
      inspectWord(cycle, symbols);
    } else if (system != null && cycle.point().length > 0) {
      if (points.contains(cycle.period(), cycle.point())) {
        words.accept(cycle + " is stored twice");
      }
      points.add(cycle.period(), cycle.point());
    }
  }

  private void inspectWord(Cycle cycle, Symbols symbols) {
    spelled++;
    fingerprints.add(symbols.fingerprint());
    String word = symbols.toString();
    // One symbol of a table may have several letters.
    if (cycle.period() == 1 && dataset.identity().isTable()) {
      return;
    }
    if (Words.length(word) != cycle.period()) {
      words.accept(cycle + " has period " + cycle.period());
    } else if (!Words.root(word).equals(word)) {
      words.accept(cycle + " is a repeat");
    } else if (Words.leastShift(word) != 0) {
      words.accept(cycle + " is not in its least rotation");
    }
  }

  private Finding duplicates() {
    long[] sorted = fingerprints.build().toArray();
    Arrays.sort(sorted);
    long copies = IntStream.range(1, sorted.length).filter(i -> sorted[i] == sorted[i - 1]).count();
    if (copies > 0) {
      words.accept(copies + " rows duplicate the symbols of another");
    }
    return words.finding(
        spelled > 0
            ? "no duplicate, repeat or rotation among " + spelled + " words"
            : system != null
                ? "no two cycles share a point"
                : "the stabilities agree; without symbols, duplicates cannot be told");
  }

  private Finding necklaces() {
    Faults faults = new Faults("necklaces");
    int complete = dataset.coverage().completePeriod().orElse(0);
    Symbolic symbolic = open.as(Symbolic.class).orElse(null);
    if (symbolic == null || symbolic.fullAlphabet().length() < 2 || complete == 0) {
      return faults.skipped("it takes a full alphabet and a harvest by period alone");
    }
    for (int period = 1; period <= Math.min(complete, 60); period++) {
      double expected = symbolic.primeCycles(period);
      long stored = byPeriod.getOrDefault(period, 0L);
      if ((double) stored != expected) {
        faults.accept(
            "period " + period + " has " + stored + " cycles, not " + Numbers.format(expected));
      }
    }
    return faults.finding(
        "the counts to period " + complete + " are those of the necklace formula");
  }

  private Finding solveAgain() {
    Faults faults = new Faults("solutions");
    if (system == null) {
      return faults.skipped("the dataset has no stored system");
    }
    for (Cycle cycle : sample) {
      Cycle again = system.solve(cycle).map(Orbit::cycle).orElse(null);
      if (again == null) {
        faults.accept(cycle + " is no cycle of the system");
      } else if (differ(cycle.logStability(), again.logStability())
          || differ(cycle.duration(), again.duration())
          || (dataset.layout().translations() > 0
              && differ(cycle.translation(), again.translation()))
          || cycle.stability() * again.stability() < 0) {
        faults.accept(cycle + " has other numbers when solved again");
      }
    }
    return faults.finding(
        sample.size() + " cycles, evenly spread, solve again to the stored numbers");
  }

  /** Empty if no stored observable has a formula. */
  private Optional<Finding> observeAgain(Observed known, int threads) {
    Map<String, String> formulas = new LinkedHashMap<>(open.formulas());
    formulas.values().removeIf(String::isEmpty);
    if (formulas.isEmpty()) {
      return Optional.empty();
    }
    Faults faults = new Faults("observables");
    try {
      double[] again = new OrbitObserver(Map.of(), formulas, known, threads).sums(sample);
      List<String> names = List.copyOf(formulas.keySet());
      for (int column = 0; column < names.size(); column++) {
        compareSums(names.get(column), again, column, names.size(), faults);
      }
    } catch (InputException fault) {
      return Optional.of(faults.skipped(String.valueOf(fault.getMessage())));
    }
    return Optional.of(
        faults.finding(
            sample.size()
                + " cycles give the stored sums of "
                + String.join(", ", formulas.keySet())
                + " again"));
  }

  /** A sum may cancel to nothing, so it is judged beside the mean size of the sample's. */
  private void compareSums(String name, double[] again, int column, int columns, Faults faults) {
    int stored = dataset.layout().indexOf(name);
    double scale =
        IntStream.range(0, sample.size())
            .mapToDouble(i -> Math.abs(again[i * columns + column]))
            .average()
            .orElse(0);
    for (int i = 0; i < sample.size(); i++) {
      double[] sums = sample.get(i).observables();
      double sum = again[i * columns + column];
      if (stored >= sums.length
          || !(Math.abs(sums[stored] - sum) <= 1e-6 * (scale + Math.abs(sum)) + 1e-12)) {
        faults.accept(sample.get(i) + " has another sum of " + name + " when it is observed again");
      }
    }
  }

  /** Another integrator is less exact, so it is held to the least unstable cycles. */
  private Finding integrateAgain(Function<Cycle, Optional<Orbit>> solver) {
    Faults faults = new Faults("integrators");
    List<Cycle> chosen =
        sample.stream().sorted(Comparator.comparingDouble(Cycle::logStability)).limit(5).toList();
    for (Cycle cycle : chosen) {
      Cycle again = solver.apply(cycle).map(Orbit::cycle).orElse(null);
      if (again == null
          || differ(cycle.duration(), again.duration())
          || differ(cycle.logStability() / 100, again.logStability() / 100)) {
        faults.accept(cycle + " has other numbers by the Runge–Kutta method");
      }
    }
    return faults.finding(
        chosen.size() + " cycles have the same numbers by the Runge–Kutta method");
  }

  private static boolean differ(double stored, double solved) {
    return Double.isNaN(stored) != Double.isNaN(solved)
        || Math.abs(stored - solved) > 1e-9 * (1 + Math.abs(solved));
  }

  private Finding recount(boolean thorough) {
    Faults faults = new Faults("coverage");
    CycleFinder finder = open.as(CycleFinder.class).orElse(null);
    if (finder == null || covered.length == 0) {
      return faults.skipped("the dataset has no proven coverage");
    }
    boolean all = true;
    for (int i = 0; i < covered.length; i++) {
      Bounds bounds = dataset.coverage().bounds().get(i);
      double estimate = estimate(finder, bounds);
      if (estimate > 1000.0 * (covered[i] + 100)) {
        faults.accept(
            String.format(
                "%s holds about %s cycles, but %s are stored",
                Coverage.of(bounds), Numbers.rounded(estimate, 2), covered[i]));
      } else if (thorough || estimate <= QUICK_RECOUNT) {
        AtomicLong found = new AtomicLong();
        finder.find(
            bounds,
            cycle -> found.addAndGet(bounds.admits(cycle.period(), cycle.logStability()) ? 1 : 0));
        if (found.get() != covered[i]) {
          faults.accept(
              String.format(
                  "%s holds %s cycles, but %s are stored", Coverage.of(bounds), found, covered[i]));
        }
      } else {
        all = false;
      }
    }
    Finding finding = faults.finding("finding the cycles again gives the stored counts");
    return all || finding.status() == Finding.Status.DAMAGED
        ? finding
        : faults.skipped("to find this many cycles again, add `thorough`");
  }

  /** No harvest can have earned bounds that the finder refuses. */
  private static double estimate(CycleFinder finder, Bounds bounds) {
    try {
      return finder.estimateCycles(bounds);
    } catch (InputException e) {
      return Double.POSITIVE_INFINITY;
    }
  }
}
