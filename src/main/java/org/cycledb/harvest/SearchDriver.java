package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Shards;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.expansion.Expander;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.StoredIndex;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.support.Workers;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Searchable;
import org.jspecify.annotations.Nullable;

/**
 * Runs the search of any {@link Searchable} system. It keeps the cycles that are new and saves them
 * every few seconds, so a search that is killed loses little, and adds the rest when run again.
 */
public final class SearchDriver implements SearchSink {
  /**
   * Cycles are saved when this many wait, or after this long, since each save opens the database.
   */
  private static final int MOST_WAITING = 4000;

  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final int MOST_NOTED = 10;

  /** A search that has found nothing new when its time is up gets so many seconds more. */
  private static final double GRACE = 1;

  /** How far to search for a question that names no bounds. */
  private static final Bounds USUAL_BOUNDS = Bounds.ofStability(1e4);

  private final Datasets datasets;
  private Searchable system;
  private final Goal goal;
  private final Shards shards;
  private final List<Cycle> stored = new ArrayList<>();
  private final List<Excluded> excluded = new ArrayList<>();
  private final List<Orbit> waiting = new ArrayList<>();

  /** Null until there is a cycle, whose points show the sizes of the coordinates. */
  private @Nullable StoredIndex known;

  private Dataset dataset;
  private long added;
  private int threads;
  private final Action action;
  private final long started = System.nanoTime();
  private long savedAt = started;
  private double timeLimit = Double.POSITIVE_INFINITY;
  private boolean continued;

  /** The bounds within which an unfinished search is whole; null if there are none. */
  private @Nullable Bounds reached;

  /** Whether it has found a cycle that is new. */
  private volatile boolean gained;

  private final boolean fresh;

  /** Whether a question waits for its cycles. */
  private boolean needed;

  private SearchDriver(
      Datasets datasets, Datasets.Destination destination, Searchable system, Goal goal) {
    this.datasets = datasets;
    this.system = system;
    this.goal = goal;
    shards = destination.shards();
    fresh = destination.stored().isEmpty();
    action = Action.of("search", goal.describe());
    dataset =
        destination
            .stored()
            .orElse(new Dataset(system.identity(), system.layout(), 0, Coverage.NONE));
  }

  /** The search of a system; an {@link InputException} if there can be none for this goal. */
  public static SearchDriver plan(Datasets datasets, DatasetRef ref, Goal goal) {
    Datasets.Destination destination = datasets.destination(ref);
    DynamicalSystem named = destination.system().orElse(null);
    Searchable system = named == null ? null : named.as(Searchable.class).orElse(null);
    if (system == null) {
      throw new InputException(
              "search takes a flow, driven-gas, or a map given by 'variables' and 'map' in a file,"
                  + " and "
                  + Text.quote(ref.datasetName())
                  + " is not one.")
          .withRemedy(
              named == null ? null : Datasets.filling(named, Bounds.ofPeriod(goal.maxPeriod())));
    }
    destination.shards().requireSameCount(goal.shard(), ref);
    return new SearchDriver(datasets, destination, system, system.complete(goal));
  }

  /** The search that questions at some cutoffs need. */
  static SearchDriver plan(Datasets datasets, DatasetRef ref, List<Bounds> cutoffs) {
    Bounds bounds = cutoffs.equals(List.of(Bounds.NONE)) ? USUAL_BOUNDS : Bounds.enclosing(cutoffs);
    bounds.requireBounded();
    SearchDriver search =
        plan(
            datasets,
            ref,
            new Goal(
                bounds.maxPeriod(),
                Double.POSITIVE_INFINITY,
                bounds.maxStability(),
                0,
                1,
                Shard.WHOLE));
    search.needed = true;
    return search;
  }

  /** Whether an earlier search went as far. */
  boolean isDone() {
    Metadata.Searched wanted = reach(false);
    return shards.missing().isEmpty()
        && shards.metadata().searches().stream().anyMatch(search -> search.reaches(wanted));
  }

  /**
   * Searches on this many threads, and stores what is new.
   *
   * @param seconds its time limit
   * @param from a dataset whose cycles are continued first; null for none
   */
  public SearchResult search(int cores, double seconds, @Nullable DatasetRef from) {
    threads = cores;
    datasets.reporter().progress(task(), 0);
    timeLimit = seconds;
    Continuation continuation =
        from == null ? null : datasets.ask(from, open -> new Continuation(open, system, goal));
    if (fresh) {
      system =
          continuation == null
              ? Workers.call(threads, () -> system.prepared(this::note))
              : continuation.withSameChoices(system);
      dataset = new Dataset(system.identity(), system.layout(), 0, Coverage.NONE);
    }
    if (dataset.cycles() > 0) {
      resume();
    }
    try {
      return finish(
          Workers.call(
              threads,
              () ->
                  continuation == null
                      ? system.search(goal, this)
                      : continueAndSearch(continuation)));
    } finally {
      datasets.reporter().progress(task(), 1);
    }
  }

