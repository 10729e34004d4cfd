package org.cycledb.system.threedisk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.Roots;
import org.cycledb.support.Numbers;
import org.cycledb.system.Billiard;
import org.cycledb.system.CycleSink;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Disks;
import org.cycledb.system.NamedValues;
import org.cycledb.system.NecklaceWalk;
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

  private final double separation;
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
            sink.accept(solve(word, symbols).cycle());
          }
        },
        2,
        bounds,
        shard,
        sink);
  }

  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    String word = symbols.toString();
    return word.matches("[01]+")
        ? Optional.of(solve(word.chars().map(letter -> letter - '0').toArray(), symbols))
        : Optional.empty();
  }

  private Orbit solve(int[] word, Symbols symbols) {
    Bounces bounces = new Bounces(separation, word);
    if (bounces.clearance() < 0) {
      throw InputException.of(
          "the cycle %s is pruned at separation %s. Raise the separation.",
          symbols, Numbers.format(separation));
    }
    return bounces.orbit(symbols);
  }

  @Override
  public DiskEnsemble launch(int trajectories, SplittableRandom random) {
    return new ThreeDiskEnsemble(separation, trajectories, random);
  }

  private List<double[]> centres() {
    double radius = separation / Math.sqrt(3);
    List<double[]> centres = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      double angle = Math.PI * (0.5 + 2 * i / 3.0);
      centres.add(new double[] {radius * Math.cos(angle), radius * Math.sin(angle)});
    }
    return centres;
  }

  private Optional<Bounces> solved(String word) {
    return word.matches("[01]+")
        ? Optional.of(new Bounces(separation, word.chars().map(each -> each - '0').toArray()))
        : Optional.empty();
  }

  @Override
  public Optional<List<double[]>> bounces(String word) {
    return solved(word).map(Bounces::variables);
  }

  @Override
  public List<double[]> path(String word) {
    return solved(word).map(orbit -> orbit.path(centres())).orElse(List.of());
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return orbit == null
        ? Disks.draw(centres(), "", List.of())
        : Disks.draw(
            centres(), orbit.cycle().toString(), path(String.valueOf(orbit.cycle().symbols())));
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
