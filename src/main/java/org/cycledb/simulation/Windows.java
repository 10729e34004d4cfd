package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.support.Workers;
import org.cycledb.system.Billiard;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Iterated;
import org.hipparchus.util.MathArrays;

/**
 * Cuts trajectories into windows of one length, and collects what they have summed after 1, 2, 3,
 * 4, 6, 8, 12, … steps of each. A survivor's sums are its time, its stretches, its displacement and
 * then its averages.
 */
final class Windows {
  /** The work is cut into this many parts, whatever the number of threads. */
  private static final int STREAMS = 2;

  private static final int ENSEMBLE = 128;

  /** A map's trajectory has met a sink if in this many steps it is never stretched further. */
  private static final int PATIENCE = 200;

  final long[] steps;
  final List<Survivors> survivors;

  private final Iterated system;
  private final Iterated.TimedLauncher timedLauncher;
  private final int averages;
  private final boolean sinks;
  private final boolean billiard;
  private double spent;

  /** Sums that count only if their trajectory was still on the repeller at this time. */
  private record Reading(int trajectory, long time, int rung, double[] sums) {}

  /**
   * @param sinks whether a trajectory can end on a stable cycle, which counts as an escape
   */
  Windows(
      Iterated system,
      Iterated.TimedLauncher timedLauncher,
      int averages,
      boolean sinks,
      long length) {
    this.system = system;
    this.timedLauncher = timedLauncher;
    this.averages = averages;
    // A flow's trajectories see to that themselves.
    this.sinks = sinks && !system.continuous();
    billiard = system.as(Billiard.class).isPresent();

    steps =
        LongStream.iterate(1, n -> n <= length, n -> n + Math.max(1, Long.highestOneBit(n) / 2))
            .toArray();
    survivors = Stream.generate(Survivors::new).limit(steps.length).toList();
  }

  /** Follows trajectories for about this many steps in all. */
  Windows fill(double budget, int threads) {
    int size =
        (int)
            Math.max(
                Survivors.GROUPS, Math.min(ENSEMBLE, budget / STREAMS / 2 / system.startCost()));
    IntFunction<Windows> part =
        stream -> {
          Windows own =
              new Windows(system, timedLauncher, averages, sinks, steps[steps.length - 1]);
          SplittableRandom random = new SplittableRandom(1 + stream);
          while (own.spent < budget / STREAMS) {
            own.new Run(size, random.split()).follow(budget / STREAMS);
          }
          return own;
        };
    for (Windows own :
        Workers.call(
            threads, () -> IntStream.range(0, STREAMS).parallel().mapToObj(part).toList())) {
      IntStream.range(0, steps.length).forEach(i -> survivors.get(i).add(own.survivors.get(i)));
    }
    return this;
  }

  static double time(double[] sums) {
    return sums[0];
  }

  /** The sum of the stretches of the directions from one to before another. */
  ToDoubleFunction<double[]> stretch(int from, int to) {
    return sums -> {
      double total = 0;
      for (int i = from; i < to; i++) {
        total += sums[1 + i];
      }
      return total;
    };
  }

  ToDoubleFunction<double[]> displacement(int component) {
    int place = 1 + system.exponents() + component;
    return sums -> sums[place];
  }

  ToDoubleFunction<double[]> average(int which) {
    return displacement(system.layout().translations() + which);
  }

  /** One ensemble, from its start until few of its trajectories are left. */
  private final class Run {
    private final Iterated.Ensemble ensemble;
    private final List<Reading> readings = new ArrayList<>();

    /** Each trajectory's greatest stretch so far, and when it came. */
    private final double[] greatest;

    private final long[] stretchedAt;
    private final int size;
    private int[] alive;
    private long time;

    Run(int size, SplittableRandom random) {
      this.size = size;
      ensemble = timedLauncher.launcher().launch(size, random);
      greatest = new double[size];
      stretchedAt = new long[size];
      alive = IntStream.range(0, size).toArray();
      spent += size * system.startCost();
    }

    void follow(double budget) {
      do {
        window();
      } while (4 * alive.length > size && spent < budget);
      if (sinks) {
        advanceTo(time + PATIENCE);
      }
      for (Reading reading : readings) {
        if (!sinks || stretchedAt[reading.trajectory] > reading.time) {
          survivors.get(reading.rung).add(reading.trajectory, reading.sums);
        }
      }
    }

    private void window() {
      long start = time;
      double[][] origins = new double[size][];
      for (int i : alive) {
        origins[i] = read(i);
      }
      for (int rung = 0; rung < steps.length && alive.length > 0; rung++) {
        advanceTo(start + steps[rung]);
        for (int i : alive) {
          readings.add(new Reading(i, time, rung, MathArrays.ebeSubtract(read(i), origins[i])));
        }
        spent += system.continuous() ? 0 : 2.0 * alive.length;
      }
    }

    private void advanceTo(long end) {
      while (time < end && alive.length > 0) {
        // Only an escape spares a trajectory's work, and an escape is looked for now and then.
        long next = sinks ? time + 1 : Math.min(end, time + 32);
        spent += (double) (next - time) * (sinks ? 2.0 * size : (3.0 * alive.length + size) / 4);
        time = next;
        ensemble.advanceTo(time);
        int left = 0;
        for (int i : alive) {
          if (ensemble.escapeStep(i) == 0 && (!sinks || stretches(i))) {
            alive[left++] = i;
          }
        }
        alive = left < alive.length ? Arrays.copyOf(alive, left) : alive;
      }
    }

    private boolean stretches(int trajectory) {
      double stretch = ensemble.stretch(trajectory, 0);
      if (stretch > greatest[trajectory]) {
        greatest[trajectory] = stretch;
        stretchedAt[trajectory] = time;
      }
      return time - stretchedAt[trajectory] < PATIENCE;
    }

    private double[] read(int trajectory) {
      int exponents = system.exponents();
      int components = system.layout().translations();
      double[] sums = new double[1 + exponents + components + averages];
      int next = 0;
      sums[next++] =
          billiard
              ? ensemble.sum(trajectory, DiskEnsemble.TIME)
              : timedLauncher.unit() * (double) time;
      for (int i = 0; i < exponents; i++) {
        sums[next++] = ensemble.stretch(trajectory, i);
      }
      for (int i = 0; i < components; i++) {
        sums[next++] = ensemble.displacement(trajectory, i);
      }
      for (int i = 0; i < averages; i++) {
        sums[next++] = ensemble.sum(trajectory, (billiard ? DiskEnsemble.FIRST_OBSERVABLE : 0) + i);
      }
      return sums;
    }
  }
}