  private Outcome continueAndSearch(Continuation continuation) {
    continuation.carry(system, this);
    continued = !stored.isEmpty();
    try {
      return late() ? Outcome.late(0) : system.search(goal, this);
    } catch (InputException noAttractor) {
      if (!continued) {
        throw noAttractor;
      }
      note(
          "only the continued cycles are stored, and they lie on no attractor, so set `conserved`"
              + " to false for their averages: "
              + noAttractor.getMessage());
      if (system.closed()) {
        // Where the trajectory went counts as a sink, so that no estimate takes these cycles for an
        // attractor's.
        excluded.add(
            Excluded.of(true, "", 0, new double[system.layout().translations()], new double[0]));
      }
      return new Outcome(0, List.of(), true, false, "");
    }
  }

  @Override
  public boolean continued() {
    return continued;
  }

  @Override
  public void reached(Bounds bounds) {
    if (goal.shard().equals(Shard.WHOLE)) {
      // Two digits, rounded down.
      double unit = Math.pow(10, Math.floor(Math.log10(bounds.maxStability())) - 1);
      double stability =
          bounds.limitsStability()
              ? Math.min(
                  goal.maxStability(),
                  Double.parseDouble(
                      Numbers.rounded(Math.floor(bounds.maxStability() / unit) * unit, 2)))
              : goal.maxStability();
      if (stability > 1 && (reached == null || stability >= reached.maxStability())) {
        reached = new Bounds(stability, Math.min(goal.maxPeriod(), bounds.maxPeriod()));
      }
    }
  }

  @Override
  public double elapsed() {
    return (double) (System.nanoTime() - started) / 1e9 / (timeLimit + (gained ? 0 : GRACE));
  }

  private void resume() {
    if (dataset.layout().translations() != system.layout().translations()) {
      dataset = datasets.change(dataset, this::solveAgain);
    }
    try (OpenDataset open = datasets.open(dataset)) {
      open.cycles().forEach(Bounds.NONE, stored::add);
    }
  }

  private StoredIndex known(List<double[]> near) {
    if (known == null) {
      known = new StoredIndex(system.dynamics(near).space());
      stored.forEach(known::add);
    }
    return known;
  }

  /** Replaces the cycles that the first release stored without their windings, each by one. */
  private Dataset solveAgain(OpenDataset old) {
    DatasetWriter writer =
        old.store()
            .fresh(
                old.dataset().identity(),
                system.layout(),
                List.copyOf(Formulas.of(system).values()))
            .recording(action);
    List<Orbit> orbits = new ArrayList<>();
    old.cycles().forEach(Bounds.NONE, cycle -> system.solve(cycle).ifPresent(orbits::add));
    StoredIndex solved = new StoredIndex(system.dynamics(List.of()).space());
    orbits.removeIf(orbit -> orbit.points().isEmpty() || solved.admit(orbit) == null);
    orbits.forEach(orbit -> writer.add(orbit.cycle()));
    writer.commit(Coverage.NONE, old.metadata());
    added = writer.added() - old.dataset().cycles();
    return writer.dataset();
  }

  @Override
  public List<Cycle> stored() {
    return stored;
  }

  @Override
  public @Nullable Cycle accept(Cycle cycle, List<double[]> points) {
    Cycle admitted = known(points).admit(new Orbit(cycle, List.of(), points));
    if (admitted != null) {
      waiting.add(new Orbit(admitted, List.of(), points));
      stored.add(admitted);
      gained = true;
    }
    return admitted;
  }

  @Override
  public void exclude(Excluded cycle) {
    if (excluded.stream().limit(MOST_NOTED).anyMatch(cycle::sameCycle)) {
      return;
    }
    excluded.add(cycle);
    if (excluded.size() <= MOST_NOTED) {
      String point =
          cycle.point().stream().map(x -> Numbers.rounded(x, 8)).collect(Collectors.joining(", "));
      note(
          String.format(
              "%s has a %s %s%s through (%s). It is not stored, and no expansion uses it. %s",
              dataset.datasetName(),
              cycle.stable() ? "stable" : "marginal",
              cycle.period() == 0 ? "orbit" : "cycle of period " + cycle.period(),
              cycle.symbols().isEmpty()
                  ? ""
                  : ", " + Text.quote(Text.abbreviate(cycle.symbols())) + ",",
              point,
              cycle.stable()
                  ? "Trajectories that reach it have its averages."
                  : "It may be one of a family, or the centre of an island."));
    }
  }

