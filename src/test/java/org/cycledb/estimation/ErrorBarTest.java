package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Truths;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whether the bars hold on systems that are drawn at random, against values from other methods. */
class ErrorBarTest {
  /** An error below this counts as this. */
  private static final double ROUNDING = 1e-13;

  @TempDir Path folder;

  /** Whether the values come from {@code simulate}, and not from {@code estimate}. */
  private boolean simulated;

  /**
   * One quantity of one estimate.
   *
   * @param error NaN if it is empty
   */
  private record Cell(
      Family family, int system, double error, double bar, double uncertainty, boolean falseAlarm) {
    boolean empty() {
      return Double.isNaN(error);
    }

    /** How many bars it is from the truth, less this many times that value's own uncertainty. */
    double miss(double deviations) {
      return error <= deviations * uncertainty ? 0 : (error - deviations * uncertainty) / bar;
    }
  }

  private record Tally(List<Cell> cells) {
    Tally of(Family family) {
      return new Tally(cells.stream().filter(cell -> cell.family == family).toList());
    }

    Stream<Cell> given() {
      return cells.stream().filter(cell -> !cell.empty());
    }

    long held() {
      return given().filter(cell -> cell.miss(2) <= 1).count();
    }

    /**
     * Among hundreds of true values some are off by three standard errors, which is many of a sharp
     * bar.
     */
    double worst() {
      return given().mapToDouble(cell -> cell.miss(3.5)).max().orElse(0);
    }

    /** Of bar ÷ error, where the true value is sharp enough to show the error. */
    double median() {
      double[] ratios =
          given()
              .filter(cell -> cell.uncertainty <= ROUNDING || cell.error > 2 * cell.uncertainty)
              .mapToDouble(cell -> cell.bar / Math.max(ROUNDING, cell.error))
              .sorted()
              .toArray();
      return ratios.length == 0 ? 0 : ratios[ratios.length / 2];
    }

    long falseAlarms() {
      return cells.stream().filter(Cell::falseAlarm).map(Cell::system).distinct().count();
    }

    void print(String name) {
      System.out.printf(
          "| %s | %d empty | %d given | %d hold | worst %.2f | median %.0f | %d false alarms"
              + " |%n",
          name,
          cells.size() - given().count(),
          given().count(),
          held(),
          worst(),
          median(),
          falseAlarms());
    }
  }

  private Tally run(Set<Family> families, long seed, int each) {
    Tally all = new Tally(new ArrayList<>());
    int system = 0;
    for (Family family : families) {
      SplittableRandom random =
          new SplittableRandom(seed + family.name().length() * 1000L + family.name().charAt(0));
      for (int drawn = 0; drawn < each; ) {
        Family.Case next = family.draw(random);
        // In a periodic window the true values are a stable cycle's, which another test covers.
        if (next.truths().getOrDefault("lyapunov", new Truths.Truth(1, 0)).value() > 0.05) {
          all.cells.addAll(cells(family, next, system++));
          drawn++;
        }
      }
      all.of(family).print(family.name());
    }
    all.print("all");
    return all;
  }

  private List<Cell> cells(Family family, Family.Case drawn, int system) {
    Cli.Row row = simulated ? simulate(drawn, system) : estimate(drawn, system, "");
    boolean falseAlarm =
        !simulated
            && row.text("caveat").contains("disagrees")
            && holds(estimate(drawn, system, "--no-check "), drawn.truths());
    List<Cell> cells = new ArrayList<>();
    drawn
        .truths()
        .forEach(
            (column, truth) -> {
              // A simulation has no dimension, and no escape rate where nothing leaves.
              if (simulated && !row.cells().containsKey(column)) {
                return;
              }
              boolean empty = row.cells().getOrDefault(column, "").isEmpty();
              Cell cell =
                  new Cell(
                      family,
                      system,
                      empty ? Double.NaN : Math.abs(row.number(column) - truth.value()),
                      empty ? Double.NaN : row.number(column + "_error"),
                      truth.uncertainty(),
                      falseAlarm);
              if (cell.empty() || cell.miss(2) > 1) {
                System.out.printf(
                    "%s of %s: %s%n", column, drawn.toString().replace('\n', ';'), row);
              }
              cells.add(cell);
            });
    return cells;
  }

