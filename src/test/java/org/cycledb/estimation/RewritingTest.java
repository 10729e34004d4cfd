package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One map, written in other ways, must give the same limits and about the same bars. */
class RewritingTest {
  @TempDir Path folder;

  /** A tent on [0, 1] with its tip at {@code tip}, whose sides are bent. */
  private record Tent(double tip, double height, double bend) {
    String side(String rise) {
      return "%s*(%s + %s*%2$s*(1 - %2$s))".formatted(height, "(" + rise + ")", bend);
    }

    String left(String u) {
      return side(u + "/" + tip);
    }

    String right(String u) {
      return side("(1 - " + u + ")/" + (1 - tip));
    }

    /** The map in x = origin + scale·u, in one of five spellings. */
    String file(double origin, double scale, int spelling, SplittableRandom random) {
      String u = "((x - " + origin + ")/" + scale + ")";
      UnaryOperator<String> back = value -> "'" + origin + " + " + scale + "*(" + value + ")'";
      String least = side("min(%s/%s, (1 - %1$s)/%s)".formatted(u, tip, 1 - tip));
      double peak = origin + scale * tip;
      String map =
          switch (spelling) {
            case 0 -> "formula = " + back.apply(least);
            case 1 ->
                "formula = "
                    + back.apply(least)
                    + "\ncuts = ["
                    + (origin + scale * random.nextDouble(0.05, 0.95))
                    + "]";
            case 2 ->
                "formula = "
                    + back.apply(
                        "(%s + %s + sign(%s - %s)*(%2$s - %1$s))/2"
                            .formatted(left(u), right(u), u, tip));
            case 3 ->
                "formula = "
                    + back.apply(
                        side(
                            "(%s + %s - abs(%1$s - %2$s))/2"
                                .formatted(u + "/" + tip, "(1 - " + u + ")/" + (1 - tip))));
            default ->
                "branch = [{ symbol = 'z', formula = %s, %s = %s }, { symbol = 'A', formula = %s, %s = %3$s }]"
                    .formatted(
                        back.apply(left(u)),
                        scale > 0 ? "to" : "from",
                        peak,
                        back.apply(right(u)),
                        scale > 0 ? "from" : "to");
          };
      return "name = 'm'\ndomain = [%s, %s]\nobservables = { u = '%s' }\n%s"
          .formatted(Math.min(origin, origin + scale), Math.max(origin, origin + scale), u, map);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void theLimitsAndTheirBarsAgree(int seed) {
    compare(seed);
  }

  @Tag("long")
  @Test
  void theyDoOnManyMaps() {
    IntStream.range(3, 45).forEach(this::compare);
  }

  /** By turns the tent is pruned, whole, and too high to keep its points. */
  private void compare(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] heights = {random.nextDouble(0.85, 0.99), 1, random.nextDouble(1.05, 1.5)};
    Tent tent =
        new Tent(random.nextDouble(0.42, 0.58), heights[seed % 3], random.nextDouble(-0.1, 0.1));
    String bound =
        random.nextBoolean() ? "--max-period " + random.nextInt(8, 12) : "--max-stability 3000";
    Cli.Row plain = estimate(tent.file(0, 1, 0, random), bound, seed + "-plain");
    for (int spelling = 1; spelling < 5; spelling++) {
      double scale = Math.pow(10, random.nextDouble(-6, 6)) * (random.nextBoolean() ? 1 : -1);
      String file = tent.file(scale * random.nextDouble(-3, 3), scale, spelling, random);
      Cli.Row other = estimate(file, bound, seed + "-" + spelling);
      for (String column : List.of("lyapunov", "escape_rate", "mean_u")) {
        double first = plain.number(column + "_error");
        double second = other.number(column + "_error");
        assertThat(other.number(column))
            .as("%s of %s at %s", column, file, bound)
            .isCloseTo(plain.number(column), within(first + second));
        assertThat(second)
            .as("the bar of %s of %s at %s", column, file, bound)
            .isBetween(first / 10, first * 10);
      }
    }
  }

  private Cli.Row estimate(String text, String bound, String name) {
    Path file = new Cli(folder).write("m.toml", text);
    return new Cli(folder.resolve(name))
        .csv("estimate --harvest --average u " + bound + " --system", file)
        .row();
  }
}
