package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Kinks;
import org.cycledb.formula.Program;
import org.cycledb.formula.Taylor;
import org.cycledb.formula.TaylorBatch;
import org.jspecify.annotations.Nullable;

/**
 * What is integrated along a flow. A state holds the point, the time if there is forcing, the
 * integrals of some formulas, and some tangent vectors.
 */
public class Integrator {
  final Field field;

  /** That of its series, when they follow one trajectory. It must be of their own order. */
  final Precision precision;

  final int size;

  /** One over the size of each variable. */
  final double[] weights;

  final int vectors;
  public final int firstIntegral;
  public final int firstTangent;
  public final int length;

  private final List<Formula> integrands;
  private final boolean bySeries;
  private final Kinks kinks;
  private final Map<BitSet, Taylor> pieces = new ConcurrentHashMap<>();
  private @Nullable Program program;
  private final ThreadLocal<Stepper> seriesSteppers;

  /**
   * @param bySeries whether to use Taylor series where the formulas allow
   */
  public Integrator(
      Field field,
      double[] weights,
      List<Formula> integrands,
      int vectors,
      boolean bySeries,
      Precision precision) {
    this.precision = precision;
    this.field = field;
    this.weights = weights;
    size = weights.length;
    this.integrands = integrands;
    this.vectors = vectors;
    kinks =
        new Kinks(
            Stream.of(field.formulas, integrands, List.of(field.section))
                .flatMap(List::stream)
                .toList());
    // A series would run on smoothly through a root's kink, as from sqrt(x^2) to −|x|.
    this.bySeries =
        bySeries
            && !field.formulas.isEmpty()
            && integrands.stream().noneMatch(each -> each.jumps() || each.hasRoot());
    firstIntegral = size + (field.forced ? 1 : 0);
    firstTangent = firstIntegral + integrands.size();
    length = firstTangent + vectors * size;
    seriesSteppers =
        ThreadLocal.withInitial(
            () ->
                kinks.size() == 0
                    ? new TaylorStepper(this, taylor(new BitSet()))
                    : new KinkStepper(this, kinks.size(), Program.of(kinks.watched(rates()))));
  }

  public boolean bySeries() {
    return bySeries;
  }

  /** A measure of the work of one step. */
  public int cost() {
    return bySeries ? taylor(new BitSet()).cost() * (kinks.size() == 0 ? 1 : 2) : 25 * length;
  }

  /** Good on the calling thread, for the steps of one trajectory. */
  public Stepper stepper() {
    return bySeries ? seriesSteppers.get() : new RungeKuttaStepper(this, program());
  }

  /** For stepping this many trajectories at once; null if they must go one by one. */
  @Nullable TaylorBatch batch(int lanes, int order) {
    return bySeries && kinks.size() == 0 ? taylor(new BitSet()).batch(lanes, order) : null;
  }

  /** Those of the point, and of the time if there is forcing. */
  private List<Formula> rates() {
    List<Formula> rates = new ArrayList<>(field.formulas);
    if (field.forced) {
      rates.add(Formula.parse("1", List.of(), Map.of(), "the time"));
    }
    return rates;
  }

  /** The series of the smooth piece that lies on the negative side of these kinks. */
  Taylor taylor(BitSet negative) {
    return pieces.computeIfAbsent(
        negative,
        signs ->
            new Taylor(
                Stream.concat(rates().stream(), integrands.stream())
                    .map(rate -> kinks.smooth(rate, signs))
                    .toList(),
                kinks.smooth(field.section, signs),
                size,
                vectors));
  }

  private synchronized Program program() {
    if (program == null) {
      program = Program.of(integrands);
    }
    return program;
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
