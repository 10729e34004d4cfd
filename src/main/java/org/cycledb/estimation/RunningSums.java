package org.cycledb.estimation;

import java.util.Arrays;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.expansion.Weight;

/**
 * The sums Σ±T/Λ, Σ±ñ²/Λ and Σ±lnΛ/Λ over pseudo-cycles, as functions of t = ln(cutoff), each
 * averaged exactly over equal bins of t.
 *
 * <p>The functions jump at every pseudo-cycle. Sampling them, even at thousands of cutoffs, leaves
 * more scatter than {@link TailFit} can bear, so this class visits each pseudo-cycle.
 */
final class RunningSums {
  static final int TIME = 0;
  static final int SQUARE = 1;
  static final int STRETCH = 2;

  private final CycleColumns cycles;
  private final NumberColumn durations;
  private final NumberColumn translations;
  private final double[] weights;
  private final double top;
  private final int bins;

  /** The rise of each bin's mean over that of the bin before, and finally the means themselves. */
  private final double[][] means;

  RunningSums(CycleColumns cycles, double top, int bins) {
    this.cycles = cycles;
    this.top = top;
    this.bins = bins;
    durations = cycles.durations();
    translations = cycles.quantities().get(0);
    weights = new double[cycles.size()];
    Arrays.setAll(weights, i -> Weight.ZETA.size(cycles.logStability(i), 0, 1));
    means = new double[3][bins + 2];
    extend(0, 1, 0, 0, 0);
    for (double[] sum : means) {
      for (int bin = 1; bin < bins; bin++) {
        sum[bin] += sum[bin - 1];
      }
    }
  }

  private void extend(int from, double weight, double log, double time, double translation) {
    double scale = bins / top;
    for (int i = from; i < weights.length && log + cycles.logStability(i) < top; i++) {
      double longerWeight = -weight * weights[i];
      double longerLog = log + cycles.logStability(i);
      double longerTime = time + durations.get(i);
      double longerTranslation = translation + translations.get(i);
      int bin = (int) (longerLog * scale);
      double late = longerLog * scale - bin;
      deposit(means[TIME], bin, late, longerWeight * longerTime);
      deposit(means[SQUARE], bin, late, longerWeight * longerTranslation * longerTranslation);
      deposit(means[STRETCH], bin, late, longerWeight * longerLog);
      if (longerLog + cycles.logStability(i) < top) {
        extend(i + 1, longerWeight, longerLog, longerTime, longerTranslation);
      }
    }
  }

  /** A term counts in its own bin for the part that lies after it, and in full from the next. */
  private static void deposit(double[] rises, int bin, double late, double term) {
    rises[bin] += term * (1 - late);
    rises[bin + 1] += term * late;
  }

  int bins() {
    return bins;
  }

  /** The t at the middle of a bin. */
  double centre(int bin) {
    return (bin + 0.5) * top / bins;
  }

  double mean(int sum, int bin) {
    return means[sum][bin];
  }
}
