package org.cycledb.system;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.support.Internal;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** A system's named formulas, which are summed along cycles and trajectories. */
@Internal
public final class Observables {
  private final List<String> names;
  private final List<Formula> formulas;
  private volatile @Nullable Program program;

  Observables(Map<String, Formula> formulas) {
    names = List.copyOf(formulas.keySet());
    this.formulas = List.copyOf(formulas.values());
  }

  /** No formulas. A variable can still be {@link #chosen}. */
  public static Observables none() {
    return new Observables(Map.of());
  }

  List<String> names() {
    return names;
  }

  public int size() {
    return names.size();
  }

  /** Those with these names, in this order. The name of a variable stands for that variable. */
  public Observables chosen(List<String> wanted, List<String> variables) {
    Map<String, Formula> chosen = new LinkedHashMap<>();
    for (String name : wanted) {
      if (!names.contains(name) && !variables.contains(name)) {
        throw InputException.of(
            "no observable or variable is named %s. %s",
            Text.quote(name),
            Text.suggest(name, Stream.concat(names.stream(), variables.stream()).toList()));
      }
      chosen.put(
          name,
          names.contains(name)
              ? formulas.get(names.indexOf(name))
              : Formula.parse(name, variables, Map.of(), name));
    }
    return new Observables(chosen);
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

  /** Adds each one's value at a point of a cycle to its sum. */
  public void add(double[] point, double[] sums) {
    double[] values = new double[sums.length];
    values(point, values);
    for (int i = 0; i < sums.length; i++) {
      sums[i] += values[i];
      if (!Double.isFinite(sums[i])) {
        throw InputException.of(
            "the observable %s is not finite at %s, which lies on a cycle. Change its formula.",
            Text.quote(names.get(i)), Arrays.toString(point));
      }
    }
  }

  /** Each one's sum over the points of a cycle. */
  public double[] sums(double[][] points) {
    double[] sums = new double[size()];
    for (double[] point : points) {
      add(point, sums);
    }
    return sums;
  }

  public List<Formula> formulas() {
    return formulas;
  }
}
