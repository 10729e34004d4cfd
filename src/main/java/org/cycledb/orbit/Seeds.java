package org.cycledb.orbit;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.Floquet;
import org.cycledb.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Known legs, filed by their itineraries. A symbol places a point the more closely, the further off
 * it lies in the past or the future, so the symbols are read in order of how much each tells.
 */
public final class Seeds {
  private static final int WINDOW = 48;
  private static final int MOST_FROM_TRAJECTORIES = 6000;

  /** Past this many, a leg is kept only if no other agrees with it for {@link #CLOSE} symbols. */
  private static final int PLENTY = 200_000;

  private static final int CLOSE = 20;

  /** Legs that share more than this many symbols lie on one smooth piece of the return map. */
  private static final int SHARED = 5;

  /** A leg is shifted by no more than this. */
  private static final double NEAR = 1e-3;

  /** Two legs show the bend for this many times the distance between them. */
  private static final double FURTHEST = 1000;

  /** The symbols that the trajectories show, in order. */
  final String alphabet;

  /** Their itineraries, parted by spaces. */
  final String seen;

  private final Dynamics map;
  private final Space space;
  private final NavigableMap<String, Leg> legs = new TreeMap<>();

  /** How far ahead of a leg each symbol of its key lies. */
  private final int[] offsets = new int[WINDOW];

  /** At first, the legs of the system's sample. */
  public Seeds(Dynamics map) {
    this.map = map;
    space = map.space();
    List<List<Leg>> chains = map.sample();
    seen = chains.stream().map(Leg::word).collect(Collectors.joining(" "));
    alphabet =
        seen.chars()
            .filter(letter -> letter != ' ')
            .distinct()
            .sorted()
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    double past = map.preservesArea() ? 1 : pastWeight(chains.get(0));
    for (int k = 0, back = 0, ahead = 0; k < WINDOW; k++) {
      offsets[k] = back * past < ahead ? - ++back : ahead++;
    }
    int left = MOST_FROM_TRAJECTORIES;
    for (List<Leg> chain : chains) {
      String itinerary = Leg.word(chain);
      List<Leg> taken = chain.subList(0, Math.min(left, chain.size()));
      List<? extends @Nullable Leg> sloped =
          taken.stream().allMatch(leg -> leg.slope() != null)
              ? taken
              : Legs.sloped(map, Leg.starts(taken), () -> false);
      left -= sloped.size();
      for (int i = 0; i < sloped.size(); i++) {
        Leg leg = sloped.get(i);
        if (leg != null) {
          legs.put(key(itinerary, i, false), leg.bare());
        }
      }
    }
  }

  /**
   * How many symbols of the future tell as much as one of the past: the ratio of the first two
   * exponents.
   */
  private double pastWeight(List<Leg> chain) {
    List<Leg> measured =
        chain.stream()
            .limit(20)
            .flatMap(leg -> Stream.ofNullable(map.step(leg.start(), ReturnMap.Detail.ALL)))
            .toList();
    List<Multiplier> rates =
        measured.isEmpty() ? List.of() : Floquet.multipliers(Solution.steps(measured), false);
    return rates.size() < 2
        ? WINDOW
        : Math.max(
            1,
            -rates.get(1).logModulus()
                / Math.max(rates.get(0).logModulus(), 0.3 * measured.size()));
  }

  /** Whether no leg of the sample has a slope. */
  public boolean isEmpty() {
    return legs.isEmpty();
  }

  public int letters() {
    return alphabet.length();
  }

  /** As far as the word goes, or as it repeats. */
  private String key(String word, int place, boolean repeats) {
    char[] key = new char[WINDOW];
    int length = 0;
    for (; length < WINDOW; length++) {
      int at = place + offsets[length];
      if (!repeats && (at < 0 || at >= word.length())) {
        break;
      }
      key[length] =
          word.charAt(at >= 0 && at < word.length() ? at : Math.floorMod(at, word.length()));
    }
    return new String(key, 0, length);
  }

  /** Adds the legs of a cycle. */
  void add(String word, List<Leg> cycle) {
    for (int i = 0; i < cycle.size(); i++) {
      String key = key(word, i, true);
      if (legs.size() < PLENTY || agreement(key, nearest(key).getKey()) < CLOSE) {
        legs.put(key, cycle.get(i).bare());
      }
    }
  }

