package org.cycledb.harvest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shards;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.support.Text;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Formulas;
import org.cycledb.system.Observed;
import org.cycledb.system.Searchable;
import org.jspecify.annotations.Nullable;

/**
 * Plans and runs harvests. Every one is judged before the first is begun, so that bad input changes
 * nothing.
 */
public record Harvester(Datasets datasets, Job job) {
  private record Target(CycleFinder finder, Datasets.Destination destination) {}

  /** For each system, one result for each of the bounds. */
  public List<List<Harvest>> harvest(List<? extends DatasetRef> systems, List<Bounds> bounds) {
    List<Target> targets = targets(systems, bounds);
    check(targets, bounds);
    return targets.stream().map(target -> harvest(target, bounds)).toList();
  }

  /**
   * Finds what a question lacks, once its observables and its condition are seen to be sound. A
   * system that cannot be harvested is searched, unless an earlier search went as far.
   */
  public void prepare(
      List<? extends DatasetRef> systems,
      List<Bounds> cutoffs,
      List<String> averages,
      @Nullable String where) {
    List<Target> targets = new ArrayList<>();
    List<SearchDriver> searches = new ArrayList<>();
    for (DatasetRef ref : systems) {
      Datasets.Destination destination = datasets.destination(ref);
      DynamicalSystem system = destination.system().orElse(null);
      if (system != null && Searchable.mustSearch(system, cutoffs)) {
        searches.add(SearchDriver.plan(datasets, ref, cutoffs));
      } else {
        targets.addAll(targets(List.of(ref), cutoffs));
      }
      if (system != null && !averages.isEmpty()) {
        Map<String, String> known = new HashMap<>(Formulas.of(system));
        destination
            .stored()
            .ifPresent(
                stored -> datasets.ask(stored, OpenDataset::formulas).forEach(known::putIfAbsent));
        Formulas.chosen(averages, known, system.as(Observed.class).orElse(null));
      }
    }
    check(targets, cutoffs);
    if (where != null) {
      datasets.requireSound(where);
    }
    targets.forEach(target -> harvest(target, new Coverage(cutoffs).bounds()));
    searches.stream()
        .filter(search -> !search.isDone())
        .forEach(search -> search.search(job.threads(), Double.POSITIVE_INFINITY, null));
  }

  /**
   * Refuses harvests that are too large together.
   *
   * @param sweep whether to pass over the systems that cannot be harvested to these bounds
   */
  public void judge(List<? extends DatasetRef> systems, List<Bounds> bounds, boolean sweep) {
    check(
        targets(systems, bounds).stream()
            .filter(target -> !sweep || HarvestPlan.hasAnswer(target.finder, bounds))
            .toList(),
        bounds);
  }

  private List<Target> targets(List<? extends DatasetRef> systems, List<Bounds> bounds) {
    bounds.forEach(Bounds::requireBounded);
    return systems.stream().map(this::target).toList();
  }

  private Target target(DatasetRef ref) {
    Datasets.Destination destination = datasets.destination(ref);
    DynamicalSystem system = destination.system().orElse(null);
    CycleFinder finder = system == null ? null : system.as(CycleFinder.class).orElse(null);
    if (finder == null) {
      throw InputException.of(
              "%s cannot be harvested, as no method lists all its cycles. %s",
              Text.quote(ref.datasetName()),
              system == null
                  ? "Its cycles come from import, or from a finder in Java."
                  : "Search for them instead.")
          .withRemedy(system == null ? null : Datasets.filling(system, Bounds.NONE));
    }
    return new Target(finder, destination);
  }

  private void check(List<Target> targets, List<Bounds> bounds) {
    double bytes = 0;
    for (Target target : targets) {
      Optional<Dataset> stored = target.destination.stored();
      long cycles = stored.map(Dataset::cycles).orElse(0L);
      Coverage coverage = stored.map(Dataset::coverage).orElse(Coverage.NONE);
      bytes +=
          bounds.stream()
              .filter(each -> !coverage.covers(each))
              .mapToDouble(each -> HarvestPlan.check(target.finder, job, each, cycles))
              .max()
              .orElse(0);
    }
    HarvestPlan.requireSpace(bytes, datasets.file());
  }

  /** The file is opened for writing only if something is missing. */
  private List<Harvest> harvest(Target target, List<Bounds> bounds) {
    Dataset stored = target.destination.stored().orElse(null);
    Shards shards = target.destination.shards();
    shards.requireSameCount(job.shard(), target.finder);
    if (stored != null
        && bounds.stream().allMatch(stored.coverage().union(shards.reached(job.shard()))::covers)) {
      return Collections.nCopies(bounds.size(), new Harvest(stored, 0));
    }
    BandPipeline pipeline =
        new BandPipeline(
            new ShardFinder(target.finder, job.shard()), job.threads(), datasets.reporter());
    return datasets.write(
        store ->
            bounds.stream()
                .map(each -> pipeline.harvest(store, target.destination.identity(), each))
                .toList());
  }
}
