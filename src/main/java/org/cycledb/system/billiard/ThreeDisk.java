package org.cycledb.system.billiard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.Roots;
import org.cycledb.support.Lists;
import org.cycledb.support.Numbers;
import org.cycledb.system.Billiard;
import org.cycledb.system.CycleSink;
import org.cycledb.system.Disks;
import org.cycledb.system.NamedValues;
import org.cycledb.system.NecklaceWalk;
import org.cycledb.system.Observables;
import org.cycledb.system.Splittable;
import org.cycledb.system.Symbolic;
import org.cycledb.system.Symmetric;
import org.jspecify.annotations.Nullable;

/**
 * Three unit disks on an equilateral triangle. The symbol 0 is a bounce back to the last disk, and
 * 1 a bounce on to the third.
 */
public final class ThreeDisk implements Splittable, Symbolic, Billiard, Symmetric {
  public static final String KIND = "three-disk";

  /** Just below this, at 2.048, the third disk starts to block flights between the other two. */
  static final double LEAST_SEPARATION = 2.05;

  /**
   * Below this separation a walk by stability solves many more words than it keeps, and their
   * number is limited.
   */
  private static final double CLOSE = 2.3;

  private static final double MOST_WORDS = 1e8;

  /**
   * A bounce is placed by its angle round the disk, from the line to the last disk towards the
   * inside. It is at most this.
   */
  static final double WEDGE = Math.PI / 3;

  private final double separation;
  private final List<double[]> disks;
  private double @Nullable [] logSpreads;

  /** A word's last few symbols, its length, and the sum of the bounds of the runs within it. */
  private record Prefix(int run, int length, double logSpread) {}

  /** The billiard whose disks' centres are this far apart. */
  public ThreeDisk(double separation) {
    if (!(separation >= LEAST_SEPARATION && separation <= 1e100)) {
      throw InputException.of(
          "separation is %s, but must be from 2.05 to 1e100. Any closer, the disks block each"
              + " other's flights and cycles are pruned. Try 6.",
          Numbers.format(separation));
    }
    this.separation = separation;
    double radius = separation / Math.sqrt(3);
    disks =
        List.of(
            new double[] {0, radius, 1},
            new double[] {-separation / 2, -radius / 2, 1},
            new double[] {separation / 2, -radius / 2, 1});
  }

  @Override
  public Identity identity() {
    return NamedValues.identity(KIND, parameters(), null);
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("separation", separation);
  }

  @Override
  public String fullAlphabet() {
    return "01";
  }

  @Override
  public double estimateCycles(Bounds bounds) {
    if (bounds.limitsStability() && separation < CLOSE) {
      double words =
          Math.min(
              Math.pow(2, bounds.maxPeriod()),
              Math.pow(bounds.maxStability(), SpreadBounds.dimension(logSpreads())));
      if (words > MOST_WORDS) {
        throw InputException.of(
            "at separation %s the bounds on stability are loose, and proving %s complete would take"
                + " some %s words. Lower the bound, or use `maxPeriod`.",
            Numbers.format(separation), bounds.describe(), Numbers.rounded(words, 1));
      }
    }
    // The two fixed points alone give the dimension to within a few per cent.
    double zero = require(Symbols.of("0")).cycle().logStability();
    double one = require(Symbols.of("1")).cycle().logStability();
    double dimension =
        Roots.crossing(power -> 1 - Math.exp(-power * zero) - Math.exp(-power * one), 0, 1, 1e-9);
    return Math.min(
        Symbolic.countByPeriod(2, bounds.maxPeriod()),
        Symbolic.countByStability(dimension, bounds.maxStability()));
  }

  private synchronized double[] logSpreads() {
    if (logSpreads == null) {
      logSpreads = SpreadBounds.logSpreads(separation);
    }
    return logSpreads;
  }

