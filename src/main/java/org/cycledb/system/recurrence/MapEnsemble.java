package org.cycledb.system.recurrence;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.lanes.Block;
import org.cycledb.system.ArrayEnsemble;

/** Iterates a map in any dimension, with a frame of tangent vectors. */
final class MapEnsemble extends ArrayEnsemble {
  /** Enough for starts that differ by 1e-7 to forget each other. */
  static final int SETTLING = 1000;

  /** So many blocks stay in the first cache. */
  private static final int BLOCKS = 8;

  /** Those that have left give up their lanes after at most so many steps. */
  private static final int LONGEST_STRIDE = 512;

  private final SmoothMap map;
  private final MapIteration iteration;
  private List<Block> blocks = List.of();
  private Consumer<List<Block>> stepper = none -> {};
  private int stride = 4;

  MapEnsemble(SmoothMap map, MapIteration iteration, int count, SplittableRandom random) {
    super(count);
    this.map = map;
    this.iteration = iteration;
    for (int i = 0; i < count; i++) {
      double[] point =
          map.closed() ? Region.nearStart(map, random) : Region.uniform(map.box(), random);
      states[i] = Arrays.copyOf(point, iteration.frames.length);
      states[i][iteration.seed] = random.nextInt(1, (int) MapIteration.MODULUS / 2);
      states[i][iteration.present] = 1;
      iteration.frames.scatter(states[i], iteration.weights, random);
    }
    if (map.closed()) {
      // They end on different steps, so that they share no phase.
      advance(SETTLING);
      for (int lag = 1; lag < 64; lag *= 2) {
        follow(IntStream.of(present()).filter(unused -> random.nextBoolean()).toArray(), lag);
      }
      // A direction that the map crushes has been stretched by 0.
      Stream.of(states).forEach(iteration.frames::restart);
    }
  }

  @Override
  protected void advance(long steps) {
    int[] present = present();
    for (long left = steps; left > 0 && present.length > 0; present = present()) {
      int now = (int) Math.min(left, stride);
      follow(present, now);
      left -= now;
      stride = Math.min(LONGEST_STRIDE, 2 * stride);
    }
  }

  private void follow(int[] chosen, int steps) {
    int lanes = iteration.lanesFor((double) steps * chosen.length);
    if (blocks.isEmpty() || blocks.get(0).lanes != lanes) {
      blocks =
          Stream.generate(() -> iteration.frames.block(lanes, iteration.weights))
              .limit(BLOCKS)
              .toList();
      stepper = iteration.stepper(lanes);
    }
    for (int from = 0; from < chosen.length; from += BLOCKS * lanes) {
      int count = Math.min(BLOCKS * lanes, chosen.length - from);
      List<Block> used = List.copyOf(blocks.subList(0, (count + lanes - 1) / lanes));
      for (int i = 0; i < used.size() * lanes; i++) {
        used.get(i / lanes).write(i % lanes, states[chosen[from + Math.min(i, count - 1)]]);
      }
      for (int step = 0; step < steps; step++) {
        stepper.accept(used);
      }
      for (int i = 0; i < count; i++) {
        double[] state = states[chosen[from + i]];
        used.get(i / lanes).read(i % lanes, state);
        if (state[iteration.present] != 1) {
          drop(chosen[from + i]);
        }
      }
    }
  }

  @Override
  protected void mend(double[] state) {
    for (int i = 0; i < map.box().size(); i++) {
      state[i] = map.circles.length(i) > 0 ? state[i] : map.box().get(i).reflect(state[i]);
    }
    map.circles.wrap(state, null);
  }

  @Override
  public int dimension() {
    return iteration.size;
  }

  @Override
  public double displacement(int trajectory, int component) {
    return states[trajectory][iteration.windings + component];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return iteration.frames.stretch(states[trajectory], direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return states[trajectory][iteration.sums + average];
  }
}
