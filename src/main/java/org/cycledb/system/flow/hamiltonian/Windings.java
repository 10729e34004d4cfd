package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Step;
import org.hipparchus.util.FastMath;

/**
 * Counts the turns of two phases along a cycle. One is arg det(Q − iP) of the plane that the flow
 * and the unstable direction span, whose half turns are the Maslov index; turning points need no
 * care. See Creagh, Robbins and Littlejohn, doi:10.1103/PhysRevA.42.1907. The other is arg(w − iπ),
 * for a transverse equation.
 */
final class Windings implements Passage.Watcher {
  /** A step is halved until no phase turns by more than this in a piece. */
  private static final double SMALL_TURN = 0.8;

  private static final int DEEPEST = 30;

  private final EnergyShell shell;
  private final int firstTangent;
  private final boolean transverse;
  private final double[] state;

  /** The unstable direction, along the two tangents of the present leg. */
  double[] unstable = new double[2];

  double planeTurn;
  double transverseTurn;

  Windings(EnergyShell shell, Integrator integrator, boolean transverse) {
    this.shell = shell;
    this.transverse = transverse;
    firstTangent = integrator.firstTangent;
    state = new double[integrator.length];
  }

  @Override
  public void step(Step step, double length) {
    add(step, 0, phases(step, 0), length, phases(step, length), 0);
  }

  private void add(Step step, double from, double[] first, double to, double[] last, int depth) {
    double plane = angle(first, last, 0);
    double across = transverse ? angle(first, last, 2) : 0;
    if (depth > 0
        && (depth == DEEPEST || !(Math.max(Math.abs(plane), Math.abs(across)) > SMALL_TURN))) {
      planeTurn += plane;
      transverseTurn += across;
    } else {
      double[] middle = phases(step, (from + to) / 2);
      add(step, from, first, (from + to) / 2, middle, depth + 1);
      add(step, (from + to) / 2, middle, to, last, depth + 1);
    }
  }

  private static double angle(double[] from, double[] to, int at) {
    return FastMath.atan2(
        from[at] * to[at + 1] - from[at + 1] * to[at],
        from[at] * to[at] + from[at + 1] * to[at + 1]);
  }

  /** The real and imaginary parts of the two complex numbers. */
  private double[] phases(Step step, double moment) {
    step.at(moment, state);
    double[] velocity = shell.field.velocity(state);
    double[] along = new double[SIZE];
    double[] across = new double[SIZE];
    for (int i = 0; i < SIZE; i++) {
      int variable = shell.order[i];
      double factor = (i < 2 ? 1 : -1) * shell.weights[variable];
      along[i] = factor * velocity[variable];
      across[i] =
          factor
              * (unstable[0] * state[firstTangent + variable]
                  + unstable[1] * state[firstTangent + SIZE + variable]);
    }
    return new double[] {
      along[0] * across[1] - along[2] * across[3] - along[1] * across[0] + along[3] * across[2],
      along[0] * across[3] + along[2] * across[1] - along[1] * across[2] - along[3] * across[0],
      transverse ? state[firstTangent - 4] : 0,
      transverse ? -state[firstTangent - 3] : 0
    };
  }

  /**
   * The winding number of the transverse equation, from the trace of its monodromy. Where that
   * equation is unstable it is the nearest multiple of a half that the trace's sign allows.
   */
  double windingNumber(double trace) {
    double halves = transverseTurn / Math.PI;
    if (Math.abs(trace) >= 2) {
      return trace > 0 ? Math.rint(halves / 2) : Math.rint((halves - 1) / 2) + 0.5;
    }
    double whole = Math.floor(halves);
    double rest = Math.acos(trace / 2) / Math.PI;
    return (whole + (whole % 2 == 0 ? rest : 1 - rest)) / 2;
  }
}
