package org.cycledb.resonance;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.hipparchus.complex.Complex;

/**
 * Some sums of terms w·exp(uT), for very many complex u. The plane is cut into square cells. The
 * first u in a cell pays for each {@link Bin}'s series there, and the others cost nothing for each
 * term.
 */
final class ExponentialSums {
  static final double ROUNDING = Math.ulp(0.5);

  private static final int MOST_CACHED_SERIES = 200_000;

  /** Whether each T is whole, so that the sums are polynomials in exp(u). */
  final boolean polynomial;

  private final int sums;
  private final double binWidth;
  private final Map<Long, Bin> filling = new TreeMap<>();
  private final Map<Cell, Bin.Series[]> cells = new ConcurrentHashMap<>();
  private Bin[] bins = {};
  private double side;
  private double longest;

  private record Cell(double across, double up) {}

  /**
   * The sums at one u.
   *
   * @param parts for each sum, the real and imaginary parts of its value and of its derivative
   * @param sizes the sums of the terms' sizes
   * @param blur how far the rounding of uT moves each sum, in units of rounding
   */
  record Values(double[] parts, double[] sizes, double[] blur) {}

  /** For sums of the clocks of these cycles. */
  ExponentialSums(int sums, List<Cycle> cycles, ComplexWeights weights) {
    this.sums = sums;
    polynomial =
        !weights.quantum() && cycles.stream().allMatch(cycle -> cycle.duration() == cycle.period());
    DoubleSummaryStatistics clocks =
        cycles.stream().mapToDouble(weights.clock()).summaryStatistics();
    binWidth = polynomial ? 1 : Math.max(clocks.getMin(), clocks.getMax() / 16);
  }

  void add(int sum, double clock, Complex weight) {
    longest = Math.max(longest, clock);
    if (weight.getReal() != 0 || weight.getImaginary() != 0) {
      filling
          .computeIfAbsent(((long) (clock / binWidth)) * sums + sum, unused -> new Bin(sum))
          .add(clock, weight);
    }
  }

  /** Call it once all terms are added. */
  void close() {
    bins = filling.values().toArray(Bin[]::new);
    side =
        Math.sqrt(2)
            / Math.max(1e-100, Stream.of(bins).mapToDouble(Bin::halfWidth).max().orElse(0));
  }

  /** The greatest T. */
  double longest() {
    return longest;
  }

  /** About how many operations on terms and on bins it takes to find the zeros in a rectangle. */
  double work(double width, double height) {
    return (width / side + 1) * (height / side + 1) * Stream.of(bins).mapToDouble(Bin::count).sum()
        + 5 * (width + height) * longest * bins.length;
  }

  Values at(double x, double y) {
    Cell cell = new Cell(Math.rint(x / side) + 0.0, Math.rint(y / side) + 0.0);
    Bin.Series[] series = cells.get(cell);
    if (series == null) {
      series =
          Stream.of(bins)
              .map(bin -> bin.expand(cell.across * side, cell.up * side, side / Math.sqrt(2)))
              .toArray(Bin.Series[]::new);
      if ((long) cells.size() * bins.length > MOST_CACHED_SERIES) {
        cells.clear();
      }
      cells.put(cell, series);
    }
    double dx = x - cell.across * side;
    double dy = y - cell.up * side;
    double reach = Math.sqrt(x * x + y * y);
    Values values = new Values(new double[4 * sums], new double[sums], new double[sums]);
    for (int i = 0; i < bins.length; i++) {
      add(bins[i], series[i], x, y, dx, dy, reach, values);
    }
    return values;
  }

  private static void add(
      Bin bin,
      Bin.Series local,
      double x,
      double y,
      double dx,
      double dy,
      double reach,
      Values values) {
    double[] series = local.series();
    double real = 0;
    double imaginary = 0;
    double slopeReal = 0;
    double slopeImaginary = 0;
    for (int i = series.length - 2; i >= 0; i -= 2) {
      double next = slopeReal * dx - slopeImaginary * dy + real;
      slopeImaginary = slopeReal * dy + slopeImaginary * dx + imaginary;
      slopeReal = next;
      next = real * dx - imaginary * dy + series[i];
      imaginary = real * dy + imaginary * dx + series[i + 1];
      real = next;
    }
    double centre = bin.centre();
    slopeReal += centre * real;
    slopeImaginary += centre * imaginary;
    double growth = Math.exp(x * centre);
    double cosine = growth * Math.cos(y * centre);
    double sine = growth * Math.sin(y * centre);
    int at = 4 * bin.sum;
    values.parts[at] += real * cosine - imaginary * sine;
    values.parts[at + 1] += real * sine + imaginary * cosine;
    values.parts[at + 2] += slopeReal * cosine - slopeImaginary * sine;
    values.parts[at + 3] += slopeReal * sine + slopeImaginary * cosine;
    values.sizes[bin.sum] += growth * local.size();
    values.blur[bin.sum] +=
        growth
            * reach
            * centre
            * Math.max(local.scatter(), Math.sqrt(real * real + imaginary * imaginary));
  }
}
