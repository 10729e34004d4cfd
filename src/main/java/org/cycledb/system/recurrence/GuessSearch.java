package org.cycledb.system.recurrence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Starts Newton's method from guesses that no trajectory need follow, and keeps the cycles that lie
 * within a region. It finds a repeller's cycles, and very unstable ones as readily as the rest.
 *
 * <p>Half the guesses join two known cycles, as a long cycle is shadowed by its parts. The others
 * are chains of random points, each chosen near the image of the last.
 */
final class GuessSearch {
  /** A guess counts as this many steps for each of its points, which is about what it costs. */
  private static final int STEPS_PER_POINT = 8;

  private static final int SPRINKLED = 200_000;
  private static final int KEPT = 2000;

  private final SmoothMap map;
  private final Region region;
  private final FoundCycles found;
  private final int maxPeriod;
  private final SplittableRandom random;

  /** Points near the repeller: the middles of the trajectories that stayed longest. */
  private final List<double[]> cloud;

  GuessSearch(
      SmoothMap map, Region region, FoundCycles found, int maxPeriod, SplittableRandom random) {
    this.map = map;
    this.region = region;
    this.found = found;
    this.maxPeriod = maxPeriod;
    this.random = random;
    cloud = sprinkle();
  }

  private List<double[]> sprinkle() {
    List<double[][]> alive =
        Stream.generate(() -> new double[][] {Region.uniform(region.ranges, random)})
            .limit(map.box().isEmpty() ? KEPT : SPRINKLED / map.dimension())
            .toList();
    for (int step = 1; step <= 6; step++) {
      List<double[][]> next = new ArrayList<>();
      for (double[][] path : alive) {
        double[][] longer = Arrays.copyOf(path, step + 1);
        longer[step] = new double[map.dimension()];
        map.step(path[step - 1], longer[step]);
        if (region.holds(longer[step], 0)) {
          next.add(longer);
        }
      }
      if (next.size() < 200) {
        break;
      }
      alive = next;
    }
    return alive.stream().limit(KEPT).map(path -> path[path.length / 2]).toList();
  }

  /** Tries one guess at the search's step with this number, and returns how many steps it took. */
  int attempt(long time) {
    int period = choosePeriod();
    int first = 1 + random.nextInt(period);
    List<double[][]> heads = found.unstable(first);
    List<double[][]> tails = found.unstable(period - first);
    double[][] guess = new double[period][];
    if (random.nextBoolean() && !heads.isEmpty() && !tails.isEmpty()) {
      copyOne(heads, guess, 0);
      copyOne(tails, guess, first);
    } else {
      chain(guess);
    }
    double margin = map.box().isEmpty() ? 1e-3 : 1e-9;
    found.refine(
        guess, points -> Stream.of(points).allMatch(point -> region.holds(point, margin)), time);
    return STEPS_PER_POINT * period;
  }

  /** Each period gets guesses in proportion to the cycles that it seems to have. */
  private int choosePeriod() {
    int chosen = 1;
    double total = 0;
    // Under a bound on the stability, the periods worth trying end a little past the longest that
    // is known.
    int longest =
        Double.isFinite(found.logLimit)
            ? Math.min(maxPeriod, found.longestPeriod() + 3)
            : maxPeriod;
    for (int period = 1; period <= longest; period++) {
      double weight = 4 + found.unstable(period).size() + found.unstable(period - 1).size();
      total += weight;
      chosen = random.nextDouble() * total < weight ? period : chosen;
    }
    return chosen;
  }

  private void copyOne(List<double[][]> cycles, double[][] guess, int from) {
    double[][] points = cycles.get(random.nextInt(cycles.size()));
    int offset = random.nextInt(points.length);
    for (int i = 0; i < points.length; i++) {
      guess[from + i] = points[(offset + i) % points.length];
    }
  }

  private void chain(double[][] guess) {
    int candidates = 1 << random.nextInt(6);
    double[] image = new double[map.dimension()];
    guess[0] = anyPoint();
    for (int i = 1; i < guess.length; i++) {
      map.step(guess[i - 1], image);
      guess[i] =
          Stream.generate(this::anyPoint)
              .limit(candidates)
              .min(Comparator.comparingDouble(point -> region.distance(point, image)))
              .orElseThrow();
    }
  }

  private double[] anyPoint() {
    return random.nextInt(8) == 0
        ? Region.uniform(region.ranges, random)
        : cloud.get(random.nextInt(cloud.size()));
  }
}
