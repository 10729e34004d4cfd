package org.cycledb.thermodynamics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.InputException;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Ladder;
import org.cycledb.estimation.Limits;
import org.cycledb.output.Quantity;
import org.cycledb.system.Estimable;
import org.cycledb.system.Observables;

/**
 * The thermodynamic formalism of some cycles.
 *
 * @param ladders none if the cycles have no say in the averages
 * @param base their estimate, which is the point q = 1, β = 0
 */
public record Thermodynamics(
    EstimateInput input, List<Ladder> ladders, Limits base, Consumer<String> notes) {
  public static final int HIGHEST_ORDER = 8;

  /** With the hidden stretch of their system. */
  public List<ThermodynamicValues> pressure(List<Double> q, double hiddenStretch) {
    return new Pressure(input, ladders, base, hiddenStretch).at(q, notes);
  }

  /** For each of the averages, or with none for each component of the translation. */
  public List<ThermodynamicValues> cumulants(int highest) {
    return each("order", sum -> sum.cumulants(highest, notes));
  }

  /** The same for the generating and the rate function. */
  public List<ThermodynamicValues> deviations(List<Double> betas) {
    return each("β", sum -> sum.deviations(betas, notes));
  }

  private List<ThermodynamicValues> each(
      String argument, Function<Fluctuations, List<ThermodynamicValues>> question) {
    List<String> names = input.outputs().averages();
    List<NumberColumn> columns = input.cycles().quantities();
    int components =
        columns.size() - names.size() - (input.outputs().correlation() == null ? 0 : 1);
    if (names.isEmpty() && components == 0) {
      throw new InputException(
          "these cycles have no translation. Name an observable or a formula with `averages`.");
    }
    List<ThermodynamicValues> results = new ArrayList<>();
    for (int i = 0; i < (names.isEmpty() ? components : names.size()); i++) {
      String suffix = i == 0 ? "" : "_" + (i + 1);
      Fluctuations.Sum sum =
          names.isEmpty()
              ? new Fluctuations.Sum(
                  "translation" + suffix,
                  columns.get(i),
                  Quantity.drift(i),
                  Quantity.diffusion(i, i),
                  jumps(i))
              : new Fluctuations.Sum(
                  names.get(i),
                  columns.get(components + i),
                  Quantity.mean(names.get(i)),
                  null,
                  values(names.get(i)));
      results.addAll(question.apply(new Fluctuations(input, ladders, base, sum, argument)));
    }
    return results;
  }

  /** The rate of a component of the translation on each marginal cycle. */
  private List<Double> jumps(int component) {
    return input.laminarPoints().isEmpty()
        ? input.marginal().stream()
            .map(cycle -> cycle.moves() ? cycle.translation().get(component) / cycle.period() : 0)
            .toList()
        : marginalPoints().map(Estimable.Laminar::jump).toList();
  }

  /** The same for an observable, which is known only at a map's fixed points. */
  private List<Double> values(String name) {
    Estimable map = input.map();
    String formula = input.formulas().getOrDefault(name, "");
    if (map == null || formula.isEmpty() || input.laminarPoints().isEmpty()) {
      return Collections.nCopies(input.marginal().size(), Double.NaN);
    }
    Observables observable = Observables.of(Map.of(name, formula), map);
    return marginalPoints()
        .map(point -> observable.sums(List.<double[]>of(new double[] {point.place()}))[0])
        .toList();
  }

  /** A fixed point of infinite slope has runs too, but no trajectory stays there. */
  private Stream<Estimable.Laminar> marginalPoints() {
    return input.marginal().isEmpty() ? Stream.empty() : input.laminarPoints().stream();
  }
}
