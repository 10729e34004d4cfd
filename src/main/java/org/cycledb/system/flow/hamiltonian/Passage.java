package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.cycledb.lanes.Block;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Motion;
import org.cycledb.system.flow.Poincare;
import org.cycledb.system.flow.Precision;
import org.cycledb.system.flow.Step;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** The motion from the section to its next crossing, folded back by a symmetry. */
final class Passage implements Motion {
  /** A return that takes more steps than this never comes. */
  private static final int MOST_STEPS = 3000;

  /** Sees each step before it is taken. */
  interface Watcher {
    Watcher NONE = (step, length) -> {};

    void step(Step step, double length);
  }

  /**
   * Where it has come to.
   *
   * @param tangents two directions at the start; none if they were not followed
   * @param images where the return takes those
   * @param fold the symmetry that folded its end back
   * @param sums the integrals along it, of which the first is its time
   */
  record Return(
      double[][] tangents, double[] end, double[][] images, Symmetry fold, double[] sums) {
    double time() {
      return sums[0];
    }
  }

  private final HamiltonianFlow flow;
  private final Integrator integrator;
  private final Watcher watcher;
  private final double[] state;
  private final double[] point = new double[SIZE];
  private final double[][] tangents;
  private final Poincare crossing;

  /** From a point, with an integrator whose first integral is the clock. */
  Passage(HamiltonianFlow flow, Integrator integrator, double[] start, Watcher watcher) {
    this.flow = flow;
    this.integrator = integrator;
    this.watcher = watcher;
    Section section = flow.section;
    state = Arrays.copyOf(start, integrator.length);
    tangents =
        integrator.length > integrator.firstTangent ? section.tangents(start) : new double[0][];
    for (int i = 0; i < tangents.length; i++) {
      System.arraycopy(tangents[i], 0, state, integrator.firstTangent + i * SIZE, SIZE);
    }
    double rounding =
        1e-6 * Vectors.greatest(MathArrays.ebeDivide(section.normal(start), flow.shell.weights));
    crossing = new Poincare(section.surfaces(), rounding, MOST_STEPS);
  }

  /** Starts the last of its integrals at these values. */
  Passage withLast(double[] values) {
    System.arraycopy(values, 0, state, integrator.firstTangent - values.length, values.length);
    return this;
  }

  @Override
  public double[] state() {
    return state;
  }

  @Override
  public double take(Step step) {
    double duration = crossing.take(step);
    if (duration > 0) {
      watcher.step(step, duration);
    }
    return duration;
  }

  @Override
  public boolean goesOn(Block states, int lane) {
    states.read(lane, point);
    return !crossing.hasEnded() && !flow.hasEscaped(point);
  }

  /** Follows it alone, to rounding, and gives its {@link #result}. */
  @Nullable Return follow(double @Nullable [] target) {
    integrator.follow(List.of(this), Precision.ROUNDING);
    return result(target);
  }

  /**
   * Once it has been followed; null if it did not return.
   *
   * @param target it is folded to end as near to this as it can; null if anywhere will do
   */
  @Nullable Return result(double @Nullable [] target) {
    if (crossing.met() == Poincare.NONE) {
      return null;
    }
    // An orbit on a mirror line is folded by a rotation.
    Symmetry fold =
        Collections.min(
            flow.section.images.get(crossing.met()).folds(),
            Comparator.comparingDouble(
                each ->
                    (target == null ? 0 : flow.shell.distance(each.apply(point), target))
                        + (each.mirrors() ? 1e-5 : 0)));
    double[] end = fold.apply(point);
    double[] velocity = flow.shell.field.velocity(end);
    double[] normal = flow.section.normal(end);
    double[][] images = new double[tangents.length][];
    for (int i = 0; i < images.length; i++) {
      int at = integrator.firstTangent + i * SIZE;
      images[i] =
          Poincare.intoSection(
              fold.turn(Arrays.copyOfRange(state, at, at + SIZE)), velocity, normal);
    }
    return Vectors.dot(normal, velocity) > 0
        ? new Return(
            tangents, end, images, fold, Arrays.copyOfRange(state, SIZE, integrator.firstTangent))
        : null;
  }
}