  @Override
  public void find(Bounds bounds, Shard shard, CycleSink sink) {
    double[] spreads = bounds.limitsStability() ? logSpreads() : new double[SpreadBounds.RUNS];
    double least = Arrays.stream(spreads).min().orElseThrow();
    NecklaceWalk.walk(
        new NecklaceWalk.Tree<Prefix>() {
          @Override
          public Prefix start(int letter) {
            return new Prefix(letter, 1, least);
          }

          @Override
          public Prefix extend(Prefix prefix, int letter) {
            int run = (2 * prefix.run + letter) % SpreadBounds.RUNS;
            // The bounces at the ends of the word lack some neighbours, so they count as the least
            // of all.
            return new Prefix(
                run,
                prefix.length + 1,
                prefix.logSpread
                    + (prefix.length + 1 < SpreadBounds.WINDOW ? least : spreads[run]));
          }

          @Override
          public double logLeast(Prefix prefix) {
            return prefix.logSpread;
          }

          @Override
          public void close(int[] word) {
            Symbols symbols =
                Symbols.verbatim(
                    Arrays.stream(word).mapToObj(Integer::toString).collect(Collectors.joining()));
            sink.accept(new Unfolded(symbols).orbit().cycle());
          }
        },
        2,
        bounds,
        shard,
        sink);
  }

  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    return unfolded(symbols).map(Unfolded::orbit);
  }

  private Optional<Unfolded> unfolded(@Nullable Symbols symbols) {
    return Optional.ofNullable(symbols)
        .filter(word -> word.toString().matches("[01]+"))
        .map(Unfolded::new);
  }

  /** The orbit of a word among all three disks, in as many rounds as it takes to close. */
  private final class Unfolded {
    private final Symbols symbols;
    private final int period;
    private final List<Integer> visits = new ArrayList<>();
    private final DiskOrbit solved;

    Unfolded(Symbols symbols) {
      this.symbols = symbols;
      String word = symbols.toString();
      period = word.length();
      for (int from = 0, here = 1;
          visits.isEmpty() || visits.size() % period != 0 || from != 0 || here != 1; ) {
        int next = word.charAt(visits.size() % period) == '0' ? from : 3 - from - here;
        visits.add(here);
        from = here;
        here = next;
      }
      solved = new DiskOrbit(visits.stream().map(disks::get).toList());
    }

    /** The billiard's variables at a bounce. */
    double[] bounce(int i) {
      int from = i == 0 ? 0 : visits.get(i - 1);
      double[] centre = disks.get(visits.get(i));
      double back = Math.atan2(disks.get(from)[1] - centre[1], disks.get(from)[0] - centre[0]);
      // The centres run anticlockwise, so the inside lies clockwise from the disk before.
      int sense = visits.get(i) == (from + 1) % 3 ? -1 : 1;
      double angle = sense * Math.IEEEremainder(solved.angles[i] - back, 2 * Math.PI);
      // The orbit of 0 lies on the line of the centres, which rounding would blur.
      return symbols.toString().equals("0")
          ? new double[] {0, 1, solved.arrival(i), 0}
          : new double[] {-sense * solved.sines[i], solved.cosines[i], solved.arrival(i), angle};
    }

    Orbit orbit() {
      List<double[]> points = Lists.view(period, i -> new double[] {bounce(i)[3], bounce(i)[0]});
      boolean negative =
          symbols.toString().chars().filter(letter -> letter == '1').count() % 2 == 1;
      return new Orbit(
          solved.cycle(period, negative).symbols(symbols).point(points.get(0)).build(),
          List.of("angle", "sin_incidence"),
          points);
    }
  }

  @Override
  public Launcher launcher(Observables averages) {
    return (trajectories, random) ->
        new ThreeDiskEnsemble(separation, trajectories, random).summing(averages);
  }

  @Override
  public Optional<List<double[]>> bounces(Cycle cycle) {
    return unfolded(cycle.symbols()).map(orbit -> Lists.view(orbit.period, orbit::bounce));
  }

  @Override
  public List<double[]> path(Cycle cycle) {
    return unfolded(cycle.symbols())
        .map(
            orbit ->
                Lists.view(
                    orbit.visits.size() + 1, i -> orbit.solved.place(i % orbit.visits.size())))
        .orElse(List.of());
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return orbit == null
        ? Disks.draw(disks, "", List.of())
        : Disks.draw(disks, orbit.cycle().toString(), path(orbit.cycle()));
  }

  @Override
  public List<String> representations() {
    return List.of("A1", "A2", "E");
  }

  /**
   * A 0 reverses the sense in which the orbit goes round, and a 1 turns it on by a third in that
   * sense.
   */
  @Override
  public int character(String representation, String word, int repeats) {
    int sense = 1;
    int thirds = 0;
    for (int i = 0; i < repeats * word.length(); i++) {
      boolean back = word.charAt(i % word.length()) == '0';
      sense = back ? -sense : sense;
      thirds += back ? 0 : sense;
    }
    return switch (representation) {
      case "A2" -> sense;
      case "E" -> sense < 0 ? 0 : thirds % 3 == 0 ? 2 : -1;
      default -> 1;
    };
  }
}
