package org.cycledb.simulation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Reporter;
import org.cycledb.support.Workers;
import org.cycledb.system.Iterated;

/**
 * The trajectories of one simulation.
 *
 * @param ensemble how many share a random stream, whatever the number of threads
 */
record Ensembles(
    Iterated.Launcher launcher,
    int ensemble,
    SimulateOptions options,
    int threads,
    Reporter reporter,
    String task) {
  private static final int ENSEMBLES_PER_ROUND = 1024;

  /**
   * Follows each ensemble, given with its size, on any thread, and collects the results in order.
   */
  <T> void each(BiFunction<Iterated.Ensemble, Integer, T> follow, Consumer<T> collect) {
    long trajectories = options.trajectories;
    SplittableRandom seeds = new SplittableRandom(options.seed);
    AtomicLong done = new AtomicLong();
    for (long first = 0; first < trajectories; first += (long) ensemble * ENSEMBLES_PER_ROUND) {
      int round = (int) Math.min(trajectories - first, (long) ensemble * ENSEMBLES_PER_ROUND);
      List<SplittableRandom> streams =
          Stream.generate(seeds::split).limit((round + ensemble - 1) / ensemble).toList();
      IntFunction<T> one =
          index -> {
            int size = Math.min(ensemble, round - index * ensemble);
            T result = follow.apply(launcher.launch(size, streams.get(index)), size);
            reporter.progress(task, 0.99 * done.addAndGet(size) / trajectories);
            return result;
          };
      Workers.call(
              threads, () -> IntStream.range(0, streams.size()).parallel().mapToObj(one).toList())
          .forEach(collect);
    }
    reporter.progress(task, 1);
  }

  EnsembleSums tally(Plan plan) {
    EnsembleSums total = new EnsembleSums(plan);
    each((trajectories, size) -> EnsembleSums.of(trajectories, size, plan), total::add);
    return total;
  }
}
