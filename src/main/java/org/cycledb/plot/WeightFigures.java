package org.cycledb.plot;

import java.util.Comparator;
import java.util.List;
import org.cycledb.fit.Covariance;
import org.cycledb.fit.Density;
import org.cycledb.fit.Shadow;
import org.cycledb.support.Numbers;

/** The figures of a density, a correlation and a trajectory's shadowing. */
public final class WeightFigures {
  private WeightFigures() {}

  /** As steps, with a bar at the middle of each bin. */
  public static Figure density(String dataset, List<Density> bins) {
    String name = bins.get(0).observable();
    Figure figure = new Figure("Density of " + name + " in " + dataset, name, "density");
    Series steps = figure.series("density", Series.Style.LINE, 0);
    Series bars = figure.series("error bars", Series.Style.MARKS, Series.BLACK);
    for (Density bin : bins) {
      double value = bin.density().value();
      if (!Double.isNaN(value)) {
        steps.add(bin.from(), value).add(bin.to(), value);
        bars.add((bin.from() + bin.to()) / 2, value, bin.density().error());
      }
    }
    return figure;
  }

  public static Figure correlation(String dataset, List<Covariance> values) {
    String name = values.get(0).observable();
    Figure figure = new Figure("Correlation of " + name + " in " + dataset, "lag", "covariance");
    Series curve = figure.series("from fitted weights", Series.Style.MARKED_LINE, 0);
    values.stream()
        .filter(each -> !Double.isNaN(each.correlation().value()))
        .sorted(Comparator.comparingDouble(Covariance::lag))
        .forEach(
            each -> curve.add(each.lag(), each.correlation().value(), each.correlation().error()));
    return figure;
  }

  /** Each stretch is a line at the height of its cycle's duration. */
  public static Figure shadow(String dataset, List<Shadow> shadows) {
    Figure figure =
        new Figure(
            "Cycles that a trajectory of " + dataset + " follows", "time", "duration of the cycle");
    double usual =
        shadows.stream()
            .mapToDouble(Shadow::distance)
            .sorted()
            .skip(shadows.size() / 2)
            .findFirst()
            .orElse(0);
    Series near = figure.series("nearer than " + Numbers.rounded(usual, 2), Series.Style.LINE, 0);
    Series far = figure.series("further", Series.Style.DASHED, 1);
    for (Shadow each : shadows) {
      double duration = each.cycle().duration();
      (each.distance() <= usual ? near : far)
          .add(each.start(), duration)
          .add(each.end(), duration)
          .gap();
    }
    return figure;
  }
}
