package org.cycledb.system.flow;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Known legs, filed by their itineraries: a few symbols of the past, and then the future. */
final class Seeds {
  private static final int MOST_PAST = 3;
  private static final int WINDOW = 32;
  private static final int MOST_FROM_TRAJECTORY = 6000;

  /** The past is forgotten once it has shrunk distances by this. */
  private static final double FORGOTTEN = 1e-4;

  /** Past this many, a leg is kept only if no other agrees with it for {@link #CLOSE} symbols. */
  private static final int PLENTY = 200_000;

  private static final int CLOSE = 20;

  private final NavigableMap<String, Leg> legs = new TreeMap<>();

  private final Flow flow;

  /**
   * The symbols of the past in an itinerary. Each that is spared lets one more of the future agree.
   */
  private final int past;

  /** At first, the legs of a trajectory with this itinerary. */
  Seeds(Flow flow, Trajectory trajectory, String itinerary) {
    this.flow = flow;
    past = memory(trajectory.points.subList(0, 20));
    List<Optional<Leg>> shot =
        trajectory
            .points
            .subList(past, Math.min(MOST_FROM_TRAJECTORY, itinerary.length() - WINDOW))
            .parallelStream()
            .map(point -> Optional.ofNullable(Leg.shoot(flow.full(), point)).map(Leg.Shot::leg))
            .toList();
    for (int i = 0; i < shot.size(); i++) {
      String key = itinerary.substring(i, i + WINDOW);
      shot.get(i).ifPresent(leg -> put(key, leg));
    }
    if (legs.isEmpty()) {
      throw flow.file.fault("section", "is only ever grazed. Choose one that the flow crosses");
    }
  }

  /** The returns in which the second direction, the slowest to shrink, forgets the past. */
  private int memory(List<double[]> points) {
    double shrinking =
        points.stream()
            .flatMap(point -> Stream.ofNullable(Leg.shoot(flow.full(), point)))
            .mapToDouble(shot -> shot.run().frame.stretch(1))
            .average()
            .orElse(0);
    return shrinking < 0
        ? (int) Math.min(MOST_PAST, Math.ceil(Math.log(FORGOTTEN) / shrinking))
        : MOST_PAST;
  }

  private void put(String itinerary, Leg leg) {
    if (legs.size() < PLENTY || agreement(itinerary, nearest(itinerary).getKey()) < CLOSE) {
      legs.put(itinerary, leg);
    }
  }

  /** Adds the legs of a cycle. */
  void sow(String word, List<Leg> cycle) {
    String round = round(word);
    for (int i = 0; i < cycle.size(); i++) {
      put(round.substring(i, i + WINDOW), cycle.get(i));
    }
  }

  /** For each symbol of a word, the leg whose itinerary agrees with it longest. */
  List<Leg> guess(String word) {
    String round = round(word);
    return IntStream.range(0, word.length())
        .mapToObj(i -> nearest(round.substring(i, i + WINDOW)).getValue())
        .toList();
  }

  private String round(String word) {
    return word.repeat(3 + (WINDOW + past) / word.length())
        .substring(Math.floorMod(-past, word.length()));
  }

  private Map.Entry<String, Leg> nearest(String key) {
    Map.Entry<String, Leg> below = legs.floorEntry(key);
    Map.Entry<String, Leg> above = legs.higherEntry(key);
    return above == null
            || (below != null && agreement(key, below.getKey()) >= agreement(key, above.getKey()))
        ? Objects.requireNonNull(below)
        : above;
  }

  private static int agreement(String one, String other) {
    int common = 0;
    while (common < WINDOW && one.charAt(common) == other.charAt(common)) {
      common++;
    }
    return common;
  }

  /**
   * Whether points with the same long itinerary lie further apart than this, as they would not if
   * the symbols told orbits apart.
   */
  boolean coarse(double distance) {
    long alike = 0;
    long apart = 0;
    Map.Entry<String, Leg> last = null;
    for (Map.Entry<String, Leg> next : legs.entrySet()) {
      if (last != null && agreement(last.getKey(), next.getKey()) >= 16) {
        alike++;
        apart += flow.distance(last.getValue().start(), next.getValue().start()) > distance ? 1 : 0;
      }
      last = next;
    }
    return apart > 0.02 * alike || legs.size() < 10;
  }
}
