package org.cycledb.fit;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.output.Uncertain;
import org.cycledb.simulation.Bars;
import org.cycledb.simulation.Track;
import org.cycledb.support.Numbers;
import org.hipparchus.util.MathArrays;

/** Equal bins of the values of a formula. */
public record Bins(Formula formula, double low, double high, int count) {
  /** So many over the values at some places, with ends that are round numbers. */
  public static Bins over(Formula formula, Stream<double[]> places, int count) {
    DoubleSummaryStatistics seen = places.mapToDouble(formula::value).summaryStatistics();
    double width = seen.getMax() - seen.getMin();
    if (!(width > 1e-9 * Math.abs(seen.getMax()) && Double.isFinite(width))) {
      throw new InputException(
          "the formula is "
              + (Double.isFinite(width) ? "constant" : "not finite")
              + " along the motion, so it has no density.");
    }
    int digits = 2 - (int) Math.floor(Math.log10(width));
    return new Bins(
        formula,
        BigDecimal.valueOf(seen.getMin() + 1e-9 * width)
            .setScale(digits, RoundingMode.FLOOR)
            .doubleValue(),
        BigDecimal.valueOf(seen.getMax() - 1e-9 * width)
            .setScale(digits, RoundingMode.CEILING)
            .doubleValue(),
        count);
  }

  /** Where a bin starts, and the one before it ends. */
  public double edge(int bin) {
    return Double.parseDouble(Numbers.rounded(low + (high - low) * bin / count, 13));
  }

  private double position(double[] place) {
    return (formula.value(place) - low) / (high - low) * count;
  }

  /** A value past an end counts in the last bin there. */
  private int bin(double position) {
    return (int) Math.max(0, Math.min(count - 1, position));
  }

  /**
   * The share of a cycle's places in each bin.
   *
   * @param joined whether they lie along a flow, which passes evenly from each to the next
   */
  public double[] shares(List<double[]> places, boolean joined) {
    double[] positions = places.stream().mapToDouble(this::position).toArray();
    double[] shares = new double[count];
    for (int i = 0; i < positions.length; i++) {
      double next = positions[(i + 1) % positions.length];
      // A formula of an angle may jump at the seam.
      next =
          joined && Math.abs(next - positions[i]) < Math.max(2, count / 2.0) ? next : positions[i];
      double from = Math.min(positions[i], next);
      double to = Math.max(positions[i], next);
      for (int bin = bin(from), last = bin(to); bin <= last; bin++) {
        double length = (bin == last ? to : bin + 1) - (bin == bin(from) ? from : bin);
        shares[bin] += (bin(from) == last ? 1 : length / (to - from)) / positions.length;
      }
    }
    return shares;
  }

  /** The rate at which a track visits each. */
  double[] rates(Track track) {
    double[] rates = new double[count];
    for (int i = 0; i < track.frequencies().length; i++) {
      rates[bin(position(track.places().get(i)))] +=
          track.frequencies()[i] / track.frequencies().length;
    }
    return rates;
  }

  /** The share of the visits in each, by some tracks alone. */
  public List<Uncertain> sampled(List<Track> tracks) {
    List<double[]> shares =
        tracks.stream().map(track -> MathArrays.normalizeArray(rates(track), 1)).toList();
    return IntStream.range(0, count)
        .mapToObj(bin -> Bars.mean(shares.stream().mapToDouble(each -> each[bin])))
        .toList();
  }

  /** The same by weights, which are checked on those tracks. */
  public List<Uncertain> fitted(SystemWeights weights, List<Track> tracks) {
    boolean flow = weights.attraction.system().continuous();
    List<double[]> onCycles =
        IntStream.range(0, weights.places.size())
            .mapToObj(
                p -> MathArrays.scale(weights.frequency(p), shares(weights.places.get(p), flow)))
            .toList();
    List<double[]> onTracks = tracks.stream().map(this::rates).toList();
    Fit fit = weights.fit(Fit.ROUGH);
    double[][] features = weights.checks(tracks);
    List<Uncertain> rates =
        IntStream.range(0, count)
            .mapToObj(
                bin ->
                    SystemWeights.mean(
                        fit.of(onCycles.stream().mapToDouble(each -> each[bin]).toArray()),
                        onTracks.stream().mapToDouble(each -> each[bin]).toArray(),
                        features))
            .toList();
    // Where no track went, the next might have.
    double one = 4.6 / tracks.stream().mapToInt(track -> track.places().size()).sum();
    return shares(rates).stream()
        .map(share -> Uncertain.of(share.value(), share.error() + one))
        .toList();
  }

  /**
   * From the rates of visits, shares that are not negative and add up to 1. Each bar reaches to the
   * share as it was.
   */
  public static List<Uncertain> shares(List<Uncertain> rates) {
    double total = rates.stream().mapToDouble(Uncertain::value).sum();
    double positive = rates.stream().mapToDouble(rate -> Math.max(0, rate.value())).sum();
    return rates.stream()
        .map(
            rate -> {
              double share = Math.max(0, rate.value()) / positive;
              return Uncertain.of(
                  share,
                  rate.error() / total + (rate.value() > 0 ? rate.value() / total - share : 0));
            })
        .toList();
  }
}
