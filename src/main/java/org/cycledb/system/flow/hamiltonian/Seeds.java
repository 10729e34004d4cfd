package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Known legs, filed by their symbols in the order 0, −1, 1, −2, 2, … from the present. */
final class Seeds {
  private static final int WINDOW = 48;

  /** Legs that share this many symbols lie near each other, if the symbols tell orbits apart. */
  private static final int SHARED = 9;

  private final HamiltonianFlow flow;
  private final NavigableMap<String, Leg> legs = new TreeMap<>();

  /** The itineraries of the trajectories. */
  private final String seen;

  /** The symbols that occur, in order. */
  final String alphabet;

  Seeds(HamiltonianFlow flow, Sample sample) {
    this.flow = flow;
    StringJoiner all = new StringJoiner(" ");
    for (List<Leg> chain : sample.chains()) {
      String itinerary = chain.stream().map(Leg::symbol).collect(Collectors.joining());
      all.add(itinerary);
      for (int i = 0; i < chain.size(); i++) {
        legs.put(key(itinerary, i, false), chain.get(i));
      }
    }
    seen = all.toString();
    alphabet =
        seen.chars()
            .filter(letter -> letter != ' ')
            .distinct()
            .sorted()
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
  }

  /** Whether a trajectory has followed these symbols. */
  boolean shows(String block) {
    return seen.contains(block);
  }

  /** As far as the word goes, or as it repeats. */
  private static String key(String word, int place, boolean repeats) {
    StringBuilder key = new StringBuilder();
    for (int k = 0; k < WINDOW; k++) {
      int at = place + (k % 2 == 0 ? k / 2 : -(k + 1) / 2);
      if (!repeats && (at < 0 || at >= word.length())) {
        break;
      }
      key.append(word.charAt(Math.floorMod(at, word.length())));
    }
    return key.toString();
  }

  void sow(String word, List<Leg> cycle) {
    IntStream.range(0, cycle.size()).forEach(i -> legs.put(key(word, i, true), cycle.get(i)));
  }

  /** The cycle of a word. After the first attempt, each point matches fewer of its symbols. */
  Optional<ClosedOrbit> solve(String word, int firstAttempt, int attempts, boolean bySeries) {
    Shooting shooting = new Shooting(flow, word, bySeries);
    for (int attempt = firstAttempt; attempt < firstAttempt + attempts; attempt++) {
      SplittableRandom random = new SplittableRandom(31L * word.hashCode() + attempt);
      List<Leg> guess = new ArrayList<>();
      for (int i = 0; i < word.length(); i++) {
        String key = key(word, i, true);
        int kept =
            attempt == 0 ? WINDOW : 2 + random.nextInt(Math.min(WINDOW - 2, 2 * word.length() + 4));
        StringBuilder changed = new StringBuilder(key.substring(0, kept));
        while (changed.length() < WINDOW) {
          changed.append(alphabet.charAt(random.nextInt(alphabet.length())));
        }
        guess.add(nearest(changed.toString()));
      }
      Optional<ClosedOrbit> solved = shooting.fromLegs(guess);
      if (solved.isPresent()) {
        return solved;
      }
    }
    return Optional.empty();
  }

  /** The start of the leg that follows a word longest. */
  double[] pointNear(String word) {
    return nearest(key(word, 0, true)).start();
  }

  private Leg nearest(String key) {
    return Stream.of(legs.floorEntry(key), legs.higherEntry(key))
        .filter(Objects::nonNull)
        .max(Comparator.comparingInt(entry -> agreement(key, entry.getKey())))
        .orElseThrow()
        .getValue();
  }

  private static int agreement(String one, String other) {
    int common = 0;
    while (common < Math.min(one.length(), other.length())
        && one.charAt(common) == other.charAt(common)) {
      common++;
    }
    return common;
  }

  /** Whether legs with the same mixed itinerary mostly lie within a distance of each other. */
  boolean tellsOrbitsApart(double distance) {
    int alike = 0;
    int apart = 0;
    Map.Entry<String, Leg> last = null;
    for (Map.Entry<String, Leg> next : legs.entrySet()) {
      if (last != null
          && agreement(last.getKey(), next.getKey()) >= SHARED
          && next.getKey().chars().limit(3).distinct().count() > 1) {
        alike++;
        apart +=
            flow.shell.distance(last.getValue().start(), next.getValue().start()) > distance
                ? 1
                : 0;
      }
      last = next;
    }
    return apart <= 0.1 * alike;
  }
}
