package org.cycledb.system.flow.hamiltonian;

import java.util.Arrays;
import org.cycledb.numerics.Roots;
import org.cycledb.system.flow.Stepper;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Looks for the first image of the section that each step of a trajectory rises through. */
final class Crossings {
  /**
   * A step is halved at most this often, where two crossings close together may hide each other.
   */
  private static final int DEEPEST = 10;

  private final Section section;
  private final Stepper stepper;
  private final double[] point = new double[EnergyShell.SIZE];

  /** The heights at the end of the last step. */
  private double[] last;

  /** When in the step it crosses; with no crossing, the whole step. */
  double moment;

  /** A start on the section may lie just beneath it, and so may one on its images. */
  Crossings(Section section, EnergyShell shell, Stepper stepper, double[] start) {
    this.section = section;
    this.stepper = stepper;
    last = section.heights(start);
    double rounding =
        1e-6 * Vectors.greatest(MathArrays.ebeDivide(section.normal(start), shell.weights));
    Arrays.setAll(
        last, i -> i < section.images.size() && Math.abs(last[i]) < rounding ? 0 : last[i]);
  }

  /** Null if the step crosses none. */
  Section.@Nullable Image within(double reach) {
    double[] first = last;
    moment = reach;
    last = heights(reach);
    return between(0, first, reach, last, 0);
  }

  private double[] heights(double time) {
    stepper.at(time, point);
    return section.heights(point);
  }

  private Section.@Nullable Image between(
      double from, double[] before, double to, double[] after, int depth) {
    if (depth > 0 && (depth == DEEPEST || isPlain(to - from, before, after))) {
      return rising(from, before, to, after);
    }
    double middle = (from + to) / 2;
    double[] halfway = heights(middle);
    Section.Image met = between(from, before, middle, halfway, depth + 1);
    return met != null ? met : between(middle, halfway, to, after, depth + 1);
  }

  /** Whether each height is far from 0 all through an interval, or else moves steadily one way. */
  private boolean isPlain(double width, double[] before, double[] after) {
    int count = section.images.size();
    for (int i = 0; i < count; i++) {
      double first = width * before[count + i];
      double second = width * after[count + i];
      double chord = after[i] - before[i];
      double steepest = Math.max(Math.abs(first), Math.abs(second));
      boolean far =
          before[i] * after[i] > 0
              && Math.min(Math.abs(before[i]), Math.abs(after[i])) > steepest / 2;
      boolean steady = first * chord > 0 && second * chord > 0 && steepest < 1.7 * Math.abs(chord);
      if (!far && !steady && steepest > 0) {
        return false;
      }
    }
    return true;
  }

  private Section.@Nullable Image rising(double from, double[] before, double to, double[] after) {
    Section.Image first = null;
    for (int i = 0; i < section.images.size(); i++) {
      if (before[i] < 0 && after[i] >= 0) {
        int image = i;
        double root =
            heights(from)[i] < 0 ? Roots.smooth(time -> heights(time)[image], from, to) : from;
        stepper.at(root, point);
        if (root <= moment && section.images.get(i).side().value(point) > 0) {
          moment = root;
          first = section.images.get(i);
        }
      }
    }
    return first;
  }
}
