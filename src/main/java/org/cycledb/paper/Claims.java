package org.cycledb.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.output.Quantity;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;

/** The paper's quantitative claims, each judged by what was just measured. */
final class Claims {
  /** A claim, the measurement, and whether the one bears out the other. */
  record Claim(String claim, String measured, String verdict) {}

  static final String HOLDS = "holds";
  static final String FAILS = "fails";
  static final String MISPRINT = "misprint";

  private final CycleDatabase database;
  private final List<Study> studies;
  private final List<Claim> claims = new ArrayList<>();

  private Claims(CycleDatabase database, List<Study> studies) {
    this.database = database;
    this.studies = studies;
  }

  static List<Claim> judge(CycleDatabase database, List<Study> studies) {
    Claims all = new Claims(database, studies);
    all.counts();
    all.cycles();
    all.conservation();
    all.diffusion();
    return all.claims;
  }

  private void counts() {
    DoubleSummaryStatistics byLength =
        over(alpha -> alpha != 0, study -> study.byLength().cycles());
    add(
        "Length 10 has 9381 prime cycles, with 0 omitted.",
        span(byLength, 6) + " at every α but 0",
        within(byLength, 9381, 9381));
    DoubleSummaryStatistics counts = over(alpha -> true, study -> study.best().cycles());
    add("Λ ≤ 1e5 has 8871 to 10066 prime cycles.", span(counts, 6), within(counts, 8871, 10066));
    DoubleSummaryStatistics ratios =
        over(alpha -> true, study -> study.best().cycles() * Math.log(1e5) / 1e5);
    add(
        "The count grows as Λ/ln Λ at every α (judged to 20%).",
        "count ÷ (Λ/ln Λ) is " + span(ratios, 3) + " at 1e5", within(ratios, 0.8, 1.2));
  }

  private void cycles() {
    StringJoiner exponents = new StringJoiner("; ");
    boolean holds = true;
    for (double alpha : new double[] {0.5, 1, 2}) {
      double exponent = familyExponent(alpha);

      exponents.add(
          String.format(
              "%s against %s at α = %s",
              Numbers.rounded(exponent, 4), Numbers.format(1 + 1 / alpha), Numbers.format(alpha)));
      holds &= Math.abs(exponent / (1 + 1 / alpha) - 1) < 0.05;
    }
    add("The 0ⁿ+ family has Λₙ ∼ n^(1+1/α) (judged to 5%).", "the exponent is " + exponents, holds);
    double pair = stability(1, "-+");
    double parts = stability(1, "-") * stability(1, "+");
    add(
        "At α = 1, Λ₊Λ₋ = 25 but Λ₊₋ ≈ 12.",
        Numbers.rounded(parts, 6) + " and " + Numbers.rounded(pair, 6),
        Math.round(parts) == 25 && Math.round(pair) == 12);
    double whole = 1 / stability(0, "-+");
    double shadow = 1 / (stability(0, "-") * stability(0, "+"));
    DoublePredicate both =
        value -> Math.abs(whole / value - 1) + Math.abs(shadow / value - 1) < 1e-12;
    add(
        "At α = 0 the two shadowing terms cancel, and both equal 9.",
        String.format(
            "1/Λ₊₋ is %s and 1/(Λ₊Λ₋) is %s, the inverses of %s and %s",
            Numbers.rounded(whole, 6),
            Numbers.rounded(shadow, 6),
            Numbers.rounded(1 / whole, 6),
            Numbers.rounded(1 / shadow, 6)),
        both.test(9),
        both.test(1.0 / 9));
  }

  private void conservation() {
    DoubleSummaryStatistics law =
        over(
            alpha -> alpha > 0.5,
            study -> study.best().zeta() / Study.conservationLaw(study.alpha(), 1e5));
    add(
        "For α > 0.5, 1/ζ(1) follows 1.5·Λ^(−1/(α+1)) (judged to a factor of 2).",
        "measured ÷ law is " + span(law, 3) + " at 1e5",
        within(law, 0.5, 2));
    DoubleSummaryStatistics caption =
        over(
            alpha -> alpha > 0.5,
            study -> study.best().zeta() / (1.5 * Math.pow(1e5, -study.alpha() - 1)));
    add(
        "The same law as the figure's caption prints it, 1.5·Λ^(−α−1).",
        "measured ÷ law is " + span(caption, 2),
        within(caption, 0.5, 2),
        within(law, 0.5, 2));
    Study worst =
        where(alpha -> alpha < 1)
            .max(Comparator.comparingDouble(study -> Math.abs(study.best().zeta())))
            .orElseThrow();
    double error = Math.abs(worst.best().zeta());
    add(
        "For α < 1, |1/ζ(1)| at Λ = 1e5 is always below 0.0025.",
        "it reaches " + Numbers.rounded(error, 2) + ", at α = " + Numbers.format(worst.alpha()),
        error < 0.0025);
  }

