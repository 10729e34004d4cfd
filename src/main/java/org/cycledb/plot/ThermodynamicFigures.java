package org.cycledb.plot;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Uncertain;
import org.cycledb.thermodynamics.ThermodynamicValues;

/** The pressure, the multifractal spectrum and the rate function, with their error bars. */
public final class ThermodynamicFigures {
  private static final int[] COLOURS = {3, 2, 5, 1, 0};
  private static final int TRANSITION = 4;

  private ThermodynamicFigures() {}

  /** Here and below, with a curve for each name. */
  public static Figure pressure(Map<String, List<ThermodynamicValues>> curves) {
    return draw(
        new Figure("Pressure", "q", "P(q)"), curves, ThermodynamicValues::argument, "pressure");
  }

  public static Figure spectrum(Map<String, List<ThermodynamicValues>> curves) {
    return draw(
        new Figure("Multifractal spectrum", "α", "f(α)"),
        curves,
        point -> point.get("singularity").value(),
        "spectrum");
  }

  public static Figure rate(String observable, Map<String, List<ThermodynamicValues>> curves) {
    return draw(
        new Figure("Rate function", "mean of " + observable, "rate"),
        curves,
        point -> point.get("mean").value(),
        "rate");
  }

  private static Figure draw(
      Figure figure,
      Map<String, List<ThermodynamicValues>> curves,
      ToDoubleFunction<ThermodynamicValues> across,
      String up) {
    Series past = new Series("at or past a phase transition", Series.Style.MARKS, TRANSITION);
    curves.forEach(
        (name, points) -> {
          Series curve =
              figure.series(
                  name, Series.Style.LINE, COLOURS[figure.series.size() % COLOURS.length]);
          for (ThermodynamicValues point :
              points.stream()
                  .sorted(Comparator.comparingDouble(ThermodynamicValues::argument))
                  .toList()) {
            double x = across.applyAsDouble(point);
            Uncertain y = point.get(up);
            if (Double.isNaN(x + y.value())) {
              continue;
            }
            curve.add(x, y.value(), y.error());
            if (point.caveats().contains(Caveat.PHASE_TRANSITION)) {
              past.add(x, y.value());
            }
          }
        });
    if (!past.points().isEmpty()) {
      figure.series.add(past);
    }
    return figure;
  }
}