  /**
   * The cycle of a word, with these attempts. After the first, each point matches fewer of its
   * symbols.
   */
  public Optional<Solution> solve(Shooting shooting, String word, int firstAttempt, int attempts) {
    List<String> keys =
        IntStream.range(0, word.length()).mapToObj(i -> key(word, i, true)).toList();
    for (int attempt = firstAttempt; attempt < firstAttempt + attempts; attempt++) {
      SplittableRandom random = new SplittableRandom(31L * word.hashCode() + attempt);
      Optional<List<Leg>> solved =
          shooting
              .spelling(word)
              .fromLegs(
                  attempt == 0
                      ? guess(keys)
                      : keys.stream()
                          .map(key -> nearest(blurred(key, word.length(), random)).getValue())
                          .toList());
      if (solved.isPresent()) {
        return Optional.of(Solution.of(map, solved.get(), Symbols.verbatim(word)));
      }
    }
    return Optional.empty();
  }

  private String blurred(String key, int length, SplittableRandom random) {
    StringBuilder changed =
        new StringBuilder(
            key.substring(0, 2 + random.nextInt(Math.min(WINDOW - 2, 2 * length + 4))));
    while (changed.length() < WINDOW) {
      changed.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return changed.toString();
  }

  /**
   * For each key, the leg that agrees with it longest. If all are near the cycle, they are shifted
   * on to it, and their slopes then serve to the end.
   */
  private List<Leg> guess(List<String> keys) {
    List<Map.Entry<String, Leg>> near = keys.stream().map(this::nearest).toList();
    List<Leg> known = near.stream().map(Map.Entry::getValue).toList();
    List<double[]> rough = Shooting.predict(space, known);
    return IntStream.range(0, keys.size())
            .allMatch(i -> space.distance(rough.get(i), known.get(i).start()) < NEAR)
        ? IntStream.range(0, keys.size())
            .mapToObj(i -> shifted(keys.get(i), near.get(i), rough.get(i)))
            .toList()
        : known;
  }

  /**
   * What the return from a point nearby should be, to second order. The slope of the next nearest
   * leg shows how the return map bends in that leg's direction.
   */
  private Leg shifted(String key, Map.Entry<String, Leg> near, double[] point) {
    Map.Entry<String, Leg> next =
        closer(key, legs.lowerEntry(near.getKey()), legs.higherEntry(near.getKey()));
    Leg leg = near.getValue();
    if (next == null || agreement(key, next.getKey()) <= SHARED) {
      return leg;
    }
    double[] shift = new double[space.size];
    double[] apart = new double[space.size];
    double along = 0;
    double square = 0;
    for (int i = 0; i < space.size; i++) {
      shift[i] = space.difference(i, point[i], leg.start()[i]);
      apart[i] = space.difference(i, next.getValue().start()[i], leg.start()[i]);
      along += shift[i] * apart[i] * space.weights[i] * space.weights[i];
      square += apart[i] * apart[i] * space.weights[i] * space.weights[i];
    }
    double share = along / square;
    double[] bend = Vectors.sum(next.getValue().knownSlope(), -1, leg.knownSlope());
    double[] bent = Vectors.sum(leg.knownSlope(), share, bend);
    double[] end =
        Vectors.sum(
            Vectors.sum(leg.end(), 1, Vectors.times(bent, shift)),
            -share * share / 2,
            Vectors.times(bend, apart));
    return Math.abs(share) < FURTHEST
        ? new Leg(point, end, leg.time(), leg.symbol(), bent, null, List.of())
        : leg;
  }

  /** The start of the leg that follows a word longest. */
  double[] pointNear(String word) {
    return nearest(key(word, 0, true)).getValue().start();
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
    while (common < Math.min(one.length(), other.length())
        && one.charAt(common) == other.charAt(common)) {
      common++;
    }
    return common;
  }

  /**
   * Of the legs that share so many symbols with another, the share that lie further from it than a
   * tenth of the extent. It is near 0 if the symbols tell orbits apart.
   */
  public double confusion(int shared) {
    double far = 0.1 * space.extent(List.copyOf(legs.values()));
    long alike = 0;
    long apart = 0;
    Map.Entry<String, Leg> last = null;
    for (Map.Entry<String, Leg> next : legs.entrySet()) {
      // A run of one symbol may lead far off, as to an electron at infinity.
      if (last != null
          && agreement(last.getKey(), next.getKey()) >= shared
          && next.getKey().chars().limit(3).distinct().count() > 1) {
        alike++;
        apart += space.distance(last.getValue().start(), next.getValue().start()) > far ? 1 : 0;
      }
      last = next;
    }
    return legs.size() < 10 && map.sample().size() == 1
        ? 1
        : (double) apart / (double) Math.max(1, alike);
  }
}
