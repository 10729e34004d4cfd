package org.cycledb.lanes;

import java.util.Map;
import java.util.TreeMap;

/**
 * The number of a row in generated code: a constant, plus multiples of some integer variables.
 *
 * @param factors by the variable's slot
 */
public record Index(int constant, Map<Integer, Integer> factors) {
  public static Index of(int constant) {
    return new Index(constant, Map.of());
  }

  static Index variable(int slot) {
    return new Index(0, Map.of(slot, 1));
  }

  public Index plus(int more) {
    return new Index(constant + more, factors);
  }

  public Index plus(Index other) {
    Map<Integer, Integer> sum = new TreeMap<>(factors);
    other.factors.forEach((slot, factor) -> sum.merge(slot, factor, Integer::sum));
    return new Index(constant + other.constant, sum);
  }

  public Index times(int multiple) {
    Map<Integer, Integer> scaled = new TreeMap<>(factors);
    scaled.replaceAll((slot, factor) -> factor * multiple);
    return new Index(constant * multiple, scaled);
  }
}
