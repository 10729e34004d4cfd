package org.cycledb.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.system.CycleFinder;

/** The reference tables among the test resources. */
public final class Reference {
  private Reference() {}

  public static List<Cli.Row> rows(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference/" + name + ".csv")) {
      return new Cli.Result(
              0, new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^#.*\n", ""), "")
          .rows();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * All that a finder gives within the bounds: ln|Λ| by symbols. Fails if it gives a cycle twice.
   */
  public static Map<String, Double> found(CycleFinder finder, Bounds bounds) {
    Map<String, Double> cycles = new ConcurrentHashMap<>();
    finder.find(
        bounds,
        cycle -> {
          if (bounds.admits(cycle.period(), cycle.logStability())) {
            assertThat(cycles.put(String.valueOf(cycle.symbols()), cycle.logStability()))
                .as("%s twice", cycle)
                .isNull();
          }
        });
    return cycles;
  }

  public static void assertSameCycles(
      Map<String, Double> actual, Map<String, Double> expected, double relative) {
    assertThat(expected).isNotEmpty();
    assertThat(new TreeSet<>(actual.keySet())).isEqualTo(new TreeSet<>(expected.keySet()));
    expected.forEach(
        (word, log) ->
            assertThat(actual.get(word)).as(word).isCloseTo(log, within(relative * log)));
  }
}
