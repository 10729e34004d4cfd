package org.cycledb.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.orbit.Goal;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulator;
import org.cycledb.support.Resources;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any text as a formula or a system file gives a result or a clear error, and soon. */
class FuzzTest {
  private static final List<String> ATOMS =
      List.of("x", "x", "x", "a", "0", "1", "2", "0.5", "pi", "1e-9", "1e300", "37");
  private static final List<String> SHAPES =
      List.of(
          "(%s + %s)",
          "(%s - %s)",
          "%s*%s",
          "%s*%s",
          "%s/%s",
          "(%s)^(%s)",
          "mod(%s, %s)",
          "min(%s, %s)",
          "max(%s, %s)",
          "abs(%s)",
          "floor(%s)",
          "sign(%s)",
          "sqrt(%s)",
          "cbrt(%s)",
          "log(%s)",
          "exp(%s)",
          "sin(%s)",
          "tan(%s)",
          "asin(%s)",
          "tanh(%s)",
          "-%s");
  private static final List<String> SCRAPS =
      List.of(
          "[",
          "]",
          "{",
          "\"",
          "'",
          "=",
          "\n",
          ",",
          "-",
          "nan",
          "inf",
          "1e999",
          "0",
          "x",
          "(",
          "\\",
          "\u0000",
          "é",
          "[[branch]]\n",
          "box = ",
          "wrap = ",
          "true",
          "1979-05-27");

  @TempDir Path folder;

  @Test
  void aSample() {
    fuzz(60);
  }

  @Tag("long")
  @Test
  void thousands() {
    fuzz(Integer.getInteger("fuzz.trials", 6000));
  }

  private void fuzz(int trials) {
    Cli cli = new Cli(folder);
    // A flow of sixteen variables is sound, but takes longer than a trial may.
    List<String> examples =
        Resources.read("org/cycledb/examples", ".toml").values().stream()
            .filter(text -> text.length() < 2000)
            .toList();
    SplittableRandom random = new SplittableRandom(Long.getLong("fuzz.seed", 3));
    List<String> faults = new ArrayList<>();
    int sound = 0;
    for (int trial = 0; trial < trials; trial++) {
      String text = trial % 3 == 0 ? mutate(pick(examples, random), random) : system(random);
      Path file = cli.write("m.toml", text);
      try {
        assertTimeoutPreemptively(
            Duration.ofSeconds(20), () -> use(Systems.of(file.toString(), Map.of())));
        sound++;
      } catch (InputException e) {
        assertThat(e.getMessage()).as(text).hasSizeGreaterThan(20).doesNotContain("Exception");
      } catch (RuntimeException | AssertionError | StackOverflowError e) {
        faults.add(
            text
                + "\n -> "
                + e
                + " at "
                + Stream.of(e.getStackTrace())
                    .filter(frame -> frame.getClassName().startsWith("org.cycledb"))
                    .limit(2)
                    .toList());
      }
    }
    assertThat(faults).isEmpty();
    assertThat(sound).isGreaterThan(trials / 20);
  }

  private static void use(DynamicalSystem system) {
    system
        .as(CycleFinder.class)
        .ifPresent(
            finder ->
                finder.find(
                    Bounds.ofPeriod(finder.estimateCycles(Bounds.ofPeriod(3)) < 1000 ? 3 : 1),
                    cycle -> {}));
    Goal goal =
        new Goal(3, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 2000, 1, Shard.WHOLE);
    system
        .as(Searchable.class)
        .filter(map -> map.as(FlowSystem.class).isEmpty())
        .ifPresent(map -> map.search(map.complete(goal), cycle -> {}));
    new Simulator(1, Reporter.SILENT)
        .measure(system, SimulateOptions.defaults().trajectories(10).steps(List.of(50L)));
  }

  private static String system(SplittableRandom random) {
    String head = "name = 'm'\nparameters = { a = 3.3 }\n";
    String formula = formula(random, 1 + random.nextInt(5));
    return switch (random.nextInt(5)) {
      case 0 -> head + "domain = [-1, 1]\nlift = '" + formula + "'\njumps_at_edge = true";
      case 1 -> head + "domain = [0, 1]\nformula = '" + mutate(formula, random) + "'";
      case 2 ->
          head
              + "variables = ['x', 'y']\nmap = ['"
              + formula
              + " + y/3', 'x']\n"
              + pick(
                  List.of(
                      "start = [0.3, 0.1]",
                      "box = [[-1, 1], [-1, 1]]",
                      "start = [0.3, 0.1]\nwrap = { x = 1 }"),
                  random);
      default -> head + "domain = [0, 1]\nformula = 'mod(a*x + " + formula + ", 1)'";
    };
  }

  private static String formula(SplittableRandom random, int depth) {
    return depth == 0 || random.nextInt(6) == 0
        ? pick(ATOMS, random)
        : pick(SHAPES, random).formatted(formula(random, depth - 1), formula(random, depth - 1));
  }

  private static String mutate(String text, SplittableRandom random) {
    int at = random.nextInt(text.length());
    return text.substring(0, at)
        + (random.nextBoolean() ? pick(SCRAPS, random) : "")
        + text.substring(Math.min(text.length(), at + random.nextInt(4)));
  }

  private static String pick(List<String> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
