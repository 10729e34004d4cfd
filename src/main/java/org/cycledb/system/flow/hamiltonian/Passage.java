package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Poincare;
import org.cycledb.system.flow.Stepper;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The motion from the section to its next crossing, folded back by a symmetry.
 *
 * @param tangents two directions at the start; none if they were not followed
 * @param images where the return takes those
 * @param fold the symmetry that folded its end back
 * @param sums the integrals along it, of which the first is its time
 */
record Passage(double[][] tangents, double[] end, double[][] images, Symmetry fold, double[] sums) {
  /** A return that takes more steps than this never comes. */
  private static final int MOST_STEPS = 3000;

  /** Sees each step before it is taken. */
  interface Watcher {
    Watcher NONE = (stepper, length) -> {};

    void step(Stepper stepper, double length);
  }

  double time() {
    return sums[0];
  }

  /**
   * That from a point; null if there is none.
   *
   * @param integrator whose first integral is the clock
   * @param last the values with which the last of its integrals start
   * @param target it is folded to end as near to this as it can; null if anywhere will do
   */
  static @Nullable Passage from(
      HamiltonianFlow flow,
      Integrator integrator,
      double[] start,
      double[] last,
      double @Nullable [] target,
      Watcher watcher) {
    Section section = flow.section;
    double[] weights = flow.shell.weights;
    double[] state = Arrays.copyOf(start, integrator.length);
    System.arraycopy(last, 0, state, integrator.firstTangent - last.length, last.length);
    double[][] tangents =
        integrator.length > integrator.firstTangent ? section.tangents(start) : new double[0][];
    for (int i = 0; i < tangents.length; i++) {
      System.arraycopy(tangents[i], 0, state, integrator.firstTangent + i * SIZE, SIZE);
    }
    Stepper stepper = integrator.stepper();
    double[] scale = {1};
    double rounding = 1e-6 * Vectors.greatest(MathArrays.ebeDivide(section.normal(start), weights));
    int met =
        Poincare.follow(
            stepper,
            state,
            section.along(stepper),
            rounding,
            MOST_STEPS,
            (duration, arrives) -> {
              watcher.step(stepper, duration);
              stepper.at(duration, state);
              scale[0] *= shrink(state, integrator.firstTangent, weights);
              return arrives || !flow.hasEscaped(state);
            });
    if (met == Poincare.NONE) {
      return null;
    }
    double[] reached = Arrays.copyOf(state, SIZE);
    // An orbit on a mirror line is folded by a rotation.
    Symmetry fold =
        Collections.min(
            section.images.get(met).folds(),
            Comparator.comparingDouble(
                each ->
                    (target == null ? 0 : flow.shell.distance(each.apply(reached), target))
                        + (each.mirrors() ? 1e-5 : 0)));
    double[] end = fold.apply(reached);
    double[] velocity = flow.shell.field.velocity(end);
    double[] normal = section.normal(end);
    double[][] images = new double[tangents.length][];
    for (int i = 0; i < images.length; i++) {
      int at = integrator.firstTangent + i * SIZE;
      images[i] =
          Poincare.intoSection(
              MathArrays.scale(scale[0], fold.turn(Arrays.copyOfRange(state, at, at + SIZE))),
              velocity,
              normal);
    }
    return Vectors.dot(normal, velocity) > 0
        ? new Passage(
            tangents, end, images, fold, Arrays.copyOfRange(state, SIZE, integrator.firstTangent))
        : null;
  }

  /**
   * Brings the tangent vectors back to the length 1 that the choice of steps expects, and tells by
   * what.
   */
  private static double shrink(double[] state, int firstTangent, double[] weights) {
    double size = Double.MIN_NORMAL;
    for (int i = firstTangent; i < state.length; i++) {
      size = Math.max(size, Math.abs(state[i]) * weights[(i - firstTangent) % SIZE]);
    }
    int power = state.length == firstTangent ? 0 : Math.getExponent(size) + 1;
    for (int i = firstTangent; i < state.length; i++) {
      state[i] = Math.scalb(state[i], -power);
    }
    return Math.scalb(1.0, power);
  }
}
