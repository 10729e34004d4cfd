package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cycledb.collection.PointIndex;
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
import org.cycledb.cycle.Symbols;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.expansion.Expander;
import org.cycledb.store.Action;
import org.cycledb.store.DatasetWriter;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.support.Workers;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Searchable;
import org.cycledb.system.Semiclassical;
import org.jspecify.annotations.Nullable;

/**
 * Runs the search of any {@link Searchable} system. It keeps the cycles that are new and saves them
 * every few seconds, so a search that is killed loses little, and adds the rest when run again.
 */
public final class SearchDriver implements Searchable.Sink {
  /**
   * Cycles are saved when this many wait, or after this long, since each save opens the database.
   */
  private static final int MOST_WAITING = 4000;

  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final int MOST_NOTED = 10;

  /** How far to search for a question that names no bounds. */
  private static final Bounds USUAL_BOUNDS = Bounds.ofStability(1e4);

  private final Datasets datasets;
  private Searchable system;
  private final Searchable.Goal goal;
  private final Shards shards;
  private final List<Cycle> stored = new ArrayList<>();
  private final List<Excluded> excluded = new ArrayList<>();
  private final List<Orbit> waiting = new ArrayList<>();
  private Known known = new Known();
  private Dataset dataset;
  private long added;
  private int threads;
  private final Action action;
  private final long started = System.nanoTime();
  private long savedAt = started;
  private double timeLimit = Double.POSITIVE_INFINITY;
  private boolean continued;

  /** The stability to which an unfinished search has come; 0 if it has no such order. */
  private double reached;

  private final boolean fresh;

  /** Cycles by their symbols or, with none, by a point. */
  private static final class Known {
    final Set<Symbols> words = new HashSet<>();
    final PointIndex points = new PointIndex();

    /** Remembers a cycle, and tells whether it is new. */
    boolean add(Cycle cycle, List<double[]> others) {
      if (cycle.symbols() != null) {
        return words.add(cycle.symbols());
      }
      boolean fresh = others.stream().noneMatch(point -> points.contains(cycle.period(), point));
      if (fresh) {
        points.add(cycle.period(), cycle.point());
      }
      return fresh;
    }
  }

