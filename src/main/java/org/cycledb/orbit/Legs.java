package org.cycledb.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes many returns at once, on all threads and in all lanes. */
final class Legs {
  private static final int PART = 128;

  private Legs() {}

  /** The bare leg from each point, with its slope; null where there is none, or no time is left. */
  static List<@Nullable Leg> sloped(Dynamics map, List<double[]> points, BooleanSupplier late) {
    @Nullable Leg[] legs = new Leg[points.size()];
    IntStream.range(0, (legs.length + PART - 1) / PART)
        .parallel()
        .filter(unused -> !late.getAsBoolean())
        .forEach(
            part -> {
              int at = part * PART;
              for (Leg leg :
                  map.steps(
                      points.subList(at, Math.min(legs.length, at + PART)),
                      ReturnMap.Detail.SLOPE)) {
                legs[at++] = leg == null ? null : leg.bare();
              }
            });
    return Arrays.asList(legs);
  }
}