  @Override
  public void progress(double fraction) {
    if (waiting.size() >= MOST_WAITING
        || (!waiting.isEmpty() && System.nanoTime() - savedAt > PATIENCE_NANOS)) {
      save(learnt(false, false));
    }
    datasets.reporter().progress(task(), Math.min(0.99, fraction));
  }

  @Override
  public void note(String message) {
    datasets.reporter().note(message);
  }

  private String task() {
    return "searching " + dataset.datasetName();
  }

  private Metadata.Searched reach(boolean doubtful) {
    return new Metadata.Searched(
        goal.maxPeriod(), goal.maxDuration(), goal.maxStability(), goal.ownSteps(), doubtful);
  }

  private Metadata learnt(boolean finished, boolean doubtful) {
    if (!finished && reached != null) {
      // It is a whole search to a lower bound.
      Metadata.Searched part =
          new Metadata.Searched(
              reached.maxPeriod(), goal.maxDuration(), reached.maxStability(), 0, doubtful);
      return new Metadata(excluded, List.of(part), List.of());
    }
    return Metadata.of(excluded).union(shards.afterSearch(reach(doubtful), goal.shard(), finished));
  }

  private void save(Metadata learnt) {
    dataset =
        datasets.write(
            store ->
                commit(
                    Appender.of(system, threads)
                        .open(store, dataset.identity(), false, datasets.reporter())
                        .recording(action),
                    learnt));
    waiting.clear();
    savedAt = System.nanoTime();
  }

  private Dataset commit(DatasetWriter writer, Metadata learnt) {
    if (writer.dataset().cycles() < dataset.cycles()) {
      throw InputException.of(
          "another command removed cycles of %s during the search. Run it again.",
          Text.quote(dataset.datasetName()));
    }
    if (writer.dataset().cycles() > dataset.cycles()) {
      // Another search has saved meanwhile.
      stored.clear();
      writer.reader().forEach(Bounds.NONE, stored::add);
      known = null;
      List<Orbit> unsaved = List.copyOf(waiting);
      waiting.clear();
      unsaved.forEach(orbit -> accept(orbit.cycle(), orbit.points()));
    }
    waiting.stream()
        .map(Orbit::cycle)
        .sorted(Comparator.comparingDouble(Cycle::logStability))
        .forEach(writer::add);
    writer.commit(Coverage.NONE, learnt.named(system.shortName()));
    added += writer.added();
    return writer.dataset();
  }

  private SearchResult finish(Outcome outcome) {
    boolean bySteps = goal.steps() > 0;
    if (outcome.cutShort()) {
      note(
          "the time ran out"
              + (reached == null
                      || shards.metadata().searches().stream()
                          .anyMatch(
                              earlier -> earlier.reaches(learnt(false, false).searches().get(0)))
                  ? ""
                  : " at " + reached.describe())
              + ". Another search goes on from the cycles that are stored.");
    }
    Metadata learnt = learnt(!outcome.cutShort(), outcome.doubtful());
    boolean exists = datasets.find(dataset.datasetName()).isPresent();
    if (waiting.isEmpty() && !exists && goal.shard().equals(Shard.WHOLE)) {
      if (outcome.cutShort()) {
        throw InputException.of(
            "the search found no cycle of %s in time. Raise `timeLimit`.", dataset.datasetName());
      }
      String refusal =
          String.format(
              "the search found no unstable cycle of %s with %s. %s",
              dataset.datasetName(), goal.bounds(), outcome.obstacle());
      if (!bySteps || needed || excluded.isEmpty()) {
        throw new InputException(refusal);
      }
      note(refusal);
    } else if (!waiting.isEmpty()
        || !exists
        || !datasets.ask(dataset, open -> open.knows(Coverage.NONE, learnt))) {
      save(learnt);
    }
    double zeta = outcome.firstMet().isEmpty() ? Double.NaN : conservationSum();
    if (!bySteps || !outcome.firstMet().isEmpty()) {
      String sum = " Its flow conservation sum is " + Numbers.rounded(zeta, 3);
      String evidence =
          bySteps ? sum + "; what keeps that from 0 is missing or longer cycles." : "";
      note("a search never proves " + dataset.datasetName() + " complete." + evidence);
    }
    return new SearchResult(
        new Harvest(dataset, Math.max(0, added)), goal.steps(), outcome, excluded.size(), zeta);
  }

  private double conservationSum() {
    Bounds bounds = new Bounds(goal.maxStability(), goal.maxPeriod());
    return Expander.conservationSum(
        datasets.ask(dataset, open -> open.cycles().columns(bounds)), bounds);
  }
}
