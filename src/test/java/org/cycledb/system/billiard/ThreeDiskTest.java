package org.cycledb.system.billiard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThreeDiskTest {
  @TempDir Path folder;

  /** The values were computed in 30-digit arithmetic. */
  @ParameterizedTest
  @CsvSource({
    "0,4,9.8989794855664",
    "1,4.2679491924311,-11.771455196386",
    "01,8.3165294851683,-124.0948019922",
    "001,12.321746616183,-1240.5425570415",
    "011,12.580807741033,1449.545074956"
  })
  void cyclesHaveTheirKnownTimesAndMultipliers(String word, double duration, double stability) {
    Cycle cycle = new ThreeDisk(6).require(Symbols.of(word)).cycle();
    assertThat(cycle.duration()).isCloseTo(duration, withinPercentage(1e-10));
    assertThat(cycle.stability()).isCloseTo(stability, withinPercentage(1e-10));
  }

  @Test
  void theDeterminantGivesTheEscapeRate() {
    List<Cli.Row> rows =
        new Cli(folder)
            .csv(
                "expand --harvest --system three-disk --param separation=6 --function determinant"
                    + " --max-period 2,4,8")
            .rows();
    assertThat(rows.stream().mapToDouble(row -> row.number("escape_rate")).toArray())
        .containsExactly(
            new double[] {0.410569345254231, 0.410338407411042, 0.410338407769346}, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource({"2.05,8", "2.2,300", "3,1e6", "6,1e11", "100,1e24"})
  @Tag("long")
  void aStabilityHarvestMissesNothing(double separation, double maxStability) {
    ThreeDisk disks = new ThreeDisk(separation);
    Map<String, Double> expected = Reference.found(disks, Bounds.ofPeriod(12));
    assertThat(expected.get("0"))
        .isCloseTo(
            Math.log(separation - 1 + Math.sqrt(separation * (separation - 2))), within(1e-13));
    double[] spreads = SpreadBounds.logSpreads(separation);
    expected.forEach(
        (word, log) ->
            assertThat(
                    IntStream.range(0, word.length())
                        .mapToDouble(
                            i ->
                                spreads[
                                    Integer.parseInt(
                                        word.repeat(9).substring(i, i + SpreadBounds.WINDOW), 2)])
                        .sum())
                .as(word)
                .isLessThanOrEqualTo(log));
    expected.values().removeIf(log -> log > Math.log(maxStability));
    Reference.assertSameCycles(
        Reference.found(disks, Bounds.ofStability(maxStability)), expected, 0);
  }

  @Test
  void pruningStartsJustBelowTheLeastSeparation() {
    assertThat(clearance(ThreeDisk.LEAST_SEPARATION)).isPositive();
    assertThat(clearance(2.047)).isNegative();
    assertThat(
            new Cli(folder)
                .refused("harvest --system three-disk --param separation=2.04 --max-period 3"))
        .contains("pruned");
    assertThat(
            new Cli(folder)
                .refused("harvest --system three-disk --param separation=2.05 --max-stability 1e5"))
        .contains("use --max-period");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.3", "6"})
  void aSimulationAgreesWithTheCycles(String separation) {
    Cli cli = new Cli(folder);
    String system = " --system three-disk --param separation=" + separation;
    Cli.Row exact =
        cli.csv("expand --harvest --function determinant --max-period 10" + system).row();
    Cli.Row measured = cli.csv("simulate" + system).row();
    for (String column : List.of("escape_rate", "lyapunov", "mean_free_time")) {
      assertThat(measured.number(column))
          .isCloseTo(
              exact.number(column), within(Math.min(0.05, 3 * measured.number(column + "_error"))));
    }
  }

  /** The word 01 closes after two rounds, as its symmetry is a reflection. */
  @Test
  void aCycleIsDrawnUntilItCloses() {
    ThreeDisk disks = new ThreeDisk(6);
    List<double[]> path = disks.draw(disks.require(Symbols.of("01"))).layers().get(1).points();
    assertThat(
            IntStream.range(1, path.size())
                .mapToDouble(
                    i ->
                        Math.hypot(
                            path.get(i)[0] - path.get(i - 1)[0],
                            path.get(i)[1] - path.get(i - 1)[1]))
                .sum())
        .isCloseTo(2 * 8.3165294851683, within(1e-11));
  }

  /**
   * The least gap between a disk and a flight, on an orbit that bounces 40 times in one neck, and
   * then passes the third disk.
   */
  private static double clearance(double separation) {
    List<double[]> disks =
        List.of(
            new double[] {0, 0, 1},
            new double[] {separation, 0, 1},
            new double[] {separation / 2, separation * Math.sqrt(0.75), 1});
    List<Integer> visits = new ArrayList<>();
    String word = "0".repeat(40) + "11";
    for (int from = 0, here = 1; visits.size() < 3 * word.length(); ) {
      int next = word.charAt(visits.size() % word.length()) == '0' ? from : 3 - from - here;
      visits.add(here);
      from = here;
      here = next;
    }
    DiskOrbit orbit = new DiskOrbit(visits.stream().map(disks::get).toList());
    double least = DoubleStream.of(orbit.cosines).min().orElseThrow();
    for (int i = 0; i + 1 < visits.size(); i++) {
      double[] third = disks.get(3 - visits.get(i) - visits.get(i + 1));
      double[] from = orbit.place(i);
      double[] to = orbit.place(i + 1);
      least =
          Math.min(
              least,
              java.awt.geom.Line2D.ptSegDist(from[0], from[1], to[0], to[1], third[0], third[1])
                  - 1);
    }
    return least;
  }
}
