package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.formula.Interval;
import org.cycledb.support.Text;
import org.cycledb.system.CycleSink;
import org.cycledb.system.Observables;

/**
 * The cycles of one word, solved step by step, and what must be said of them.
 *
 * @param name the map's, for messages
 * @param expands whether every word is known to have at most one cycle
 * @param mayShare whether cycles that share a word are kept, without symbols, and not refused
 */
record WordCycles(
    String name, Interval domain, Observables observables, boolean expands, boolean mayShare) {
  static String spell(List<Branch> word) {
    char[] letters = new char[word.size()];
    for (int i = 0; i < letters.length; i++) {
      letters[i] = word.get(i).symbol.charAt(0);
    }
    return new String(letters);
  }

  /** Returns the unstable ones, and tells the sink of the others. */
  List<Orbit> solve(List<Branch> word, int maxPeriod, CycleSink sink) {
    String text = spell(word);
    WordSolver solver = new WordSolver(word, domain, expands);
    if (solver.leftOut().containsKey("marginal")
        && word.size() > 1
        && maxPeriod == Bounds.ANY_PERIOD) {
      throw InputException.of(
          "a stability harvest of %s cannot be proven complete, as the cycle %s is marginal. Use"
              + " `maxPeriod`, alone or as well.",
          name, Text.quote(text));
    }
    // A cycle that doubles its period keeps the word for a while.
    List<Branch> twice =
        !expands && solver.reverses() && 2L * word.size() <= maxPeriod
            ? Stream.concat(word.stream(), word.stream()).toList()
            : word;
    WordSolver doubled = twice.size() > word.size() ? new WordSolver(twice, domain, false) : solver;
    if (solver.unstable().size() > 1 || doubled.unstable().size() > 1) {
      String shared =
          "the word " + Text.quote(text) + " belongs to more than one unstable cycle of " + name;
      if (!mayShare) {
        throw new InputException(
            shared
                + ", so symbols do not tell its cycles apart. Split a branch between them, with"
                + " 'from' and 'to'.");
      }
      sink.note(
          shared
              + ". Those that it does not name are stored without symbols; a place between them, in"
              + " 'cuts', would give them words.");
    }
    if (solver.leftOut().isEmpty()) {
      report(text, twice, doubled, sink);
    } else {
      report(text, word, solver, sink);
    }
    List<Orbit> orbits = new ArrayList<>();
    for (WordSolver.Solution solution : solver.unstable()) {
      orbits.add(orbit(word, solver.unstable().size() == 1, solution, sink));
    }
    for (WordSolver.Solution solution :
        twice.size() > word.size() ? doubled.unstable() : List.<WordSolver.Solution>of()) {
      // Each is met from both its halves, and the undoubled cycle from its one.
      if (solution.points()[word.size()] - solution.points()[0]
          > WordSolver.NEAR * domain.width()) {
        orbits.add(orbit(twice, false, solution, sink));
      }
    }
    return orbits;
  }

  private void report(String text, List<Branch> word, WordSolver solver, CycleSink sink) {
    String cycle = (word.size() == 1 ? "fixed point " : "cycle that follows ") + Text.quote(text);
    for (Map.Entry<String, Double> each : solver.leftOut().entrySet()) {
      String kind = each.getKey();
      if (kind.matches("stable|marginal")) {
        double[] translation = {translation(word)};
        double[] point = {each.getValue()};
        sink.exclude(Excluded.of(kind.equals("stable"), text, word.size(), translation, point));
      }
      sink.note(name + " has a " + cycle + " which is " + kind + ", so it is left out.");
    }
  }

  private static double translation(List<Branch> word) {
    return word.stream().mapToDouble(branch -> branch.jump).sum();
  }

  private Orbit orbit(
      List<Branch> word, boolean named, WordSolver.Solution solution, CycleSink sink) {
    if (solution.leastSlope() < WordSolver.NEARLY_CRITICAL) {
      sink.note(
          "some cycles of "
              + name
              + " pass near a critical point. Where the least slope is m, ln|Λ| is good to about"
              + " 1e-16/m² only.");
    }
    double[][] points =
        Arrays.stream(solution.points()).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    Cycle.Builder cycle =
        Cycle.builder()
            .symbols(named ? Symbols.verbatim(spell(word)) : null)
            .period(word.size())
            .translation(translation(word))
            .observables(observables.sums(List.of(points)))
            .point(points[0])
            .residual(solution.residual());
    // The product keeps 3·3·3 at 27, where the exponential of a sum would not.
    double product = 1;
    boolean negative = false;
    for (int i = 0; i < points.length; i++) {
      product *= word.get(i).direction * word.get(i).slopes.at(points[i][0]);
      negative ^= word.get(i).direction < 0;
    }
    cycle =
        Double.isFinite(product) && product != 0
            ? cycle.stability(product)
            : cycle.logStability(solution.logStability(), negative);
    Cycle whole = cycle.build();
    return new Orbit(
        observables.requireFinite(whole, whole.observables()), List.of("x"), List.of(points));
  }
}
