package org.cycledb.system.flow;

import org.cycledb.formula.Taylor;

/** Takes the longest step at which the series' last two terms are lost in rounding. */
final class TaylorStepper implements Stepper {
  private static final double TOLERANCE = 1e-15;
  private static final int LAST = Taylor.ORDER;

  private final Equations equations;
  private final Taylor.Series series;

  TaylorStepper(Equations equations, Taylor taylor) {
    this.equations = equations;
    series = taylor.series();
  }

  @Override
  public double begin(double[] state, double limit) {
    series.expand(state);
    return reach(equations, series, limit);
  }

  /** The length of the step that some series allow. */
  static double reach(Equations equations, Taylor.Sizes series, double limit) {
    int size = equations.flow.size;
    double[] weights = equations.flow.weights;
    double allowed = TOLERANCE * series.greatest(0, size, 0, weights) + Double.MIN_NORMAL;
    // The tangent vectors have length 1. At an equilibrium the point alone would allow any step.
    double last =
        Math.max(
            series.greatest(0, size, LAST, weights) / allowed,
            series.greatest(equations.firstTangent, equations.length, LAST, weights)
                / (10 * TOLERANCE));
    double before =
        Math.max(
            series.greatest(0, size, LAST - 1, weights) / allowed,
            series.greatest(equations.firstTangent, equations.length, LAST - 1, weights)
                / (10 * TOLERANCE));
    double step =
        Math.min(limit, Math.exp(-Math.max(Math.log(last) / LAST, Math.log(before) / (LAST - 1))));
    for (int i = equations.firstIntegral; i < equations.firstTangent; i++) {
      // An integral is judged beside what the step adds to it.
      double added =
          step
              * (series.greatest(i, i + 1, 1, weights)
                  + step * series.greatest(i, i + 1, 2, weights));
      double cube = step * step * step;
      double ninth = cube * cube * cube;
      double tail =
          Math.max(
              series.greatest(i, i + 1, LAST - 1, weights),
              step * series.greatest(i, i + 1, LAST, weights));
      double excess = ninth * ninth * step * tail / (100 * TOLERANCE * added);
      step *= added > 0 && excess > 1 ? Math.pow(excess, -1.0 / (LAST - 2)) : 1;
    }
    return step;
  }

  @Override
  public void at(double moment, double[] state) {
    series.at(moment, state);
  }

  @Override
  public double height(double moment) {
    return series.further(moment);
  }
}