  /** Whether every true value that is known lies within its bar. */
  private static boolean holds(Cli.Row row, Map<String, Truths.Truth> truths) {
    return truths.entrySet().stream()
        .allMatch(
            truth ->
                row.text(truth.getKey()).isEmpty()
                    || Math.abs(row.number(truth.getKey()) - truth.getValue().value())
                        <= row.number(truth.getKey() + "_error"));
  }

  /** At sizes for which the true values are the sharper. */
  private Cli.Row simulate(Family.Case drawn, int number) {
    Cli cli = new Cli(folder);
    String size =
        drawn.file().contains("flow")
            ? "--trajectories " + (16 << number % 3)
            : "--trajectories " + (100 << number % 4) + " --steps " + (500 << number % 3);
    String average = drawn.options().contains("--average") ? " --average pos" : "";
    return cli.csv(
            "simulate " + size + average + " --seed " + number + " --system",
            cli.write("system.toml", drawn.file()))
        .row();
  }

  private Cli.Row estimate(Family.Case drawn, int number, String flags) {
    Cli cli = new Cli(folder.resolve("case" + number));
    Path file = new Cli(folder).write("system.toml", drawn.file());
    if (drawn.searched()) {
      cli.csv(
              "search --steps 1e6 " + drawn.options().replace("--average pos ", "") + " --system",
              file)
          .rows();
    }
    return cli.csv(
            "estimate "
                + (Boolean.getBoolean("unfitted") ? "--no-fit " : "")
                + flags
                + (drawn.searched() ? "" : "--harvest ")
                + drawn.options()
                + " --system",
            file)
        .row();
  }

  @Test
  void theBarsHoldOnASample() {
    Tally all =
        run(
            EnumSet.of(
                Family.CIRCLE_MAP,
                Family.CONTINUED_FRACTIONS,
                Family.PRUNED_EXPANDING_MAP,
                Family.SMALL_HOLE,
                Family.CUSP),
            11,
            1);
    assertThat(all.held()).isEqualTo(all.given().count()).isGreaterThan(10);
    // The median of so few scatters by a factor of 2. The long tests hold it below 30.
    assertThat(all.median()).isLessThan(60);
  }

  @Tag("long")
  @Test
  void theBarsHoldAndHideFewDigits() {
    Tally all = run(Family.TUNED, Long.getLong("seed", 20_261_220), Integer.getInteger("each", 20));
    assertHonest(all);
    Family.TUNED.forEach(
        family -> assertThat(all.of(family).median()).as(family.name()).isLessThan(30));
  }

  @Tag("long")
  @Test
  void theyHoldInTheBlindSpots() {
    Tally all = run(Family.BLIND_SPOTS, Long.getLong("seed", 777), Integer.getInteger("each", 43));
    assertHonest(all);
    Family.BLIND_SPOTS.forEach(
        family -> assertThat(all.of(family).median()).as(family.name()).isLessThan(30));
  }

  @Tag("long")
  @Test
  void theyHoldForFlowsRepellersAndMixedSystems() {
    Tally all = run(Family.WIDER, Long.getLong("seed", 20_270_102), Integer.getInteger("each", 20));
    assertThat((double) all.held() / (double) all.given().count()).isGreaterThanOrEqualTo(0.98);
    assertThat(all.given().count()).isGreaterThanOrEqualTo(all.cells.size() / 2);
  }

  @Test
  void thoseOfSimulationsHoldOnASample() {
    simulated = true;
    Tally all = run(EnumSet.of(Family.LOGISTIC_REPELLER, Family.TWO_EXPANDING, Family.MIXED), 3, 1);
    assertThat(all.held()).isEqualTo(all.given().count()).isEqualTo(9);
  }

  @Tag("long")
  @Test
  void thoseOfSimulationsHold() {
    simulated = true;
    assertHonest(
        run(
            EnumSet.allOf(Family.class),
            Long.getLong("seed", 20_270_102),
            Integer.getInteger("each", 20)));
  }

  private static void assertHonest(Tally all) {
    assertThat((double) all.held() / (double) all.given().count()).isGreaterThanOrEqualTo(0.98);
    assertThat(all.worst()).isLessThan(3);
    assertThat(all.falseAlarms())
        .isLessThan(all.cells.get(all.cells.size() - 1).system() / 100 + 1);
    assertThat(all.given().count()).isGreaterThanOrEqualTo(all.cells.size() * 4L / 5);
  }
}
