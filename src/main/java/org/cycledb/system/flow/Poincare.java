package org.cycledb.system.flow;

import org.cycledb.numerics.Roots;
import org.cycledb.numerics.Vectors;

/** Follows any flow to the first place at which it rises through one of some surfaces. */
public final class Poincare {
  /** What {@link #follow} gives if there is no such place. */
  public static final int NONE = -1;

  /** A step as long as this is taken at rest. */
  public static final double FOR_EVER = 1e30;

  /**
   * A step is halved at most this often, where two crossings close together may hide each other.
   */
  private static final int DEEPEST = 10;

  /** A crossing within this share of the first step is the start itself. */
  private static final double AT_START = 1e-7;

  /** The surfaces, at the moments of the step that has been begun. */
  public interface Surfaces {
    /** The height above each, and then the rate of each. */
    double[] heightsAndRates(double moment, double reach);

    double height(int surface, double moment);

    default boolean counts(int surface, double moment) {
      return true;
    }
  }

  /** Takes the step that has been begun, or the first part of it. */
  public interface Mover {
    /** False if the trajectory has then escaped. */
    boolean move(double duration, boolean arrives);
  }

  private final Surfaces surfaces;
  private double reach;

  /** When in the step it crosses; with no crossing, the whole step. */
  private double moment;

  private Poincare(Surfaces surfaces) {
    this.surfaces = surfaces;
  }

  /**
   * Moves a state on to its crossing, and returns the number of that surface.
   *
   * @param rounding a start that is nearer than this to a surface lies on it
   */
  public static int follow(
      Stepper stepper,
      double[] state,
      Surfaces surfaces,
      double rounding,
      int mostSteps,
      Mover mover) {
    Poincare map = new Poincare(surfaces);
    double[] last = null;
    for (int step = 0; step < mostSteps; step++) {
      double reach = stepper.begin(state, FOR_EVER);
      if (!(reach > 0 && reach < FOR_EVER)) {
        break;
      }
      map.reach = map.moment = reach;
      double[] first = last == null ? map.atStart(rounding) : last;
      last = surfaces.heightsAndRates(reach, reach);
      int met = map.between(0, first, reach, last, 0);
      if (!mover.move(map.moment, met != NONE) || met != NONE) {
        return met;
      }
    }
    return NONE;
  }

  private double[] atStart(double rounding) {
    double[] values = surfaces.heightsAndRates(0, reach);
    int count = values.length / 2;
    for (int i = 0; i < count; i++) {
      values[i] =
          Math.abs(values[i]) < Math.max(rounding, AT_START * reach * Math.abs(values[count + i]))
              ? 0
              : values[i];
    }
    return values;
  }

  private int between(double from, double[] before, double to, double[] after, int depth) {
    if (depth == DEEPEST || isPlain(to - from, before, after, depth == 0)) {
      return rising(from, before, to, after);
    }
    double middle = (from + to) / 2;
    double[] halfway = surfaces.heightsAndRates(middle, reach);
    int met = between(from, before, middle, halfway, depth + 1);
    return met != NONE ? met : between(middle, halfway, to, after, depth + 1);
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

  private int rising(double from, double[] before, double to, double[] after) {
    int first = NONE;
    for (int i = 0; i < before.length / 2; i++) {
      if (before[i] < 0 && after[i] >= 0) {
        int surface = i;
        double root =
            surfaces.height(i, from) < 0
                ? Roots.smooth(time -> surfaces.height(surface, time), from, to)
                : from;
        if (root <= moment && surfaces.counts(i, root)) {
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
