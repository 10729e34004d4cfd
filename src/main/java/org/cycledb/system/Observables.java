package org.cycledb.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** A system's named formulas, which are summed along cycles and trajectories. */
public final class Observables {
  private final List<String> names;
  private final List<Formula> formulas;
  private volatile @Nullable Program program;

  Observables(Map<String, Formula> formulas) {
    names = List.copyOf(formulas.keySet());
    this.formulas = List.copyOf(formulas.values());
  }

  /** These formulas, by name, in a system's variables and parameters. */
  public static Observables of(Map<String, String> texts, Observed system) {
    Map<String, Formula> formulas = new LinkedHashMap<>();
    texts.forEach((name, text) -> formulas.put(name, parse(name, text, system)));
    return new Observables(formulas);
  }

  static Formula parse(String name, String text, Observed system) {
    return Formula.parse(
        text,
        system.variables(),
        system.parameters(),
        system.definitions(),
        "the observable " + Text.quote(name));
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  /** Sets each one's value at a point. */
  public void values(double[] point, double[] results) {
    Program known = program;
    if (known == null) {
      known = Program.of(formulas);
      program = known;
    }
    known.run(point, results);
  }

  /** Adds each one's value at a point to its sum. */
  public void add(double[] point, double[] sums) {
    double[] values = new double[sums.length];
    values(point, values);
    for (int i = 0; i < sums.length; i++) {
      sums[i] += values[i];
    }
  }

  /** Each one's sum over the points of a cycle. */
  public double[] sums(List<double[]> points) {
    double[] sums = new double[size()];
    points.forEach(point -> add(point, sums));
    return sums;
  }

  /** The cycle; an {@link InputException} that names it unless these, its sums, are finite. */
  public Cycle requireFinite(Cycle cycle, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      if (!Double.isFinite(sums[i])) {
        throw InputException.of(
            "the observable %s is not finite on %s. Change its formula.",
            Text.quote(names.get(i)), cycle);
      }
    }
    return cycle;
  }

  public List<Formula> formulas() {
    return formulas;
  }
}
