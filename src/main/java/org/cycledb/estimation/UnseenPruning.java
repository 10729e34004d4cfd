package org.cycledb.estimation;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;

/**
 * Widens the bars of a map of an interval to the weight of the first word that may be pruned past
 * the cutoff. Truncations cannot show that: until a cycle meets a small hole or a rare jump, they
 * converge as if it were not there.
 */
record UnseenPruning(Evidence evidence) {
  Candidate cover(Candidate candidate) {
    Estimable map = evidence.map();
    double share = map == null ? 0 : map.unresolved(candidate.cutoff());
    if (map == null || share == 0) {
      return candidate;
    }
    double exponent = candidate.get("lyapunov").value();
    double escape = candidate.get("escape_rate").value();
    // On a repeller a word weighs its width over that of all the words that survive as long.
    double weight =
        escape > 0 && escape < exponent ? Math.pow(share, 1 - escape / exponent) : share;
    Map<String, Uncertain> values = new LinkedHashMap<>(candidate.values());
    values.replaceAll(
        (column, value) ->
            Uncertain.of(
                value.value(), Math.max(value.error(), weight * scale(column, map, exponent))));
    return new Candidate(candidate.method(), candidate.cutoff(), values, candidate.symptoms());
  }

  /** About how far a quantity moves for each unit of weight that is pruned. */
  private double scale(String column, Estimable map, double exponent) {
    int average = evidence.outputs().averages().indexOf(column.replaceFirst("^mean_", ""));
    if (column.startsWith("mean_") && average >= 0) {
      CycleColumns cycles = evidence.cycles();
      int quantity = cycles.quantityCount() - evidence.outputs().averages().size() + average;
      DoubleSummaryStatistics means =
          IntStream.range(0, cycles.size())
              .mapToDouble(i -> cycles.quantity(quantity, i) / cycles.period(i))
              .summaryStatistics();
      return means.getMax() - means.getMin();
    }
    return switch (column) {
      case "drift" -> map.longestJump();
      case "diffusion" -> map.longestJump() * map.longestJump();
      case "lyapunov" -> Math.min(1, map.slopeSpread());
      case "dimension" -> 1 / Math.abs(exponent);
      default -> 1;
    };
  }
}