  private SearchDriver(
      Datasets datasets,
      Datasets.Destination destination,
      Searchable system,
      Searchable.Goal goal) {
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
  public static SearchDriver plan(Datasets datasets, DatasetRef ref, Searchable.Goal goal) {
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
    return plan(
        datasets,
        ref,
        new Searchable.Goal(
            bounds.maxPeriod(),
            Double.POSITIVE_INFINITY,
            bounds.maxStability(),
            0,
            1,
            Shard.WHOLE));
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

  private Searchable.Effort continueAndSearch(Continuation continuation) {
    for (Orbit orbit : continuation.carry(system, this)) {
      if (known.add(orbit.cycle(), orbit.points())) {
        waiting.add(orbit);
        stored.add(orbit.cycle());
      }
    }
    continued = !stored.isEmpty();
    try {
      return system.search(goal, this);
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
      return new Searchable.Effort(0, List.of(), true);
    }
  }

  @Override
  public boolean continued() {
    return continued;
  }

  @Override
  public void reached(double stability) {
    if (Double.isFinite(goal.maxStability()) && goal.shard().equals(Shard.WHOLE)) {
      reached =
          Math.max(
              reached,
              Math.min(goal.maxStability(), Double.parseDouble(Numbers.rounded(stability, 2))));
    }
  }

  @Override
  public boolean late() {
    return (double) (System.nanoTime() - started) > 1e9 * timeLimit;
  }

  private void resume() {
    if (dataset.layout().translations() != system.layout().translations()) {
      dataset = datasets.change(dataset, this::solveAgain);
    }
    try (OpenDataset open = datasets.open(dataset)) {
      open.cycles().forEach(Bounds.NONE, stored::add);
    }
    stored.forEach(cycle -> known.add(cycle, List.of()));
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
    Known solved = new Known();
    List<Orbit> orbits = new ArrayList<>();
    old.cycles().forEach(Bounds.NONE, cycle -> system.solve(cycle).ifPresent(orbits::add));
    orbits.removeIf(
        orbit -> orbit.points().isEmpty() || !solved.add(orbit.cycle(), orbit.points()));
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
  public void accept(Cycle cycle, List<double[]> points) {
    if (known.add(cycle, points)) {
      waiting.add(new Orbit(cycle, List.of(), points));
    }
  }

  @Override
  public void exclude(Excluded cycle) {
    excluded.add(cycle);
    if (excluded.size() <= MOST_NOTED) {
      String point =
          cycle.point().stream().map(x -> Numbers.rounded(x, 8)).collect(Collectors.joining(", "));
      note(
          String.format(
              "%s has a stable or marginal %s through (%s). It is not stored, and no expansion uses"
                  + " it.%s",
              dataset.datasetName(),
              cycle.period() == 0 ? "orbit" : "cycle of period " + cycle.period(),
              point,
              system instanceof Semiclassical
                  ? ""
                  : " If it attracts, the long-time averages are its own."));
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
    if (!finished && reached > 1) {
      // It is a whole search to a lower bound.
      Metadata.Searched part =
          new Metadata.Searched(
              goal.maxPeriod(), goal.maxDuration(), reached, goal.ownSteps(), doubtful);
      return new Metadata(excluded, List.of(part), List.of());
    }
    return Metadata.of(excluded).union(shards.afterSearch(reach(doubtful), goal.shard(), finished));
  }

  private void save(Metadata learnt) {
    dataset =
        datasets.write(
            store ->
                commit(
                    Intake.of(system, threads)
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
      known = new Known();
      writer.reader().forEach(Bounds.NONE, cycle -> known.add(cycle, List.of()));
      waiting.removeIf(orbit -> !known.add(orbit.cycle(), orbit.points()));
    }
    waiting.stream()
        .map(Orbit::cycle)
        .sorted(Comparator.comparingDouble(Cycle::logStability))
        .forEach(writer::add);
    writer.commit(Coverage.NONE, learnt.named(system.shortName()));
    added += writer.added();
    return writer.dataset();
  }

  private SearchResult finish(Searchable.Effort effort) {
    boolean bySteps = goal.steps() > 0;
    if (effort.cutShort()) {
      note(
          "the time ran out"
              + (reached > 1 ? " at " + Bounds.ofStability(reached).describe() : "")
              + ". Another search goes on from the cycles that are stored.");
    }
    Metadata learnt = learnt(!effort.cutShort(), effort.doubtful());
    boolean exists = datasets.find(dataset.datasetName()).isPresent();
    if (waiting.isEmpty() && !exists && goal.shard().equals(Shard.WHOLE)) {
      if (effort.cutShort()) {
        throw InputException.of(
            "the search found no cycle of %s in time. Raise `timeLimit`.", dataset.datasetName());
      }
      if (!bySteps) {
        throw InputException.of(
            "the search found no unstable cycle of %s in %s tries. Raise its bound.",
            dataset.datasetName(), effort.tried());
      }
    } else if (!waiting.isEmpty()
        || !exists
        || !datasets.ask(dataset, open -> open.knows(Coverage.NONE, learnt))) {
      save(learnt);
    }
    double zeta = effort.firstMet().isEmpty() ? Double.NaN : conservationSum();
    if (!bySteps || !effort.firstMet().isEmpty()) {
      String sum = " Its flow conservation sum is " + Numbers.rounded(zeta, 3);
      String evidence =
          bySteps ? sum + "; what keeps that from 0 is missing or longer cycles." : "";
      note("a search never proves " + dataset.datasetName() + " complete." + evidence);
    }
    return new SearchResult(
        new Harvest(dataset, Math.max(0, added)), goal.steps(), effort, excluded.size(), zeta);
  }

  private double conservationSum() {
    Bounds bounds = new Bounds(goal.maxStability(), goal.maxPeriod());
    return Expander.conservationSum(
        datasets.ask(dataset, open -> open.cycles().columns(bounds)), bounds);
  }
}
