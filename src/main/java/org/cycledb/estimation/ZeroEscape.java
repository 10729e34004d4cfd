package org.cycledb.estimation;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * For a closed system, follows the determinant's last two lengths to where nothing escapes.
 *
 * @param determinant which has made its estimate already
 */
record ZeroEscape(TruncationByLength determinant, CycleStatistics statistics)
    implements EstimationMethod {
  @Override
  public Optional<Candidate> estimate() {
    return determinant.sequence().filter(sums -> sums.evidence().closed()).map(this::extrapolate);
  }

  private Candidate extrapolate(TruncationSequence sums) {
    Candidate candidate = sums.limits(Method.ZERO_ESCAPE, statistics.stableDimension());
    candidate
        .values()
        .replaceAll(
            (column, plain) ->
                column.equals("dimension_stable")
                    ? plain
                    : sums.bar()
                        .of(
                            atZeroEscape(
                                Objects.requireNonNull(sums.values().get(column)),
                                sums.escapeRates())));
    return candidate;
  }

  /** From each two successive values, where the line through them reaches an escape rate of 0. */
  private static double[] atZeroEscape(double[] values, double[] escapes) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            i ->
                i == 0
                    ? Double.NaN
                    : values[i]
                        - escapes[i] * (values[i] - values[i - 1]) / (escapes[i] - escapes[i - 1]))
        .toArray();
  }
}
