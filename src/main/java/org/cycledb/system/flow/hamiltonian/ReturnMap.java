package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cycledb.formula.Formula;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Precision;
import org.cycledb.system.flow.Stepper;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Follows the motion from the section to its next crossing. */
final class ReturnMap {
  /** A return that takes more steps than this never comes. */
  private static final int MOST_STEPS = 3000;

  static final double FOR_EVER = 1e30;

  final Integrator integrator;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;
  private final Section section;

  /** Sees each step before it is taken. */
  interface Watcher {
    Watcher NONE = (stepper, length) -> {};

    void step(Stepper stepper, double length);
  }

  /**
   * @param integrands of which the first is the clock
   * @param vectors 2 to follow the tangents, or else 0
   */
  ReturnMap(
      HamiltonianFlow flow,
      List<Formula> integrands,
      int vectors,
      boolean bySeries,
      Precision precision) {
    this.flow = flow;
    shell = flow.shell;
    section = flow.section;
    integrator =
        new Integrator(shell.field, shell.weights, integrands, vectors, bySeries, precision);
  }

  /** The return from a point, folded by the first symmetry that can; null if there is none. */
  @Nullable Leg from(double[] start) {
    return from(start, new double[0], end -> 0, Watcher.NONE);
  }

  /** The same, folded to lie as near to a target as it can. */
  @Nullable Leg from(double[] start, double[] target) {
    return from(start, new double[0], end -> shell.distance(end, target), Watcher.NONE);
  }

  /**
   * @param last the values with which the last of the integrals start
   * @param miss how badly a folded end suits
   */
  @Nullable Leg from(
      double[] start, double[] last, ToDoubleFunction<double[]> miss, Watcher watcher) {
    double[] state = Arrays.copyOf(start, integrator.length);
    System.arraycopy(last, 0, state, integrator.firstTangent - last.length, last.length);
    double[][] tangents =
        integrator.length > integrator.firstTangent ? section.tangents(start) : new double[0][];
    for (int i = 0; i < tangents.length; i++) {
      System.arraycopy(tangents[i], 0, state, integrator.firstTangent + i * SIZE, SIZE);
    }
    Stepper stepper = integrator.stepper();

    Crossings crossings = new Crossings(section, shell, stepper, start);
    double scale = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double reach = stepper.begin(state, FOR_EVER);

      if (!(reach > 0 && reach < FOR_EVER)) {
        return null;
      }
      Section.Image met = crossings.within(reach);
      watcher.step(stepper, crossings.moment);
      stepper.at(crossings.moment, state);
      if (met != null) {
        return fold(
            start, tangents, state, scale, choose(met.folds(), Arrays.copyOf(state, SIZE), miss));
      }
      if (flow.hasEscaped(state)) {
        return null;
      }
      scale *= shrink(state);
    }
    return null;
  }

  /**
   * Brings the tangent vectors back to the length 1 that the choice of steps expects, and tells by
   * what.
   */
  private double shrink(double[] state) {
    double size = Double.MIN_NORMAL;
    for (int i = integrator.firstTangent; i < state.length; i++) {
      size =
          Math.max(size, Math.abs(state[i]) * shell.weights[(i - integrator.firstTangent) % SIZE]);
    }
    int power = Math.getExponent(size) + 1;
    for (int i = integrator.firstTangent; i < state.length; i++) {
      state[i] = Math.scalb(state[i], -power);
    }
    return Math.scalb(1.0, power);
  }

  /** An orbit on a mirror line is folded by a rotation. */
  private static Symmetry choose(
      List<Symmetry> folds, double[] end, ToDoubleFunction<double[]> miss) {
    return Collections.min(
        folds,
        Comparator.comparingDouble(
            fold -> miss.applyAsDouble(fold.apply(end)) + (fold.mirrors() ? 1e-5 : 0)));
  }

  /** The tangents slide along the flow into the section. */
  private @Nullable Leg fold(
      double[] start, double[][] tangents, double[] state, double scale, Symmetry fold) {
    double[] end = fold.apply(Arrays.copyOf(state, SIZE));
    double[] velocity = shell.field.velocity(end);
    double[] normal = section.normal(end);
    double[][] images = new double[tangents.length][];
    for (int i = 0; i < images.length; i++) {
      int at = integrator.firstTangent + i * SIZE;
      double[] image = MathArrays.scale(scale, fold.turn(Arrays.copyOfRange(state, at, at + SIZE)));
      images[i] =
          Vectors.sum(image, -Vectors.dot(normal, image) / Vectors.dot(normal, velocity), velocity);
    }
    return Vectors.dot(normal, velocity) > 0
        ? new Leg(
            start,
            tangents,
            end,
            images,
            fold,
            Arrays.copyOfRange(state, SIZE, integrator.firstTangent))
        : null;
  }
}
