package org.cycledb.orbit;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.jspecify.annotations.Nullable;

/**
 * A symmetry that keeps the section and permutes the symbols. A cycle's image then has a known word
 * and the same multipliers, so it needs no Newton's method and no slopes.
 */
final class WordImages {
  private static final int SAMPLES = 20;

  private final Dynamics map;
  private UnaryOperator<double[]> symmetry = UnaryOperator.identity();

  /** Empty unless there is such a symmetry. */
  private Map<Character, Character> letters = Map.of();

  WordImages(Dynamics map) {
    this.map = map;
    Map<Character, List<Leg>> bySymbol =
        map.sample().stream().flatMap(List::stream).collect(Collectors.groupingBy(Leg::symbol));
    for (Dynamics.Image image : map.symmetries()) {
      if (letters.isEmpty() && !image.reverses()) {
        symmetry = image.of();
        letters =
            permutation(
                bySymbol.values().stream().flatMap(legs -> legs.stream().limit(SAMPLES)).toList());
      }
    }
  }

  private Map<Character, Character> permutation(List<Leg> legs) {
    Map<Character, Character> found = new HashMap<>();
    for (Leg leg : legs) {
      Leg image = follow(leg);
      if (image == null
          || Math.abs(image.time() / leg.time() - 1) > 1e-6
          || found.computeIfAbsent(leg.symbol(), unused -> image.symbol()) != image.symbol()) {
        return Map.of();
      }
    }
    return found.keySet().equals(Set.copyOf(found.values())) ? found : Map.of();
  }

  private @Nullable Leg follow(Leg leg) {
    double[] start = map.project(symmetry.apply(leg.start()));
    return start == null ? null : map.step(start, ReturnMap.Detail.END);
  }

  /** The itinerary of a trajectory's image; the same one if that is not known. */
  String itinerary(String itinerary) {
    char[] image = itinerary.toCharArray();
    for (int i = 0; i < image.length; i++) {
      image[i] = letters.getOrDefault(image[i], image[i]);
    }
    return new String(image);
  }

  /** The word of a cycle's image, in its least rotation. */
  String word(String word) {
    return Words.leastRotation(itinerary(word));
  }

  /**
   * The image of an unstable cycle, once each of its legs is seen to end where the next starts.
   * Those have no slopes.
   */
  Optional<Solution> image(Solution solved) {
    Cycle cycle = solved.cycle();
    List<double[]> starts =
        Shooting.projected(map, solved.points().stream().map(symmetry).toList());
    List<Leg> legs = starts == null ? null : map.allSteps(starts, ReturnMap.Detail.SUMS);
    if (legs == null) {
      return Optional.empty();
    }
    Collections.rotate(legs, -Words.leastShift(itinerary(Leg.word(solved.legs()))));
    if (cycle == null || !Leg.word(legs).equals(word(Leg.word(solved.legs())))) {
      return Optional.empty();
    }
    Cycle image =
        Solution.unmeasured(map, legs)
            .symbols(Symbols.verbatim(Leg.word(legs)))
            .multipliers(cycle.multipliers())
            .build();
    double rounding = 1e-11 / DoubleStream.of(map.space().weights).min().orElseThrow();
    return Optional.of(new Solution(legs, image, null, cycle.multipliers()))
        .filter(unused -> image.residual() < rounding + 10 * cycle.residual());
  }
}
