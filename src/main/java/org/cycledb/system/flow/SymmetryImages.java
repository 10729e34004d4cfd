package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;

/**
 * A symmetry that keeps the section and permutes the symbols. A cycle's image then has a known word
 * and the same multipliers, so it needs no Newton's method and no tangent vectors.
 */
final class SymmetryImages {
  private final Flow flow;
  private final Partition partition;
  private final Equations integrals;
  private final double near;

  /** Empty unless there is such a symmetry. */
  private final Map<Character, Character> letters = new HashMap<>();

  SymmetryImages(Flow flow, Trajectory trajectory, Partition partition) {
    this.flow = flow;
    this.partition = partition;
    integrals = new Equations(flow, flow.integrands(), 0, true);
    near = 1e-11 * trajectory.extent / DoubleStream.of(flow.weights).min().orElseThrow();
    for (double[] point : flow.symmetry.isEmpty() ? List.<double[]>of() : trajectory.points) {
      char image = partition.symbol(flow.image(point));
      if (letters.computeIfAbsent(partition.symbol(point), unused -> image) != image) {
        letters.clear();
        return;
      }
    }
    if (!letters.keySet().equals(Set.copyOf(letters.values()))) {
      letters.clear();
    }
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
    return Symbols.of(itinerary(word)).toString();
  }

  /** The image of a cycle, once each of its legs is seen to end where the next starts. */
  Optional<Cycle> image(Cycle cycle, List<Leg> legs) {
    List<double[]> points =
        new ArrayList<>(legs.stream().map(leg -> flow.reduced(flow.image(leg.start()))).toList());
    Collections.rotate(points, -Words.leastShift(partition.word(points)));
    List<Run> runs = points.stream().map(integrals::from).toList();
    if (!partition.word(points).equals(word(String.valueOf(cycle.symbols())))
        || !runs.stream().allMatch(Run::toSection)) {
      return Optional.empty();
    }
    Cycle image =
        flow.cycle(points, runs)
            .symbols(Symbols.verbatim(partition.word(points)))
            .multipliers(cycle.multipliers())
            .build();
    return Optional.of(image).filter(found -> found.residual() < near + 10 * cycle.residual());
  }
}
