package org.cycledb.system.flow;

import org.cycledb.numerics.Roots;
import org.cycledb.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/** Watches any trajectory for the first place at which it rises through one of some surfaces. */
public final class Poincare {
  /** What {@link #met} is until there is such a place. */
  public static final int NONE = -1;

  /** A step as long as this is taken at rest. */
  public static final double FOR_EVER = 1e30;

  /**
   * A step is halved at most this often, where two crossings close together may hide each other.
   */
  private static final int DEEPEST = 10;

  /** A crossing within this share of the first step is the start itself. */
  private static final double AT_START = 1e-7;

  /** The surfaces, at the moments of a step. */
  public interface Surfaces {
    /** The height above each, and then the rate of each. */
    double[] heightsAndRates(Step step, double moment);

    double height(Step step, int surface, double moment);

    default boolean counts(Step step, int surface, double moment) {
      return true;
    }
  }

  private final Surfaces surfaces;
  private final double rounding;
  private int stepsLeft;
  private double @Nullable [] last;
  private int met = NONE;

  /** When in the step it crosses; with no crossing, the whole step. */
  private double moment;

  /**
   * @param rounding a start that is nearer than this to a surface lies on it
   */
  public Poincare(Surfaces surfaces, double rounding, int mostSteps) {
    this.surfaces = surfaces;
    this.rounding = rounding;
    stepsLeft = mostSteps;
  }

  /** The number of the surface that it has crossed. */
  public int met() {
    return met;
  }

  /** Whether it has crossed, or never will. */
  public boolean hasEnded() {
    return stepsLeft == 0;
  }

  /** How much of the next step comes before any crossing; 0 if it has ended. */
  public double take(Step step) {
    double reach = hasEnded() ? 0 : step.reach(FOR_EVER);
    if (!(reach > 0 && reach < FOR_EVER)) {
      stepsLeft = 0;
      return 0;
    }
    moment = reach;
    double[] first = last == null ? atStart(step, reach) : last;
    last = surfaces.heightsAndRates(step, reach);
    met = between(step, 0, first, reach, last, 0);
    stepsLeft = met == NONE ? stepsLeft - 1 : 0;
    return moment;
  }

  private double[] atStart(Step step, double reach) {
    double[] values = surfaces.heightsAndRates(step, 0);
    int count = values.length / 2;
    for (int i = 0; i < count; i++) {
      values[i] =
          Math.abs(values[i]) < Math.max(rounding, AT_START * reach * Math.abs(values[count + i]))
              ? 0
              : values[i];
    }
    return values;
  }

  private int between(
      Step step, double from, double[] before, double to, double[] after, int depth) {
    if (depth == DEEPEST || isPlain(to - from, before, after, depth == 0)) {
      return rising(step, from, before, to, after);
    }
    double middle = (from + to) / 2;
    double[] halfway = surfaces.heightsAndRates(step, middle);
    int first = between(step, from, before, middle, halfway, depth + 1);
    return first != NONE ? first : between(step, middle, halfway, to, after, depth + 1);
  }

  /**
   * Whether each height is far from 0 all through an interval, or else moves steadily one way. The
   * ends of a whole step show less.
   */
  private static boolean isPlain(double width, double[] before, double[] after, boolean whole) {
    int count = before.length / 2;
    for (int i = 0; i < count; i++) {
      double first = width * before[count + i];
      double second = width * after[count + i];
      double chord = after[i] - before[i];
      double steepest = Math.max(Math.abs(first), Math.abs(second));
      boolean far =
          before[i] * after[i] > 0
              && Math.min(Math.abs(before[i]), Math.abs(after[i]))
                  > (whole ? Math.max(steepest, Math.abs(chord)) : steepest / 2);
      boolean steady = first * chord > 0 && second * chord > 0 && steepest < 1.7 * Math.abs(chord);
      if (!far && (whole || (!steady && steepest > 0))) {
        return false;
      }
    }
    return true;
  }

  private int rising(Step step, double from, double[] before, double to, double[] after) {
    int first = NONE;
    for (int i = 0; i < before.length / 2; i++) {
      if (before[i] < 0 && after[i] >= 0) {
        int surface = i;
        double root =
            surfaces.height(step, i, from) < 0
                ? Roots.smooth(time -> surfaces.height(step, surface, time), from, to)
                : from;
        if (root <= moment && surfaces.counts(step, i, root)) {
          moment = root;
          first = i;
        }
      }
    }
    return first;
  }

  /**
   * The slope of the return, row by row: each tangent vector slides along the flow into the
   * section.
   *
   * @param carried what the flow makes of each unit vector, as columns
   */
  public static double[] intoSection(double[] carried, double[] velocity, double[] normal) {
    int size = velocity.length;
    double crossing = Vectors.dot(normal, velocity);
    double[] slope = carried.clone();
    int columns = carried.length / size;
    for (int j = 0; j < columns; j++) {
      double off = 0;
      for (int i = 0; i < size; i++) {
        off += normal[i] * carried[i * columns + j];
      }
      for (int i = 0; i < size; i++) {
        slope[i * columns + j] -= velocity[i] * off / crossing;
      }
    }
    return slope;
  }
}
