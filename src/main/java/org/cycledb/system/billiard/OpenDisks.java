package org.cycledb.system.billiard;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.Roots;
import org.cycledb.numerics.Vectors;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleSink;
import org.cycledb.system.NecklaceWalk;
import org.cycledb.system.Splittable;
import org.cycledb.system.Symbolic;
import org.cycledb.system.SystemFile;
import org.jspecify.annotations.Nullable;

/**
 * Disks of which none can hide another. Then every word with no letter twice in a row has exactly
 * one orbit: Morita, doi:10.1090/S0002-9947-1991-1013334-6.
 *
 * <p>Over a flight of length l a wave front of curvature κ spreads by 1 + lκ, and a bounce adds
 * 2/(r cos φ) to κ. Three disks in a row bound l and φ, and so bound ln|Λ| from beneath.
 */
final class OpenDisks extends FileBilliard implements Splittable, Symbolic {
  private static final double MOST_WORDS = 1e9;

  private final int count;

  /** The walls, in the order of their letters. */
  private final List<double[]> disks;

  private final String letters;

  /** The least ln of the spreading from the second of three disks to the third. */
  private final double[][][] logSpreads;

  /** A word's last two letters, and the least ln of the spreading over its flights. */
  private record Prefix(int before, int last, double logSpread) {}

  OpenDisks(SystemFile file, Table table) {
    super(file, table);
    count = table.walls().size();
    letters =
        table
            .alphabet()
            .chars()
            .sorted()
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    disks =
        letters
            .chars()
            .mapToObj(letter -> table.walls().get(table.alphabet().indexOf(letter)))
            .map(wall -> new double[] {wall.middle()[0], wall.middle()[1], wall.radius()})
            .toList();
    // The last of the first index stands for any disk.
    logSpreads = new double[count + 1][count][count];
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        logSpreads[count][j][k] = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
          logSpreads[i][j][k] =
              i == j || j == k
                  ? Double.POSITIVE_INFINITY
                  : logSpread(disks.get(i), disks.get(j), disks.get(k));
          logSpreads[count][j][k] = Math.min(logSpreads[count][j][k], logSpreads[i][j][k]);
        }
      }
    }
  }

  private static double logSpread(double[] from, double[] here, double[] to) {
    double[] back = {from[0] - here[0], from[1] - here[1]};
    double[] on = {to[0] - here[0], to[1] - here[1]};
    // A flight leaves the line of the centres by no more than the tangent that crosses it does.
    double opening =
        Math.abs(Math.atan2(Wall.cross(back, on), Vectors.dot(back, on)))
            - Math.asin((from[2] + here[2]) / Vectors.length(back))
            - Math.asin((here[2] + to[2]) / Vectors.length(on));
    double curvature =
        2 / here[2] / Math.cos(Math.max(0, opening) / 2) + 1 / (Vectors.length(back) + from[2] / 2);
    return Math.log1p((Vectors.length(on) - here[2] - to[2]) * curvature) * (1 - 1e-9);
  }

  @Override
  public String fullAlphabet() {
    return "";
  }

  /** No flight grazes a disk. */
  @Override
  public double hiddenStretch() {
    return 0;
  }

  @Override
  public double estimateCycles(Bounds bounds) {
    double words =
        Math.min(
            Symbolic.countByPeriod(count - 1, bounds.maxPeriod()),
            count == 2
                ? 1
                : !bounds.limitsStability()
                    ? Double.POSITIVE_INFINITY
                    : Symbolic.countByStability(
                        Roots.crossing(power -> 1 - growth(power), 0, 1e6, 1e-3),
                        bounds.maxStability()));
    if (words > MOST_WORDS && bounds.limitsStability()) {
      throw InputException.of(
          "proving %s complete to %s would take some %s words. Lower the bound, or use"
              + " `maxPeriod`.",
          datasetName(), bounds.describe(), Numbers.rounded(words, 1));
    }
    return words;
  }

  /**
   * The mean weight of the flights that may follow one, if each weighs its least spreading to minus
   * this power.
   */
  private double growth(double power) {
    return Stream.of(logSpreads)
            .limit(count)
            .flatMap(Stream::of)
            .flatMapToDouble(DoubleStream::of)
            .filter(Double::isFinite)
            .map(log -> Math.exp(-power * log))
            .sum()
        / (count * (count - 1.0));
  }

  @Override
  public void find(Bounds bounds, Shard shard, CycleSink sink) {
    NecklaceWalk.walk(
        new NecklaceWalk.Tree<Prefix>() {
          @Override
          public Prefix start(int letter) {
            return new Prefix(count, letter, 0);
          }

          @Override
          public @Nullable Prefix extend(Prefix prefix, int letter) {
            return letter == prefix.last
                ? null
                : new Prefix(
                    prefix.last,
                    letter,
                    prefix.logSpread + logSpreads[prefix.before][prefix.last][letter]);
          }

          @Override
          public double logLeast(Prefix prefix) {
            return prefix.logSpread;
          }

          @Override
          public void close(int[] word) {
            int length = word.length;
            double log =
                IntStream.range(0, length)
                    .mapToDouble(
                        i -> logSpreads[word[i]][word[(i + 1) % length]][word[(i + 2) % length]])
                    .sum();
            if (Double.isFinite(log)
                && log <= bounds.logLimit()
                && sink.wants(length, log, Double.POSITIVE_INFINITY)) {
              sink.accept(orbit(word).cycle());
            }
          }
        },
        count,
        count == 2 ? bounds.intersect(Bounds.ofPeriod(2)) : bounds,
        shard,
        sink);
  }

  private Orbit orbit(int[] word) {
    DiskOrbit solved = new DiskOrbit(IntStream.of(word).mapToObj(disks::get).toList());
    List<double[]> points = new ArrayList<>();
    double[] sums = new double[observables().size()];
    for (int i = 0; i < word.length; i++) {
      double[] place = solved.place(i);
      points.add(new double[] {place[0], place[1], solved.sines[i]});
      if (sums.length > 0) {
        double angle = Math.IEEEremainder(solved.angles[i], 2 * Math.PI);
        observables()
            .add(
                new double[] {
                  solved.sines[i], solved.cosines[i], solved.arrival(i), angle, place[0], place[1]
                },
                sums);
      }
    }
    Cycle cycle =
        solved
            .cycle(word.length, word.length % 2 == 1)
            .symbols(
                Symbols.verbatim(
                    IntStream.of(word)
                        .mapToObj(letter -> letters.substring(letter, letter + 1))
                        .collect(Collectors.joining())))
            .point(points.get(0))
            .observables(sums)
            .build();
    return new Orbit(observables().requireFinite(cycle, sums), coordinates(), points);
  }

  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    int[] word = symbols.toString().chars().map(letters::indexOf).toArray();
    return IntStream.range(0, word.length)
            .allMatch(i -> word[i] >= 0 && word[i] != word[(i + 1) % word.length])
        ? Optional.of(orbit(word))
        : Optional.empty();
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return Symbolic.super.solve(like);
  }
}
