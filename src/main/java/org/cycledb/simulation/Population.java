package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.system.Iterated;

/**
 * An ensemble that keeps its size, as each trajectory that leaves is replaced by a clone of a
 * survivor. A clone is moved a little, or it would leave when its parent does. The move is a share
 * of the way between two earlier members. It is as likely one way as the other, so its bias is of
 * the second order.
 */
final class Population {
  private static final int REMEMBERED = 64;

  /** A population that has died out this often is given up. */
  private static final int MOST_STARTS = 48;

  /**
   * It starts again from earlier members, which are moved by this share, and settles for so many
   * steps.
   */
  private static final double REVIVAL = 0.1;

  private static final long BRIEFLY = 8;

  private final Setup setup;
  private final int size;
  private final double share;
  private final long stride;
  private final SplittableRandom random;
  private final Iterated.Ensemble ensemble;
  private final Windows windows;
  private final List<double[]> earlier = new ArrayList<>();
  private boolean counting;
  private boolean revived;
  private int starts;
  private long time;

  /**
   * @param stride the steps between clonings
   */
  Population(
      Setup setup,
      WindowRates rates,
      int size,
      double share,
      long stride,
      SplittableRandom random) {
    this.setup = setup;
    this.size = size;
    this.share = share;
    this.stride = stride;
    this.random = random;
    ensemble = setup.launch(size, random.split());
    windows = new Windows(setup, rates, ensemble, size);
  }

  /**
   * Lets it settle for so many steps, and then fills one longest window for each of some groups.
   */
  WindowRates run(long steps, int firstGroup, int groups) {
    long settling = steps;
    boolean settled = false;
    for (int group = firstGroup; group < firstGroup + groups && starts < MOST_STARTS; ) {
      counting = settled;
      settled = settled ? fill(group++ % WindowRates.GROUPS) : advance(settling);
      if (!settled) {
        startAgain(counting);
        settling = counting ? Math.min(settling, BRIEFLY) : settling;
      }
    }
    return windows.rates;
  }

  private boolean fill(int group) {
    windows.open(time);
    for (long tick = 0; tick < windows.rates.ticks(); tick++) {
      boolean alive = advance(windows.rates.tick() - 1 - (windows.rates.tick() - 1) % stride);
      if (alive) {
        time += 1 + (windows.rates.tick() - 1) % stride;
        ensemble.advanceTo(time);
        windows.tick(time, unused -> group);
      }
      if (!alive || !refill()) {
        windows.abandon(group);
        return false;
      }
    }
    return true;
  }

  /** False if it dies out. */
  private boolean advance(long steps) {
    for (long end = time + steps; time < end; ) {
      time = Math.min(end, time + stride);
      ensemble.advanceTo(time);
      if (!refill()) {
        return false;
      }
    }
    return true;
  }

  private boolean refill() {
    int[] alive = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      alive[count] = i;
      count += ensemble.hasLeft(i) ? 0 : 1;
    }
    if (count == 0) {
      return false;
    }
    if (counting) {
      windows.dwindled((double) count / size);
    }
    if (count < size) {
      remember(alive, count);
    }
    // The parents are spread evenly, so that each has as nearly as it can the same number of
    // clones.
    double parent = random.nextDouble(count);
    for (int i = 0, next = 0; i < size; i++) {
      if (next < count && alive[next] == i) {
        next++;
      } else {
        parent = (parent + (double) count / (size - count)) % count;
        clone(alive[(int) parent], i);
      }
    }
    return true;
  }

  private void remember(int[] alive, int count) {
    for (int fresh = 0; fresh < 4 || earlier.size() < REMEMBERED; fresh++) {
      earlier.add(ensemble.state(alive[random.nextInt(count)]));
    }
    earlier.subList(0, earlier.size() - REMEMBERED).clear();
  }

  private void clone(int parent, int clone) {
    ensemble.place(clone, moved(ensemble.state(parent), share));
    windows.cloned(parent, clone);
  }

  private double[] moved(double[] state, double usual) {
    double[] from = earlier.get(random.nextInt(REMEMBERED));
    double[] to = earlier.get(random.nextInt(REMEMBERED));
    double move = usual * random.nextDouble(0.5, 1.5);
    for (int i = 0; i < ensemble.dimension(); i++) {
      state[i] += move * (to[i] - from[i]);
    }
    return state;
  }

  /** Starts again from earlier members if those had settled, and otherwise afresh. */
  private void startAgain(boolean fromEarlier) {
    starts++;

    revived |= fromEarlier && !earlier.isEmpty();
    if (revived) {
      IntStream.range(0, size)
          .forEach(i -> ensemble.place(i, moved(earlier.get(i % REMEMBERED).clone(), REVIVAL)));
    } else {
      earlier.clear();
      Iterated.Ensemble fresh = setup.launch(size, random.split());
      IntStream.range(0, size).forEach(i -> ensemble.place(i, fresh.state(i)));
    }
  }
}
