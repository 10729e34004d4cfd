package org.cycledb.question;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.dataset.Averages;
import org.cycledb.estimation.Limits;
import org.cycledb.estimation.Method;
import org.cycledb.expansion.Caveat;
import org.cycledb.fit.NoFit;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.question.EstimateQuestion.Estimated;
import org.cycledb.system.FlowSystem;

/**
 * Decides whether fitted weights take the place of an estimate by cycles alone.
 *
 * @param forced whether the user asked for that method
 */
record FitChoice(Weigher weigher, Averages chosen, boolean forced) {
  /**
   * Cycles whose bars are below these shares are sharper than a fit could be: for a flow, and for
   * any other system.
   */
  private static final double SHARP_FLOW = 2e-3;

  private static final double SHARP = 3e-4;

  /**
   * Beside a marginal point, a fit is made only on request: the methods that know its tail do
   * better.
   */
  boolean applies(Estimated made) {
    return forced
        || weigher.hasSeries()
        || (weigher.system().isPresent()
            && made.input().closed()
            && made.input().order() <= 0
            && !made.limits().caveats().contains(Caveat.DOUBLE_ZERO));
  }

  /**
   * Whether a check is worth its time before the fit: it is not, for values that are about to be
   * replaced.
   */
  boolean leavesValues(Estimated made) {
    return isSharp(made) || made.limits().hasOthers(FitChoice::isFitted);
  }

  private static boolean isFitted(Quantity quantity) {
    return switch (quantity.kind()) {
      case LYAPUNOV, EXPONENT, DRIFT -> true;
      case MEAN -> !quantity.equals(Quantity.FREE_TIME);
      default -> false;
    };
  }

  private boolean isSharp(Estimated made) {
    List<Quantity> wanted =
        Stream.concat(
                Stream.of(Quantity.LYAPUNOV),
                chosen.formulas().keySet().stream().map(Quantity::mean))
            .toList();
    return made.limits()
        .isSharp(wanted, made.dataset().as(FlowSystem.class).isPresent() ? SHARP_FLOW : SHARP);
  }

  /** Whether weights give the narrower bars, and so have taken the place of the other methods. */
  boolean fit(Estimated made, Bounds cutoff, List<String> notes) {
    if (!forced && isSharp(made)) {
      return false;
    }
    Limits limits = made.limits();
    try {
      Method earlier = limits.method();
      int[] used = {0};
      Map<Quantity, Uncertain> values =
          weigher.values(cutoff, chosen.formulas(), count -> used[0] = count);
      if (values.isEmpty()
          || !limits.takeFit(values, forced, used[0], weigher.hasSeries() ? null : "iteration")) {
        return false;
      }
      // What the other methods said of these values no longer holds.
      if (!limits.hasOthers(values::containsKey)) {
        notes.clear();
      }
      notes.replaceAll(
          note ->
              note.startsWith("no method converges")
                  ? "no method converges for the cells that are empty, and weights cannot give"
                      + " them."
                  : note);
      if (earlier != null && limits.hasMeasured(quantity -> !values.containsKey(quantity))) {
        notes.add("the cells that weights cannot give are by " + earlier + ".");
      }
      notes.add(
          weigher.hasSeries()
              ? "its means are from weights that were fitted to your trajectory."
              : "its means are from weights that were fitted to a trajectory, and its exponents are"
                  + " in effect that trajectory's. For cycles alone, set `fit` to false.");
      return true;
    } catch (NoFit cause) {
      if (forced) {
        throw weigher.refusal(cause);
      }
      if (made.answerable()) {
        notes.add("no weights can be fitted: " + cause.getMessage());
      }
      return false;
    }
  }
}
