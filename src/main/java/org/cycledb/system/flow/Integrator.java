package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.formula.Taylor;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.Lanes;
import org.cycledb.lanes.TangentFrames;
import org.jspecify.annotations.Nullable;

/**
 * What is integrated along a flow. A state holds the point, the time if there is forcing, the
 * integrals of some formulas, some tangent vectors and, if those are straightened, their growth.
 */
public class Integrator {
  /** About what a series costs in a step of one lane, and the steps of a short motion. */
  private static final double NANOSECONDS = 20;

  private static final int USUAL_STEPS = 20;

  final Field field;
  final int size;

  /** One over the size of each variable. */
  final double[] weights;

  final int vectors;
  public final int firstIntegral;
  public final int firstTangent;

  /** That of a state up to the end of its vectors. */
  public final int length;

  /** Null if its vectors are never straightened. */
  public final @Nullable TangentFrames frames;

  private final Tangents tangents;
  private final List<Formula> integrands;
  private final boolean bySeries;
  private final Lanes lanes = new Lanes(count -> batch(count)::rehearse);
  private final ThreadLocal<Map<Integer, Batch>> batches = ThreadLocal.withInitial(HashMap::new);
  private volatile @Nullable Taylor taylor;

  /**
   * Its tangent vectors.
   *
   * @param growth what is kept when they are straightened; null if they never are
   * @param fixed directions that they are kept clear of, at right angles to each other
   * @param across whether they are also kept clear of the flow's own direction
   */
  public record Tangents(
      int count, TangentFrames.@Nullable Growth growth, List<double[]> fixed, boolean across) {
    /** So many, whose stretches give the Lyapunov exponents. */
    public static Tangents spectrum(int count, boolean across) {
      return new Tangents(count, TangentFrames.Growth.STRETCHES, List.of(), across);
    }

    /** So many, which grow as they will. */
    public static Tangents free(int count) {
      return new Tangents(count, null, List.of(), false);
    }
  }

  /**
   * @param bySeries whether to use Taylor series where the formulas allow
   */
  public Integrator(
      Field field,
      double[] weights,
      List<Formula> integrands,
      Tangents tangents,
      boolean bySeries) {
    this.field = field;
    this.weights = weights;
    size = weights.length;
    this.integrands = integrands;
    this.tangents = tangents;
    vectors = tangents.count;
    // A series would run on smoothly through a root's kink, as from sqrt(x^2) to −|x|.
    this.bySeries =
        bySeries
            && !field.formulas.isEmpty()
            && integrands.stream().noneMatch(each -> each.jumps() || each.hasRoot());
    firstIntegral = size + (field.forced ? 1 : 0);
    firstTangent = firstIntegral + integrands.size();
    length = firstTangent + vectors * size;
    frames =
        tangents.growth == null
            ? null
            : new TangentFrames(
                firstTangent,
                size,
                vectors,
                tangents.fixed.size() + (tangents.across ? 1 : 0),
                tangents.growth);
  }

  public boolean bySeries() {
    return bySeries;
  }

  /** A measure of the work of one step. */
  public int cost() {
    return bySeries ? taylor().cost() : 25 * length;
  }

  /** Tells it that about so many steps are to come, so that it can prepare for them. */
  public void expect(double steps) {
    lanesFor(steps);
  }

  private int lanesFor(double steps) {
    return bySeries ? lanes.forWork(steps * NANOSECONDS * cost()) : 1;
  }

  /** Follows each motion to its end. */
  public void follow(List<? extends Motion> motions, Precision precision) {
    follow(motions, precision, motions.size() < 2 ? 1 : lanesFor(USUAL_STEPS * motions.size()));
  }

  void follow(List<? extends Motion> motions, Precision precision, int inLanes) {
    batches.get().computeIfAbsent(inLanes, this::batch).follow(motions, precision);
  }

  private Batch batch(int count) {
    Stepper stepper =
        bySeries
            ? new TaylorStepper(this, taylor(), count)
            : new RungeKuttaStepper(this, Program.of(integrands));
    if (frames == null) {
      return new Batch(stepper, new Block(length, count), null, -1);
    }
    Block block = frames.block(count, weights);
    int row = frames.excluded;
    for (double[] direction : tangents.fixed) {
      block.fill(row, direction);
      row += size;
    }
    return new Batch(stepper, block, frames.straightener(count), tangents.across ? row : -1);
  }

  /** Lets its steppers know that the weights have changed. */
  void reweighed() {
    batches.remove();
  }

  private Taylor taylor() {
    Taylor known = taylor;
    return known == null ? makeTaylor() : known;
  }

  private synchronized Taylor makeTaylor() {
    if (taylor == null) {
      List<Formula> rates = new ArrayList<>(field.formulas);
      if (field.forced) {
        rates.add(Formula.constant(1));
      }
      rates.addAll(integrands);
      taylor = new Taylor(rates, field.section, size, vectors);
    }
    return taylor;
  }

  /** The greatest size of any variable, as a share of its own. */
  public double norm(double[] point) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, Math.abs(point[i]) * weights[i]);
    }
    return most;
  }
}
