package org.cycledb.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cycledb.collection.WordVisitor;
import org.cycledb.expansion.Jet;
import org.cycledb.expansion.Moments;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Workers;
import org.cycledb.system.Estimable;
import org.cycledb.system.Observables;

/**
 * The spectral determinant of an intermittent map at s = 0, with every family of laminar runs
 * summed to infinity. The end of Dettmann and Cvitanović, arXiv:chao-dyn/9708011, suggests it, and
 * {@code docs/methods.md} gives it in full.
 *
 * <p>The determinant is a polynomial in a variable for each length of run. Putting the {@link
 * RunRules} in their place sums over all lengths. The products of the rules' surpluses are added up
 * over the complete {@link GroupedTraces}, which is Smolyak's sparse grid.
 */
final class Resummation {
  /**
   * The error is the most that a value moves as the reach falls by these many decades, times these.
   */
  private static final double[] DECADES = {0.5, 1, 1.5, 2};

  private static final double[] SHARES = {2, 0.7, 0.15, 0.03};

  private static final double ROUNDING = 1e-11;

  private final RunAlphabet letters;
  private final GroupedTraces groups;
  private final Consumer<WordVisitor> words;
  private final CompleteRange range;
  private final List<String> averages;
  private final double order;
  private final int width;

  /** For a group, the weight that the product of its letters' surpluses gives each lower group. */
  private final Map<String, Map<String, double[]>> products = new HashMap<>();

  private final CompletableFuture<List<double[][][]>> surpluses;

  Resummation(EstimateInput input, Estimable map) {
    UnaryOperator<String> joining = map.joining();
    words =
        visitor ->
            input
                .words()
                .accept(
                    (word, columns, index) -> visitor.visit(joining.apply(word), columns, index));
    range = input.range();
    averages = input.outputs().averages();
    letters = new RunAlphabet(map.ontoBranches(), input.laminarPoints());
    order = input.order();
    width = Jet.width(2 + averages.size());
    groups = new GroupedTraces(map, letters, range, 2 + averages.size(), order >= 1);
    products.put("", Map.of("", Jet.one(width)));
    Observables observables = Observables.of(input.formulas(), map);
    // The rules need no cycles, so they are fitted while those are read.
    surpluses =
        CompletableFuture.supplyAsync(
            () -> letters.families.stream().map(family -> surpluses(family, observables)).toList());
  }

  private double[][][] surpluses(RunAlphabet.Family family, Observables observables) {
    Estimable.Laminar point = family.point();
    Estimable.Side side = family.side();
    if (point == null || side == null) {
      double[] oneStep = Jet.one(width);
      Arrays.fill(oneStep, Jet.TIME, Jet.TIME_SQUARED + 1, order < 1 ? 1 : 0);
      return new double[][][] {{oneStep}};
    }
    DoubleFunction<double[]> rates =
        x -> {
          double[] values = new double[observables.size()];
          observables.values(new double[] {x}, values);
          if (side.direction() == 0) {
            // One rule serves both sides of a symmetric map, so it takes the formulas' even parts.
            double[] mirrored = new double[values.length];
            observables.values(new double[] {2 * point.place() - x}, mirrored);
            Arrays.setAll(values, i -> (values[i] + mirrored[i]) / 2);
          }
          double[] all = new double[1 + values.length];
          all[0] = point.jump();
          System.arraycopy(values, 0, all, 1, values.length);
          return all;
        };
    return new RunRules(letters, point, side, rates, order).surpluses;
  }

