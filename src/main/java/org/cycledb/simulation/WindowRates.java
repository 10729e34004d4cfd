package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;

/**
 * Rates from the difference between windows of two lengths. The start and the end of a window add
 * the same to both, so the difference has no bias once the shorter outlasts the system's memory.
 * Each rate is read just past the first length that no longer one contradicts. Bars come from
 * leaving out each group in turn.
 */
final class WindowRates {
  static final int GROUPS = 32;

  private static final int NEWTON_STEPS = 3;

  final int levels;
  private final Sums sums;
  private final List<Tilt> tilts;

  /** The steps in the shortest window. */
  private final long tick;

  /** By level, group and tilt. */
  private final Moments[][][] moments;

  private final Map<Integer, List<Uncertain[]>> ladders = new HashMap<>();

  /** The first of the tilts must be that of survival. */
  WindowRates(Sums sums, List<Tilt> tilts, long tick, int levels) {
    this.sums = sums;
    this.tilts = tilts;
    this.tick = tick;
    this.levels = levels;
    moments = new Moments[levels][GROUPS][];
  }

  /** Another with the same windows, and nothing in them. */
  WindowRates empty() {
    return new WindowRates(sums, tilts, tick, levels);
  }

  long tick() {
    return tick;
  }

  /** The ticks in the longest window. */
  long ticks() {
    return 1L << (levels - 1);
  }

  Moments[] at(int level, int group) {
    Moments[] known = moments[level][group];
    if (known == null) {
      known = tilts.stream().map(tilt -> new Moments(sums, tilt)).toArray(Moments[]::new);
      moments[level][group] = known;
    }
    return known;
  }

  void add(WindowRates other) {
    for (int level = 0; level < levels; level++) {
      for (int group = 0; group < GROUPS; group++) {
        for (int tilt = 0; tilt < tilts.size() && other.moments[level][group] != null; tilt++) {
          at(level, group)[tilt].add(other.at(level, group)[tilt]);
        }
      }
    }
  }

  /** The x of each tilt. */
  Map<Quantity, Uncertain> roots() {
    Map<Quantity, Uncertain> roots = new HashMap<>();
    for (int tilt = 0; tilt < tilts.size(); tilt++) {
      roots.put(tilts.get(tilt).root(), levelled(tilt, 0));
    }
    return roots;
  }

  /** The growth of a sum in unit time. */
  Uncertain rate(int place) {
    return levelled(0, 2 + place);
  }

  Uncertain stepTime() {
    return levelled(0, 1);
  }

  /** The diffusion tensor. */
  Map<Quantity, Uncertain> diffusions() {
    Map<Quantity, Uncertain> tensor = new HashMap<>();
    for (int row = 0; row < sums.components; row++) {
      for (int column = 0; column <= row; column++) {
        tensor.put(
            Quantity.diffusion(row, column),
            levelled(0, 2 + sums.size + row * sums.components + column));
      }
    }
    return tensor;
  }

  /**
   * A first value, from short windows: 0 for the escape rate, 1 for the time of a step, and then
   * each sum's rate.
   */
  double rough(int entry) {
    List<Uncertain[]> ladder = ladders.computeIfAbsent(0, this::ladder);
    return ladder.isEmpty()
        ? Double.NaN
        : ladder.get(Math.min(1, ladder.size() - 1))[entry].value();
  }

  private Uncertain levelled(int tilt, int entry) {
    List<Uncertain> values =
        ladders.computeIfAbsent(tilt, this::ladder).stream().map(rung -> rung[entry]).toList();
    if (values.size() < 2) {
      return Uncertain.NONE;
    }
    for (int i = 0; i + 1 < values.size(); i++) {
      double own = values.get(i).value();
      if (values.stream()
          .skip(i + 1)
          .noneMatch(later -> Math.abs(later.value() - own) > later.error())) {
        Uncertain next = values.get(i + 1);
        return Double.isInfinite(own) ? next : Bars.wider(next, Math.abs(next.value() - own));
      }
    }
    // The last has no later one, so its step from the one before may come again.
    Uncertain last = values.get(values.size() - 1);
    return Bars.wider(last, 2 * Math.abs(last.value() - values.get(values.size() - 2).value()));
  }

  /** For each pair of lengths that has enough windows, all that it gives. */
  private List<Uncertain[]> ladder(int tilt) {
    List<Uncertain[]> ladder = new ArrayList<>();
    for (int level = 0; level + 1 < levels && without(level + 1, -1, tilt).isSound(); level++) {
      double[] all = difference(level, -1, tilt);
      double[] squares = new double[all.length];
      int groups = 0;
      for (int group = 0; group < GROUPS; group++) {
        if (!at(level, group)[tilt].isEmpty()) {
          double[] fewer = difference(level, group, tilt);
          Arrays.setAll(squares, i -> squares[i] + (fewer[i] - all[i]) * (fewer[i] - all[i]));
          groups++;
        }
      }
      Uncertain[] rung = new Uncertain[all.length];
      // Where no trajectory was lost or jumped, the next might have been.
      double one =
          4.6
              / (without(level + 1, -1, tilt).effectiveSize()
                  * 2
                  * (double) (tick << level)
                  * all[1]);
      for (int i = 0; i < all.length; i++) {
        double bar = Bars.of(Math.sqrt(squares[i] * (groups - 1) / groups), groups);
        boolean counted = i == 0 || i >= 2 + sums.component(0);
        rung[i] =
            Uncertain.of(all[i], Math.hypot(bar, counted ? one : 0) + 1e-13 * Math.abs(all[i]));
      }

      if (!Double.isFinite(rung[0].value() + rung[0].error())) {
        break;
      }
      ladder.add(rung);
    }
    return ladder;
  }

  private Moments without(int level, int leftOut, int tilt) {
    Moments total = new Moments(sums, tilts.get(tilt));
    for (int group = 0; group < GROUPS; group++) {
      if (group != leftOut) {
        total.add(at(level, group)[tilt]);
      }
    }
    return total;
  }

  /** The root, the time of a step, the rate of each sum, and the diffusion tensor. */
  private double[] difference(int level, int leftOut, int tilt) {
    Moments early = without(level, leftOut, tilt);
    Moments late = without(level + 1, leftOut, tilt);
    double move = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      move -=
          (late.logWeight(move) - early.logWeight(move)) / (late.slope(move) - early.slope(move));
    }
    double time = late.mean(Sums.TIME, move) - early.mean(Sums.TIME, move);
    double[] values = new double[2 + sums.size + sums.components * sums.components];
    int next = 0;
    values[next++] = tilts.get(tilt).guess() + move;
    values[next++] = time / (double) (tick << level);
    for (int place = 0; place < sums.size; place++) {
      values[next++] = Sums.gain(late.mean(place, move), early.mean(place, move)) / time;
    }
    for (int row = 0; row < sums.components; row++) {
      for (int column = 0; column < sums.components; column++) {
        values[next++] =
            (late.covariance(row, column) - early.covariance(row, column)) / (2 * time);
      }
    }
    return values;
  }
}
