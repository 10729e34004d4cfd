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
final class Equations {
  final Flow flow;
  final int vectors;
  final int firstIntegral;
  final int firstTangent;
  final int length;

  private final List<Formula> integrands;
  private final boolean bySeries;
  private final Kinks kinks;
  private final Map<BitSet, Taylor> pieces = new ConcurrentHashMap<>();
  private @Nullable Program program;
  private final ThreadLocal<Stepper> seriesSteppers;

  /**
   * @param bySeries whether to use Taylor series where the formulas allow
   */
  Equations(Flow flow, List<Formula> integrands, int vectors, boolean bySeries) {
    this.flow = flow;
    this.integrands = integrands;
    this.vectors = vectors;
    kinks =
        new Kinks(
            Stream.of(flow.field.formulas, integrands, List.of(flow.field.section))
                .flatMap(List::stream)
                .toList());
    // A series would run on smoothly through a root's kink, as from sqrt(x^2) to −|x|.
    this.bySeries =
        bySeries
            && !flow.field.formulas.isEmpty()
            && integrands.stream().noneMatch(each -> each.jumps() || each.hasRoot());
    firstIntegral = flow.size + (flow.forcing > 0 ? 1 : 0);
    firstTangent = firstIntegral + integrands.size();
    length = firstTangent + vectors * flow.size;
    seriesSteppers =
        ThreadLocal.withInitial(
            () ->
                kinks.size() == 0
                    ? new TaylorStepper(this, taylor(new BitSet()))
                    : new KinkStepper(this, kinks.size(), Program.of(kinks.watched(rates()))));
  }

  boolean bySeries() {
    return bySeries;
  }

  /** A measure of the work of one step. */
  int cost() {
    return bySeries ? taylor(new BitSet()).cost() * (kinks.size() == 0 ? 1 : 2) : 25 * length;
  }

  /** Good on the calling thread, for the steps of one trajectory. */
  Stepper stepper() {
    return bySeries ? seriesSteppers.get() : new RungeKuttaStepper(this, program());
  }

  /** For stepping this many trajectories at once; null if they must go one by one. */
  @Nullable TaylorBatch batch(int lanes, int order) {
    return bySeries && kinks.size() == 0 ? taylor(new BitSet()).batch(lanes, order) : null;
  }

  /** Those of the point, and of the time if there is forcing. */
  private List<Formula> rates() {
    List<Formula> rates = new ArrayList<>(flow.field.formulas);
    if (flow.forcing > 0) {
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
                kinks.smooth(flow.field.section, signs),
                flow.size,
                vectors));
  }

  private synchronized Program program() {
    if (program == null) {
      program = Program.of(integrands);
    }
    return program;
  }

  /** A trajectory from a point, at the time 0. */
  Run from(double[] point) {
    return new Run(this, point);
  }
}
