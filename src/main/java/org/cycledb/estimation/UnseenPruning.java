package org.cycledb.estimation;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;

/**
 * Widens the bars of a map of an interval to the weight of the first word that may be pruned past
 * the cutoff. Truncations cannot show that: until a cycle meets a small hole or a rare jump, they
 * converge as if it were not there.
 */
record UnseenPruning(EstimateInput input) {
  Candidate cover(Candidate candidate) {
    Estimable map = input.map();
    double share = map == null ? 0 : map.unresolved(candidate.cutoff());
    if (map == null || share == 0) {
      return candidate;
    }
    double exponent = candidate.get(Quantity.LYAPUNOV).value();
    double escape = candidate.get(Quantity.ESCAPE_RATE).value();
    // On a repeller a word weighs its width over that of all the words that survive as long.
    double weight =
        escape > 0 && escape < exponent ? Math.pow(share, 1 - escape / exponent) : share;
    Map<Quantity, Uncertain> values = new LinkedHashMap<>(candidate.values());
    values.replaceAll(
        (quantity, value) ->
            Uncertain.of(
                value.value(), Math.max(value.error(), weight * scale(quantity, map, exponent))));
    return new Candidate(candidate.method(), candidate.cutoff(), values, candidate.symptoms());
  }

  /** About how far a quantity moves for each unit of weight that is pruned. */
  private double scale(Quantity quantity, Estimable map, double exponent) {
    int average = input.outputs().averages().indexOf(quantity.observable());
    if (average >= 0) {
      CycleColumns cycles = input.cycles();
      int place = cycles.quantityCount() - input.outputs().averages().size() + average;
      DoubleSummaryStatistics means =
          IntStream.range(0, cycles.size())
              .mapToDouble(i -> cycles.quantity(place, i) / cycles.period(i))
              .summaryStatistics();
      return means.getMax() - means.getMin();
    }
    return switch (quantity.kind()) {
      case DRIFT -> map.longestJump();
      case DIFFUSION -> map.longestJump() * map.longestJump();
      case LYAPUNOV -> Math.min(1, map.slopeSpread());
      case DIMENSION -> 1 / Math.abs(exponent);
      default -> 1;
    };
  }
}
