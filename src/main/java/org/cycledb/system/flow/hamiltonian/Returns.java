package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cycledb.formula.Formula;
import org.cycledb.system.flow.Precision;

/** A flow's return maps, each compiled when it is first needed. */
final class Returns {
  private final HamiltonianFlow flow;
  private final Map<String, ReturnMap> made = new ConcurrentHashMap<>();

  Returns(HamiltonianFlow flow) {
    this.flow = flow;
  }

  /** With the time alone. */
  ReturnMap plain() {
    return made.computeIfAbsent(
        "plain", unused -> new ReturnMap(flow, List.of(flow.clock), 0, true, Precision.ROUNDING));
  }

  /** With the tangents too, and about eight digits. */
  ReturnMap tangent() {
    return made.computeIfAbsent(
        "tangent", unused -> new ReturnMap(flow, List.of(flow.clock), 2, true, Precision.ROUGH));
  }

  /**
   * With all that a cycle stores. Its sums are the time, the observables, the action, and then w
   * and π of two solutions of any transverse equation w′ = Aπ, π′ = −Bw.
   */
  ReturnMap measuring(boolean bySeries) {
    return made.computeIfAbsent(
        "measuring " + bySeries,
        unused -> {
          List<Formula> integrands = new ArrayList<>(flow.integrands(flow.storedObservables()));
          integrands.add(flow.shell.actionRate());
          for (int solution = 0; solution < flow.transverse.size(); solution++) {
            int w = SIZE + integrands.size();
            integrands.add(flow.transverse.get(0).times(Formula.variable(w + 1)));
            integrands.add(
                Formula.constant(-1).times(flow.transverse.get(1)).times(Formula.variable(w)));
          }
          return new ReturnMap(flow, integrands, 2, bySeries, Precision.ROUNDING);
        });
  }
}
