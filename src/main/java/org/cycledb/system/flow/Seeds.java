package org.cycledb.system.flow;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** Legs that share this many symbols of the future lie on one smooth piece of the return map. */
  private static final int SHARED = 4;

  /** A leg is shifted by no more than this share of the attractor's size. */
  private static final double NEAR = 1e-3;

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

  /**
   * For each symbol of a word, the leg whose itinerary agrees with it longest. If all are near the
   * cycle, they are shifted on to it. Their slopes are then known well enough for one Newton's step
   * to need no tangent vectors.
   */
  List<Leg> guess(String word) {
    String round = round(word);
    List<String> keys =
        IntStream.range(0, word.length()).mapToObj(i -> round.substring(i, i + WINDOW)).toList();
    List<Map.Entry<String, Leg>> near = keys.stream().map(this::nearest).toList();
    Shooting shooting = new Shooting(flow.full(), (place, point) -> true);
    List<Leg> known = near.stream().map(Map.Entry::getValue).toList();
    List<double[]> rough = shooting.predict(known);
    if (!IntStream.range(0, keys.size())
        .allMatch(i -> flow.distance(rough.get(i), known.get(i).start()) < NEAR)) {
      return known;
    }
    List<Leg> bent =
        IntStream.range(0, keys.size())
            .mapToObj(i -> shifted(keys.get(i), near.get(i), rough.get(i)))
            .toList();
    List<double[]> points = shooting.predict(bent);
    return IntStream.range(0, keys.size())
        .mapToObj(i -> bent.get(i).from(flow, points.get(i)))
        .toList();
  }

  /** The bend is read off the next nearest leg. */
  private Leg shifted(String key, Map.Entry<String, Leg> near, double[] point) {
    Map.Entry<String, Leg> other =
        closer(key, legs.lowerEntry(near.getKey()), legs.higherEntry(near.getKey()));
    Leg leg = near.getValue();
    return other != null && agreement(key, other.getKey()) > past + SHARED
        ? leg.shifted(flow, point, other.getValue())
        : leg;
  }

  private String round(String word) {
    return word.repeat(3 + (WINDOW + past) / word.length())
        .substring(Math.floorMod(-past, word.length()));
  }

  private Map.Entry<String, Leg> nearest(String key) {
    return Objects.requireNonNull(closer(key, legs.floorEntry(key), legs.higherEntry(key)));
  }

  private static Map.@Nullable Entry<String, Leg> closer(
      String key, Map.@Nullable Entry<String, Leg> below, Map.@Nullable Entry<String, Leg> above) {
    return above == null
            || (below != null && agreement(key, below.getKey()) >= agreement(key, above.getKey()))
        ? below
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
