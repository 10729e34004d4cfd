package org.cycledb.system.flow;

import org.cycledb.formula.Taylor;

/** Takes the longest step at which the series' last two terms are lost in rounding. */
final class TaylorStepper implements Stepper {

  private final Integrator equations;
  private final Taylor.Series series;

  TaylorStepper(Integrator equations, Taylor taylor) {
    this.equations = equations;
    series = taylor.series();
  }

  @Override
  public double begin(double[] state, double limit) {
    series.expand(state);
    return reach(equations, series, equations.precision, limit);
  }

  /** The length of the step that some series allow. */
  static double reach(
      Integrator equations, Taylor.Sizes series, Precision precision, double limit) {
    int order = precision.order;
    double tolerance = precision.tolerance;
    int size = equations.size;
    double[] weights = equations.weights;
    double allowed = tolerance * series.greatest(0, size, 0, weights) + Double.MIN_NORMAL;
    // The tangent vectors have length 1. At an equilibrium the point alone would allow any step.
    double last =
        Math.max(
            series.greatest(0, size, order, weights) / allowed,
            series.greatest(equations.firstTangent, equations.length, order, weights)
                / (10 * tolerance));
    double before =
        Math.max(
            series.greatest(0, size, order - 1, weights) / allowed,
            series.greatest(equations.firstTangent, equations.length, order - 1, weights)
                / (10 * tolerance));
    double step =
        Math.min(
            limit, Math.exp(-Math.max(Math.log(last) / order, Math.log(before) / (order - 1))));
    for (int i = equations.firstIntegral; i < equations.firstTangent; i++) {
      // An integral is judged beside what the step adds to it.
      double added =
          step
              * (series.greatest(i, i + 1, 1, weights)
                  + step * series.greatest(i, i + 1, 2, weights));
      double power = step;
      for (int degree = 1; degree < order - 1; degree += 2) {
        power *= step * step;
      }
      double tail =
          Math.max(
              series.greatest(i, i + 1, order - 1, weights),
              step * series.greatest(i, i + 1, order, weights));
      double excess = power * tail / (100 * tolerance * added);
      step *= added > 0 && excess > 1 ? Math.pow(excess, -1.0 / (order - 2)) : 1;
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
