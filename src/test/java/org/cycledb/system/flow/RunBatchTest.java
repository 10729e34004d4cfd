package org.cycledb.system.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunBatchTest {
  /** Every kind of operation on series is in these formulas. */
  @Test
  void lanesGiveWhatSingleTrajectoriesDo(@TempDir Path folder) {
    Flow flow =
        (Flow)
            Systems.of(
                new Cli(folder)
                    .write(
                        "mixed.toml",
                        """
                        name = "mixed"
                        variables = ["x", "y", "z"]
                        flow = ["sin(y) - 0.2*x", "z/(2 + x^2) - 0.2*y + cos(x*y)", "exp(-x^2)*y - 0.1*z^3 + x"]
                        start = [1, 0, 0]
                        """)
                    .toString(),
                Map.of());
    SplittableRandom random = new SplittableRandom(3);
    List<double[]> starts =
        Stream.generate(() -> random.doubles(3, -2, 2).toArray()).limit(150).toList();
    double[] durations = random.doubles(150, 0, 3).toArray();
    List<Run> runs = starts.stream().map(flow.full()::from).toList();
    assertThat(RunBatch.advance(flow.full(), Precision.ROUNDING, runs, durations))
        .containsOnly(true);
    Equations rungeKutta = new Equations(flow, List.of(), 2, false);
    for (int i = 0; i < runs.size(); i++) {
      Run alone = rungeKutta.from(starts.get(i));
      assertThat(alone.advance(durations[i])).isTrue();
      assertThat(runs.get(i).state).containsExactly(alone.state, within(1e-9));
    }
  }
}
