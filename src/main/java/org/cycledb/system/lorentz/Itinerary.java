package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.cycledb.orbit.Goal;
import org.cycledb.support.Hash;
import org.hipparchus.util.FastMath;

/** The bounces of a trajectory of the gas in a field, and its stretches that nearly close. */
final class Itinerary {
  private static final int LONGEST = 200;

  /**
   * A trajectory that has not stretched e-fold in this many bounces is caught, and starts afresh.
   */
  private static final int PATIENCE = 64;

  /** Every stretch up to this length is tried, as its seam has no four hops of its own. */
  private static final int SHORT = 5;

  /** Only a stretch up to this length may lead to a stable cycle. */
  private static final int LONGEST_STABLE = 32;

  /** How far its ends may miss, in the normal and the sine together. At 0.8, cycles are lost. */
  private static final double NEAR = 1;

  /**
   * A stretch may expand this much more than its cycle, in the logarithm, and on the way much more.
   */
  private static final double SLACK = 0.7;

  private static final double DETOUR = 2;
  private static final int RECENT_BITS = 15;
  private static final long BASE = 0x9E3779B97F4A7C15L;

  private final DrivenGas gas;

  /** For each bounce: the hop that led to it, its normal and sine, and ln of the growth so far. */
  private final byte[] hops;

  private final float[] nx;
  private final float[] ny;
  private final float[] sines;
  private final double[] logs;

  /** How many hops lead up to each bounce with no fresh start. */
  private final int[] ages;

  /**
   * The flights that lead from one bounce to a later one.
   *
   * @param key the same for every rotation of its word, and of that word's mirror image
   */
  record Stretch(Itinerary itinerary, int from, int to, boolean mirrors, float miss, long key) {
    /** About ln|Λ|. */
    double log() {
      return itinerary.logs[to] - itinerary.logs[from];
    }

    DrivenOrbit orbit() {
      return itinerary.orbit(this);
    }
  }

  Itinerary(DrivenGas gas, int steps, SplittableRandom random) {
    this.gas = gas;
    hops = new byte[steps];
    nx = new float[steps];
    ny = new float[steps];
    sines = new float[steps];
    logs = new double[steps];
    ages = new int[steps];
    Particle particle = gas.particle().start(random);
    for (int i = 0, age = 0; i < steps; i++) {
      particle.fly();
      hops[i] = (byte) particle.hop();
      nx[i] = (float) particle.x;
      ny[i] = (float) particle.y;
      sines[i] = (float) particle.sine();
      logs[i] = (i == 0 ? 0 : logs[i - 1]) + Math.log(particle.rescale());
      age = hops[i] == Hops.TOO_LONG ? 0 : age;
      ages[i] = age++;
      if (ages[i] > 4 * PATIENCE && !(logs[i] > logs[i - PATIENCE] + 1)) {
        particle.start(random);
        age = 0;
      }
    }
  }

  /** Marks each run of four hops that it shows, with its images in the mirror and backwards. */
  void markRuns(BitSet seen) {
    for (int i = 0, run = 0; i < hops.length; i++) {
      run = (run << 6 | hops[i]) & 0xFFFFFF;
      if (ages[i] >= 4 && !seen.get(run)) {
        for (int image = 0; image < 4; image++) {
          int other = 0;
          for (int k = 0; k < 4; k++) {
            int hop = image < 2 ? hops[i - 3 + k] : Hops.reversed(hops[i - k]);
            other = other << 6 | (image % 2 == 0 ? hop : Hops.mirrored(hop));
          }
          seen.set(other);
        }
      }
    }
  }

  /**
   * Those within the bounds whose words are wanted, and whose seams make only runs that were seen.
   */
  List<Stretch> stretches(Goal goal, BitSet seen, LongPredicate wanted, BooleanSupplier late) {
    double limit = Math.log(goal.maxStability()) + SLACK;
    List<Stretch> stretches = new ArrayList<>();
    int[] recent = new int[1 << RECENT_BITS];
    for (int to = 0; to < hops.length && (to % 256 > 0 || !late.getAsBoolean()); to++) {
      int longest = Math.min(ages[to], Math.min(LONGEST, goal.maxPeriod()));
      for (int from = to - 1;
          from >= to - longest && logs[to] - logs[from] < limit + DETOUR;
          from--) {
        double log = logs[to] - logs[from];
        float apart = Math.abs(nx[to] - nx[from]);
        if (log > limit
            || (log < 0 && to - from > LONGEST_STABLE)
            || (apart > NEAR && to - from > SHORT)) {
          continue;
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
          float aside = ny[to] - sign * ny[from];
          float miss =
              (float) Math.sqrt(apart * apart + aside * aside)
                  + Math.abs(sines[to] - sign * sines[from]);
          if (to - from <= SHORT
              ? miss < NEAR / 4 || isFresh(from, to, sign < 0, recent)
              : miss < NEAR && joins(from, to, sign < 0, seen)) {
            long key = key(from, to, sign < 0);
            if (wanted.test(key)) {
              stretches.add(new Stretch(this, from, to, sign < 0, miss, key));
            }
          }
        }
      }
    }
    return stretches;
  }

  /** Short stretches recur all the time, so one that misses widely counts once in an itinerary. */
  private boolean isFresh(int from, int to, boolean mirrors, int[] recent) {
    int word = mirrors ? 2 : 3;
    for (int i = from + 1; i <= to; i++) {
      word = word << 6 | hops[i];
    }
    int slot = (int) ((word * BASE) >>> (Long.SIZE - RECENT_BITS));
    boolean fresh = recent[slot] != word;
    recent[slot] = word;
    return fresh;
  }

  private boolean joins(int from, int to, boolean mirrors, BitSet seen) {
    int run = hops[to - 2] << 12 | hops[to - 1] << 6 | hops[to];
    for (int i = from + 1; i <= from + 3; i++) {
      run = (run << 6 | (mirrors ? Hops.mirrored(hops[i]) : hops[i])) & 0xFFFFFF;
      if (!seen.get(run)) {
        return false;
      }
    }
    return true;
  }

  /** The least of the rolling hashes. It is never 0. */
  private long key(int from, int to, boolean mirrors) {
    long plain = 0;
    long image = 0;
    long top = 1;
    for (int i = from + 1; i <= to; i++) {
      plain = plain * BASE + hops[i] + 1;
      image = image * BASE + Hops.mirrored(hops[i]) + 1;
      top *= BASE;
    }
    long least = Math.min(plain, image);
    for (int i = from + 1; i < to; i++) {
      long hop = hops[i] + 1L;
      long other = Hops.mirrored(hops[i]) + 1L;
      plain = plain * BASE - top * hop + (mirrors ? other : hop);
      image = image * BASE - top * other + (mirrors ? hop : other);
      least = Math.min(least, Math.min(plain, image));
    }
    return Hash.mix(mirrors ? 1 : 2, least) | 1;
  }

  /** With its first bounce half way between its two ends. */
  private DrivenOrbit orbit(Stretch stretch) {
    int from = stretch.from;
    int[] word = new int[stretch.to - from];
    double[] angles = new double[word.length];
    for (int i = 0; i < word.length; i++) {
      word[i] = hops[from + 1 + i];
      angles[i] = FastMath.atan2(ny[from + i], nx[from + i]);
    }
    angles[0] =
        FastMath.atan2(
            ny[from] + (stretch.mirrors ? -1 : 1) * ny[stretch.to], nx[from] + nx[stretch.to]);
    return new DrivenOrbit(gas, word, stretch.mirrors, angles);
  }
}
