package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.cycledb.CycleDatabase;
import org.cycledb.SearchOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Reporter;
import org.cycledb.expansion.Caveat;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchDriverTest {
  private static final DynamicalSystem STANDARD = Systems.of("standard", Map.of());
  private static final SearchOptions LONG = SearchOptions.defaults().maxPeriod(6).steps(1_500_000);

  @TempDir Path folder;

  @Test
  @Tag("long")
  void aMapsSearchThatIsKilledKeepsItsCyclesAndAddsTheRest() throws Exception {
    Cli cli = new Cli(folder);
    CycleDatabase database = CycleDatabase.at(cli.database());
    Process search =
        cli.process(List.of(), "search --system standard --max-period 6 --steps 1.5e6").start();
    Cli.await(() -> Files.exists(cli.database()) && !database.datasets().isEmpty());
    search.destroyForcibly().waitFor();

    long kept = database.dataset(STANDARD).cycles();
    assertThat(database.caveats(STANDARD)).contains(Caveat.INCOMPLETE);
    assertThat(cli.csv("expand --system standard --max-period 2").err())
        .contains("part of a search, which has not ended");
    assertThat(database.search(STANDARD, LONG).stored().dataset().cycles()).isGreaterThan(kept);
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT 1 FROM cycle_details GROUP BY period, ROUND(point[1], 8),"
                        + " ROUND(point[2], 8) HAVING COUNT(*) > 1")
                .rows())
        .isEmpty();
    assertThat(database.caveats(STANDARD)).doesNotContain(Caveat.INCOMPLETE);
  }

  @Test
  void cyclesThatAnotherSearchSavesMeanwhileAreNotStoredTwice() {
    DynamicalSystem henon = Systems.of("henon", Map.of());
    SearchOptions options = SearchOptions.defaults().steps(100_000);
    CycleDatabase database = CycleDatabase.at(folder.resolve("cycles"));
    AtomicBoolean first = new AtomicBoolean(true);
    Reporter interrupting =
        note -> {
          if (first.getAndSet(false)) {
            database.search(henon, options.maxPeriod(6).seed(2));
          }
        };
    // The attractor has 5 cycles to period 6, and 16 to period 8.
    Harvest stored =
        database.withReporter(interrupting).search(henon, options.maxPeriod(8)).stored();
    assertThat(List.of(stored.added(), stored.dataset().cycles())).containsExactly(11L, 16L);
  }
}