  private void diffusion() {
    double third = over(alpha -> alpha == 0, study -> study.best().diffusion()).getMax();
    add("D = 1/3 at α = 0.", Numbers.rounded(third, 14), Math.abs(3 * third - 1) < 1e-12);
    ToDoubleFunction<Study> sharp = study -> study.best().diffusion();
    beatsLength(
        "For 0 < α < 1, stability ordering at 1e5 gives a better D than length 10.",
        alpha -> alpha > 0 && alpha < 1,
        sharp);
    beatsLength(
        "For α < 0 too, length 10 gives a poor D and stability ordering a better one.",
        alpha -> alpha < 0,
        sharp);
    beatsLength(
        "Aitken's extrapolation is closer to the true D than length 10 (judged for 0 < α < 1, where"
            + " it applies).",
        alpha -> alpha > 0 && alpha < 1,
        study -> study.best().diffusionAitken());
    DoubleSummaryStatistics growth =
        over(alpha -> alpha > 1, study -> (familyExponent(study.alpha()) - 1) * study.alpha());
    add(
        "For α > 1 the mean square displacement grows as t^(1/α), so D = 0 (judged to 2%).",
        "with Λₙ ∼ n^ε measured on the 0ⁿ+ family, theory gives t^(ε−1), and α(ε − 1) is "
            + span(growth, 3),
        within(growth, 0.98, 1.02));
  }

  /** Compares relative errors, taking the estimate for the truth. */
  private void beatsLength(String claim, DoublePredicate range, ToDoubleFunction<Study> method) {
    List<Study> tried =
        where(range).filter(study -> !Double.isNaN(method.applyAsDouble(study))).toList();
    DoubleSummaryStatistics ours = new DoubleSummaryStatistics();
    DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
    int wins = 0;
    for (Study study : tried) {
      double own =
          Math.abs(
              method.applyAsDouble(study) / study.estimate().get(Quantity.DIFFUSION).value() - 1);
      double length =
          Math.abs(
              study.byLength().diffusion() / study.estimate().get(Quantity.DIFFUSION).value() - 1);
      ours.accept(100 * own);
      lengths.accept(100 * length);
      wins += own < length ? 1 : 0;
    }
    add(
        claim,
        String.format(
            "better at %s of %s values of α; it is off the estimate by up to %s%%, and length 10 by"
                + " up to %s%%",
            wins,
            tried.size(),
            Numbers.rounded(ours.getMax(), 3),
            Numbers.rounded(lengths.getMax(), 3)),
        wins > 0 && wins == tried.size());
  }

  private double stability(double alpha, String word) {
    List<Cycle> found = new ArrayList<>();
    database.forEachCycle(Systems.intermittent(alpha), Bounds.ofPeriod(word.length()), found::add);
    return found.stream()
        .filter(cycle -> Symbols.of(word).equals(cycle.symbols()))
        .mapToDouble(Cycle::stability)
        .findAny()
        .orElse(Double.NaN);
  }

  private double familyExponent(double alpha) {
    CycleFinder map = Systems.intermittent(alpha);
    CycleColumns cycles = new CycleColumns((int) database.dataset(map).cycles(), 1);
    database.forEachCycle(map, Study.ESTIMATE, cycle -> cycles.add(cycle, new int[0]));
    cycles.sort();
    return familyExponent(cycles);
  }

  /**
   * The ε of Λₙ ∼ n^ε, from the least unstable cycle of each period, which is 0ⁿ+ or its mirror
   * image. The cycles must be sorted.
   *
   * <p>1/(ln Λₙ − ln Λₙ₋₁) grows as n/ε. Its slope is free of the offset in n that biases a log–log
   * fit.
   */
  private static double familyExponent(CycleColumns cycles) {
    NavigableMap<Integer, Double> least = new TreeMap<>();
    for (int i = 0; i < cycles.size(); i++) {
      least.putIfAbsent(cycles.period(i), cycles.logStability(i));
    }
    int last = least.lastKey();
    int middle = last / 2;
    IntToDoubleFunction age =
        n -> 1 / (least.getOrDefault(n, Double.NaN) - least.getOrDefault(n - 1, Double.NaN));
    return (last - middle) / (age.applyAsDouble(last) - age.applyAsDouble(middle));
  }

  private Stream<Study> where(DoublePredicate range) {
    return studies.stream().filter(study -> range.test(study.alpha()));
  }

  private DoubleSummaryStatistics over(DoublePredicate range, ToDoubleFunction<Study> value) {
    return where(range).mapToDouble(value).summaryStatistics();
  }

  private static boolean within(DoubleSummaryStatistics values, double low, double high) {
    return values.getCount() > 0 && values.getMin() >= low && values.getMax() <= high;
  }

  private static String span(DoubleSummaryStatistics values, int digits) {
    String low = Numbers.rounded(values.getMin(), digits);
    return values.getMin() == values.getMax()
        ? low
        : low + " to " + Numbers.rounded(values.getMax(), digits);
  }

  private void add(String claim, String measured, boolean holds) {
    claims.add(new Claim(claim, measured, holds ? HOLDS : FAILS));
  }

  /** A claim that fails is a misprint if it holds as the paper plainly meant it. */
  private void add(String claim, String measured, boolean asPrinted, boolean asMeant) {
    claims.add(new Claim(claim, measured, asPrinted ? HOLDS : asMeant ? MISPRINT : FAILS));
  }
}
