package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Truths;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whether the bars hold on systems that are drawn at random, against values from other methods. */
class ErrorBarTest {
  /** An error below this is rounding, in the estimate or in the true value. */
  private static final double ROUNDING = 1e-12;

  @TempDir Path folder;

  /** What came of a number of estimates. */
  private static final class EnsembleSums {
    int cases;
    int values;
    int empty;
    int held;
    final List<Double> widths = new ArrayList<>();

    void add(String value, String bar, Truths.Truth truth) {
      if (value.isEmpty()) {
        empty++;
        return;
      }
      double error = Math.abs(Double.parseDouble(value) - truth.value());
      values++;
      held += error <= Double.parseDouble(bar) + 2 * truth.uncertainty() ? 1 : 0;
      if (error > Math.max(ROUNDING, 2 * truth.uncertainty())) {
        widths.add(Double.parseDouble(bar) / error);
      }
    }

    double median() {
      return widths.stream().sorted().skip(widths.size() / 2).findFirst().orElse(Double.NaN);
    }

    void print(String name) {
      System.out.printf(
          "| %s | %d | %d | %d | %d | %.0f |%n", name, cases, empty, values, held, median());
    }
  }

  private EnsembleSums run(long seed, int each) {
    EnsembleSums all = new EnsembleSums();
    for (Family family : Family.values()) {
      SplittableRandom random =
          new SplittableRandom(seed + family.name().length() * 1000L + family.name().charAt(0));
      EnsembleSums own = new EnsembleSums();
      while (own.cases < each) {
        Family.Case drawn = family.draw(random);
        // In a periodic window the true values are a stable cycle's, which another test covers.
        if (Objects.requireNonNull(drawn.truths().get("lyapunov")).value() > 0.05) {
          Cli.Row row = estimate(drawn, all.cases);
          for (EnsembleSums tally : List.of(own, all)) {
            tally.cases++;
            drawn
                .truths()
                .forEach(
                    (column, truth) ->
                        tally.add(
                            row.cells().getOrDefault(column, ""),
                            row.cells().getOrDefault(column + "_error", ""),
                            truth));
          }
        }
      }
      own.print(family.name());
    }
    all.print("all");
    return all;
  }

  private Cli.Row estimate(Family.Case drawn, int number) {
    Cli cli = new Cli(folder.resolve("case" + number));
    Path file = new Cli(folder).write("system.toml", drawn.file());
    if (drawn.searched()) {
      cli.csv("search " + drawn.options().replace("--average pos ", "") + " --system", file).rows();
    }
    return cli.csv(
            "estimate " + (drawn.searched() ? "" : "--harvest ") + drawn.options() + " --system",
            file)
        .row();
  }

  @Test
  void theBarsHoldOnASample() {
    EnsembleSums all = run(11, 1);
    assertThat(all.held).isGreaterThanOrEqualTo(all.values - 1).isGreaterThan(20);
    assertThat(all.median()).isLessThan(30);
  }

  @Tag("long")
  @Test
  void theBarsHoldNineteenTimesInTwenty() {
    EnsembleSums all = run(20_261_220, 25);
    assertThat((double) all.held / all.values).isGreaterThanOrEqualTo(0.95);
    assertThat(all.empty).isLessThan(all.values / 10);
    assertThat(all.median()).isLessThan(30);
  }
}