  /**
   * For an order below 1, the averages. From 1 on, {@code diffusion} is half the amplitude of the
   * mean square displacement, and {@code drift} that of the mean displacement.
   */
  /** Empty if the method does not apply. */
  Optional<Candidate> estimate() {
    words.accept(groups);
    List<double[][][]> rules = Workers.join(surpluses);
    Jet.Sum[] sums = new Jet.Sum[DECADES.length + 1];
    Arrays.setAll(sums, unused -> new Jet.Sum(width));
    Stream.of(sums).forEach(sum -> sum.add(Jet.one(width)));
    double[] product = new double[width];
    for (String group : groups.kept()) {
      Jet.Sum term = new Jet.Sum(width);
      for (Map.Entry<String, double[]> lower : product(group, rules).entrySet()) {
        Jet.multiply(lower.getValue(), groups.coefficient(lower.getKey()), product);
        double orders = RunAlphabet.symmetry(lower.getKey()) / RunAlphabet.symmetry(group);
        Arrays.setAll(product, i -> product[i] * orders);
        term.add(product);
      }
      for (int i = 0; i < sums.length; i++) {
        if (i == 0 || groups.need(group) <= 1 - DECADES[i - 1] * range.decade()) {
          sums[i].add(term.value());
        }
      }
    }
    return Optional.of(
        new Candidate(Method.RESUMMATION, range.known(), withErrors(sums), Set.of()));
  }

  /** From the whole sum, and those that stop some decades short of it. */
  private Map<Quantity, Uncertain> withErrors(Jet.Sum[] sums) {
    double[] jet = sums[0].value();
    Map<Quantity, Uncertain> values = new LinkedHashMap<>();
    for (Map.Entry<Quantity, Double> each : read(jet).entrySet()) {
      Quantity quantity = each.getKey();
      double value = each.getValue();
      double floor =
          quantity.equals(Quantity.DRIFT) && Math.abs(value) > 1e-14
              ? 10 * ROUNDING
              : ROUNDING / 100;
      // The determinant should vanish, and what is left of it is a sample of the error.
      double error = (ROUNDING + 10 * Math.abs(jet[Jet.VALUE])) * Math.abs(value) + floor;
      for (int i = 0; i < DECADES.length; i++) {
        double shorter = read(sums[i + 1].value()).getOrDefault(quantity, Double.NaN);
        error = Math.max(error, marginForOrder() * SHARES[i] * Math.abs(shorter - value));
      }
      values.put(
          quantity, Uncertain.of(value, Double.isNaN(error) ? Double.POSITIVE_INFINITY : error));
    }
    return values;
  }

  /**
   * The sums of a low order settle sooner, so they need less of the margin that the order ½ does.
   */
  private double marginForOrder() {
    return order > 0 ? Math.min(1, 0.4 + 1.2 * order) : 1;
  }

  private Map<String, double[]> product(String group, List<double[][][]> rules) {
    Map<String, double[]> known = products.get(group);
    if (known != null) {
      return known;
    }
    char last = group.charAt(group.length() - 1);
    double[][] surplus = rules.get(RunAlphabet.family(last))[RunAlphabet.level(last)];
    Map<String, double[]> longer = new LinkedHashMap<>();
    double[] product = new double[width];
    Map<String, double[]> shorter = product(group.substring(0, group.length() - 1), rules);
    for (Map.Entry<String, double[]> lower : shorter.entrySet()) {
      for (char letter = last; ; letter--) {
        Jet.multiply(lower.getValue(), surplus[RunAlphabet.level(letter)], product);
        String name = GroupedTraces.sorted(lower.getKey() + letter);
        double[] sum = longer.computeIfAbsent(name, unused -> new double[width]);
        Arrays.setAll(sum, i -> sum[i] + product[i]);
        if (letters.isLowest(letter)) {
          break;
        }
      }
    }
    products.put(group, longer);
    return longer;
  }

  private Map<Quantity, Double> read(double[] jet) {
    Moments translation = Moments.of(jet, 1);
    Map<Quantity, Double> values = new LinkedHashMap<>();
    values.put(
        Quantity.DIFFUSION,
        order < 1
            ? translation.average().diffusion()
            : translation.amountSquared() / translation.time() / 2);
    values.put(Quantity.LYAPUNOV, Moments.of(jet, 0).average().mean());
    values.put(Quantity.DRIFT, translation.average().mean());
    for (int i = 0; i < averages.size(); i++) {
      values.put(Quantity.mean(averages.get(i)), Moments.of(jet, 2 + i).average().mean());
    }
    return values;
  }
}
