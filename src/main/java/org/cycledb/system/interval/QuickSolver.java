package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.formula.Interval;
import org.cycledb.system.CycleSink;
import org.cycledb.system.Observables;
import org.jspecify.annotations.Nullable;

/**
 * Solves the ordinary words of an expanding map from tables. It gives up on any that comes near an
 * edge, a critical point or marginality, and leaves those to {@link WordSolver}.
 */
final class QuickSolver {
  private static final int SHORTEST_RUN = 4;
  private static final int MOST_PASSES = 12;

  /** A branch whose least slope is below this has long runs. */
  private static final double SLOW = Math.log(1.5);

  private final Interval domain;
  private final Observables observables;
  private final Map<List<Branch>, LaminarRuns> runs = new ConcurrentHashMap<>();

  /** One symbol, or a run of them that is tabulated. */
  private record Leg(Branch branch, int symbols, @Nullable LaminarRuns run) {
    double start(double landing) {
      return run == null
          ? branch.inverse().quickly(landing)
          : run.get(LaminarRuns.START, symbols, landing);
    }
  }

  QuickSolver(Interval domain, Observables observables) {
    this.domain = domain;
    this.observables = observables;
  }

  /**
   * Gives the sink the word's cycle, if it has one.
   *
   * @return false if the word is not an ordinary one, and nothing was done
   */
  boolean solve(List<Branch> word, String spelling, CycleSink sink) {
    Leg[] legs = legs(word);
    double y = fixedPoint(legs);
    if (Double.isNaN(y) || word.size() == 1) {
      return false;
    }
    double landing = y;
    double product = 1;
    double logRuns = 0;
    double translation = 0;
    boolean ordinary = true;
    double[] sums = new double[observables.size()];
    for (int i = legs.length - 1; i >= 0; i--) {
      Leg leg = legs[i];
      if (Math.abs(leg.branch.image.clamp(landing) - landing)
          > 1000 * WordSolver.NEAR * domain.width()) {
        return true; // The one candidate leaves a branch's image, so the word is pruned.
      }
      double x = leg.start(landing);
      ordinary &= !leg.branch.endsNear(landing, domain) && Math.abs(x) > 1e-200;
      translation += leg.symbols * leg.branch.jump;
      if (leg.run == null) {
        double slope = leg.branch.slopes.at(x);
        ordinary &= slope >= WordSolver.NEARLY_CRITICAL;
        product *= leg.branch.direction * slope;
        if (ordinary && sums.length > 0) {
          observables.add(new double[] {x}, sums);
        }
      } else {
        logRuns += leg.run.get(LaminarRuns.LOG_SLOPE, leg.symbols, landing);
        for (int j = 0; j < sums.length; j++) {
          sums[j] += leg.run.get(LaminarRuns.SUMS + j, leg.symbols, landing);
        }
      }
      landing = x;
    }
    double stability = product * Math.exp(logRuns);
    if (!ordinary || !Double.isFinite(stability) || Math.abs(stability) < 1.1 || !allFinite(sums)) {
      return false;
    }
    sink.accept(
        Cycle.builder()
            .symbols(Symbols.verbatim(spelling))
            .period(word.size())
            .translation(translation)
            .observables(sums)
            .point(landing)
            .residual(Math.abs(landing - y))
            .stability(stability)
            .build());
    return true;
  }

  private static boolean allFinite(double[] sums) {
    for (double sum : sums) {
      if (!Double.isFinite(sum)) {
        return false;
      }
    }
    return true;
  }

  private Leg[] legs(List<Branch> word) {
    List<Leg> legs = new ArrayList<>();
    for (int from = 0, to = 0; from < word.size(); from = to) {
      Branch branch = word.get(from);
      while (to < word.size() && word.get(to).equals(branch)) {
        to++;
      }
      Branch next = word.get(to % word.size());
      LaminarRuns run =
          to - from >= SHORTEST_RUN
                  && branch.logFloor < SLOW
                  && branch.direction > 0
                  && !next.equals(branch)
                  && branch.image.equals(domain)
              ? runs.computeIfAbsent(
                  List.of(branch, next), unused -> new LaminarRuns(branch, next.span, observables))
              : null;
      if (run != null && run.has(to - from)) {
        legs.add(new Leg(branch, to - from, run));
      } else {
        legs.addAll(Collections.nCopies(to - from, new Leg(branch, 1, null)));
      }
    }
    return legs.toArray(Leg[]::new);
  }

  /** Of the pull-back round the word, by the secant method; NaN if that does not settle. */
  private static double fixedPoint(Leg[] legs) {
    Interval span = legs[0].branch.span;
    double before = span.middle();
    double imageBefore = pullBack(legs, before);
    double y = imageBefore;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double image = pullBack(legs, y);
      if (Math.abs(image - y) <= 4 * Math.ulp(y)) {
        return image;
      }
      double derivative = (image - imageBefore) / (y - before);
      before = y;
      imageBefore = image;
      y =
          Math.abs(derivative) < 0.9
              ? span.clamp(image + (image - y) * derivative / (1 - derivative))
              : image;
    }
    return Double.NaN;
  }

  private static double pullBack(Leg[] legs, double landing) {
    double x = landing;
    for (int i = legs.length - 1; i >= 0; i--) {
      x = legs[i].start(x);
    }
    return x;
  }
}
