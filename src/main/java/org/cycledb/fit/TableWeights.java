package org.cycledb.fit;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Weighing;
import org.cycledb.formula.Formula;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Bars;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.table.TimeSeries;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a table's cycles, under which some of its columns have their means on the user's
 * own trajectory.
 */
public final class TableWeights implements Weights {
  /**
   * With no trajectory to check it on, a fit is taken to be out by so many of its standard errors.
   */
  private static final double DEVIATIONS = 4;

  private final List<Cycle> cycles;
  private final TimeSeries series;
  private final Fit fit;

  public TableWeights(List<Cycle> cycles, Layout layout, TimeSeries series) {
    Weights.requireEnough(cycles);
    this.cycles = cycles;
    this.series = series;
    int count = series.columns().size();
    double[][] features = new double[cycles.size()][count];
    double[] scales = new double[count];
    for (int column = 0; column < count; column++) {
      int i = column;
      int place = layout.indexOf(series.columns().get(i));
      double[] means =
          cycles.stream()
              .mapToDouble(cycle -> cycle.observables()[place] / Fit.time(cycle))
              .toArray();
      DoubleSummaryStatistics range = DoubleStream.of(means).summaryStatistics();
      double width = range.getMax() - range.getMin();
      requireNear(
          series.columns().get(i),
          Bars.mean(Stream.of(series.means()).mapToDouble(row -> row[i])),
          range);
      scales[i] = width > 1e-9 * Math.abs(range.getMax()) ? 1 / width : 0;
      IntStream.range(0, means.length).forEach(p -> features[p][i] = scales[i] * means[p]);
    }
    fit =
        new Fit(
            cycles,
            features,
            Stream.of(series.means())
                .map(row -> MathArrays.ebeMultiply(row, scales))
                .toArray(double[][]::new),
            Fit.SMOOTH);
  }

  private static void requireNear(String name, Uncertain mean, DoubleSummaryStatistics range) {
    double slack =
        2 * mean.error() + 0.1 * (range.getMax() - range.getMin()) + 1e-9 * Math.abs(mean.value());
    if (!(mean.value() > range.getMin() - slack && mean.value() < range.getMax() + slack)) {
      throw new NoFit(
          String.format(
              "the trajectory's mean of %s is %s, but the cycles' lie from %s to %s. If the table"
                  + " gives means, and not sums, import it again with that column among its"
                  + " `means`.",
              Text.quote(name),
              Numbers.rounded(mean.value(), 4),
              Numbers.rounded(range.getMin(), 4),
              Numbers.rounded(range.getMax(), 4)));
    }
  }

  @Override
  public List<Cycle> cycles() {
    return cycles;
  }

  @Override
  public Fit fit() {
    return fit;
  }

  @Override
  public Uncertain mean(double[] onCycles, @Nullable Formula formula) {
    Fit.Fitted fitted = fit.of(onCycles);
    return Uncertain.of(fitted.value, fitted.noise() + DEVIATIONS * fitted.scatter);
  }

  @Override
  public Map<Quantity, Uncertain> rates() {
    return Map.of();
  }

  @Override
  public Weighing stored(double[] weights, long datasetCycles) {
    return new Weighing(
        datasetCycles,
        byKey(weights),
        series.time(),
        series.columns(),
        new double[0][],
        series.means());
  }
}
