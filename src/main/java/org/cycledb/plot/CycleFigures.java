package org.cycledb.plot;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.support.Text;
import org.cycledb.system.Drawable;
import org.cycledb.system.DynamicalSystem;

/** Figures of the cycles themselves. */
public final class CycleFigures {

  private static final int MOST_ORBITS = 1500;

  /** Points closer than this, in the logarithm of each coordinate, are drawn once. */
  private static final double GRAIN = 0.02;

  private CycleFigures() {}

  /** A system as it draws itself. */
  public static Figure map(DatasetRef system, Drawable.Drawing drawing) {
    Figure figure = new Figure(system.datasetName(), drawing.across(), drawing.up());
    for (Drawable.Layer layer : drawing.layers()) {
      Series series =
          switch (layer.part()) {
            case GUIDE -> figure.series(layer.name(), Series.Style.DASHED, Series.GREY);
            case BACKGROUND -> figure.series(layer.name(), Series.Style.HAIRLINE, Series.GREY);
            case CLOUD -> figure.series(layer.name(), Series.Style.DUST, 3);
            case SYSTEM, WALLS -> figure.series(layer.name(), Series.Style.LINE, 3);
            case PATH -> figure.series(layer.name(), Series.Style.LINE, 4);
            case POINTS -> figure.series(layer.name(), Series.Style.MARKS, 4);
          };
      figure.sameScale |= layer.part() == Drawable.Part.WALLS;
      layer.points().forEach(point -> series.add(point[0], point[1]));
    }
    return figure;
  }

  /**
   * For a system with no graph to draw: the points of its stored cycles, in their first two
   * coordinates, with one cycle marked.
   */
  public static Figure portrait(
      CycleDatabase database, DatasetRef dataset, DynamicalSystem system, Orbit chosen) {
    List<String> names = chosen.coordinates();
    if (names.isEmpty()) {
      throw new InputException(
          Text.quote(dataset.datasetName()) + " has no points to draw. Try the figure stability.");
    }
    Figure figure =
        new Figure(
            dataset.datasetName(),
            names.get(0),
            names.size() > 1 ? names.get(1) : "next " + names.get(0));
    Series all = figure.series("stored cycles", Series.Style.DUST, 3);
    AtomicInteger drawn = new AtomicInteger();
    database.forEachCycle(
        dataset,
        Bounds.NONE,
        cycle -> {
          if (drawn.incrementAndGet() <= MOST_ORBITS) {
            system.solve(cycle).ifPresent(orbit -> addPoints(orbit.points(), all));
          }
        });
    addPoints(chosen.points(), figure.series(chosen.cycle().toString(), Series.Style.MARKS, 4));
    return figure;
  }

  private static void addPoints(List<double[]> points, Series series) {
    for (int i = 0; i < points.size(); i++) {
      double[] point = points.get(i);
      series.add(point[0], point.length > 1 ? point[1] : points.get((i + 1) % points.size())[0]);
    }
  }

  /**
   * |Λ| against period, or against duration where periods are unknown: a series for each dataset
   * under each of the bounds.
   */
  public static Figure stability(
      CycleDatabase database, List<? extends DatasetRef> datasets, List<Bounds> selections) {
    List<Series> clouds = new ArrayList<>();
    AtomicBoolean byDuration = new AtomicBoolean();
    for (DatasetRef dataset : datasets) {
      for (Bounds bounds : selections) {
        String limit = bounds.equals(Bounds.NONE) ? "" : ", " + Coverage.of(bounds);
        Series cloud =
            new Series(dataset.datasetName() + limit, Series.Style.DUST, 3 + clouds.size());
        Set<List<Long>> cells = new HashSet<>();
        database.forEachCycle(
            dataset,
            bounds,
            cycle -> {
              double x = cycle.period() > 0 ? cycle.period() : cycle.duration();
              if (cycle.period() == 0) {
                byDuration.set(true);
              }
              double log = cycle.logStability();
              if (x > 0
                  && cells.add(
                      List.of(
                          Math.round(4 * Math.log(x) / GRAIN),
                          Math.round((log < 30 ? log : 30 * Math.log(log)) / GRAIN)))) {
                cloud.add(x, log);
              }
            });
        clouds.add(cloud);
      }
    }
    List<double[]> points = clouds.stream().flatMap(cloud -> cloud.points().stream()).toList();
    boolean overflows = points.stream().anyMatch(point -> point[1] > 600);
    if (!overflows) {
      points.forEach(point -> point[1] = Math.exp(point[1]));
    }
    String length = byDuration.get() ? "duration" : "period";
    Figure figure =
        new Figure("Stability against " + length, length, overflows ? "ln|Λ|" : "stability |Λ|")
            .logarithmic(points.stream().anyMatch(point -> point[0] > 100), true);
    figure.series.addAll(clouds);
    return figure;
  }
}
