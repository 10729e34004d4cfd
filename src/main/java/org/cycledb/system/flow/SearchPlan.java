package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.system.Searchable;

/**
 * Chooses how a flow is searched: by its words where they can be trusted, and otherwise by
 * shadowing.
 */
record SearchPlan(Flow flow, Searchable.Goal goal, Searchable.Sink sink) {
  Searchable.Effort search() {
    if (goal.maxPeriod() != Bounds.ANY_PERIOD && !flow.countsReturns()) {
      flow.trajectory(goal.seed()).requireChaos();
      throw InputException.of(
          "%s has no 'section' whose returns could be counted. Search by `maxStability` or"
              + " `maxDuration`, or add one under a new name.",
          flow.datasetName());
    }
    Trajectory trajectory = flow.trajectory(goal.seed());
    Trajectory.Regular regular =
        (sink.continued() ? trajectory : trajectory.requireChaos()).regular;
    if (regular != null) {
      sink.exclude(regular.orbit());
    }
    Partition partition = regular == null && flow.box.isEmpty() ? flow.partition(trajectory) : null;
    if (partition == null
        || Double.isFinite(goal.maxDuration())
        || Double.isFinite(goal.maxStability())) {
      return new ShadowSearch(flow, goal, sink).search(trajectory, sink.stored());
    }
    if (!flow.hasChosen()) {
      return new WordSearch(flow, trajectory, partition, sink)
          .search(goal.maxPeriod(), goal.shard());
    }
    // The user did not write this partition, so what it misses is sought, and not complained of.
    Recorder recorder = new Recorder(sink, new ArrayList<>(sink.stored()));
    Searchable.Effort byWords =
        new WordSearch(flow, trajectory, partition, recorder)
            .search(goal.maxPeriod(), goal.shard());
    if (!byWords.doubtful() || sink.late()) {
      return byWords;
    }
    Searchable.Effort rest = new ShadowSearch(flow, goal, sink).search(trajectory, recorder.cycles);
    return new Searchable.Effort(
        byWords.tried() + rest.tried(), List.of(), rest.doubtful(), rest.cutShort());
  }

  /** Passes on all but the notes, and keeps the cycles. */
  private record Recorder(Searchable.Sink sink, List<Cycle> cycles) implements Searchable.Sink {
    @Override
    public void exclude(Excluded cycle) {
      sink.exclude(cycle);
    }

    @Override
    public void accept(Cycle cycle, List<double[]> points) {
      cycles.add(cycle);
      sink.accept(cycle, points);
    }

    @Override
    public List<Cycle> stored() {
      return sink.stored();
    }

    @Override
    public void progress(double fraction) {
      sink.progress(fraction);
    }

    @Override
    public boolean late() {
      return sink.late();
    }
  }
}
