package org.cycledb.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  @TempDir Path folder;

  private CycleDatabase database(String name) {
    return CycleDatabase.at(folder.resolve(name));
  }

  private Path export(String from, DatasetRef dataset, Bounds bounds, String where) {
    Path file = folder.resolve(UUID.randomUUID() + ".csv");
    database(from).export(dataset, bounds, where, file);
    return file;
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.9, 2})
  void readsBackBitForBit(double alpha) {
    CycleFinder map = Systems.intermittent(alpha);
    database("a").harvestAll(List.of(map), List.of(Bounds.ofStability(1e4), Bounds.ofPeriod(7)));
    Path file = export("a", map, Bounds.NONE, null);
    assertThat(database("b").importFile(file, null, ImportOptions.defaults()).dataset())
        .isEqualTo(database("a").dataset(map));
    assertThat(export("b", map, Bounds.NONE, null)).hasSameBinaryContentAs(file);
  }

  @Test
  void selectionsClaimOnlyWhatTheyHoldAndMerge() {
    CycleFinder map = Systems.intermittent(0.5);
    database("a").harvest(map, Bounds.ofStability(1e4));
    database("b").harvest(map, Bounds.ofPeriod(7));
    CycleDatabase merged = database("merged");
    assertThat(
            merged
                .importFile(
                    export("a", map, Bounds.NONE, "translation > 0"),
                    null,
                    ImportOptions.defaults())
                .dataset()
                .coverage())
        .isEqualTo(Coverage.NONE);
    merged.importFile(export("a", map, new Bounds(1e9, 9), null), null, ImportOptions.defaults());
    assertThat(
            merged
                .importFile(export("b", map, Bounds.NONE, null), null, ImportOptions.defaults())
                .dataset()
                .coverage()
                .bounds())
        .containsExactly(new Bounds(1e4, 9), Bounds.ofPeriod(7));
    merged.harvest(map, Bounds.ofStability(1e4));
    assertThat(merged.dataset(map).cycles())
        .isEqualTo(database("a").harvest(map, Bounds.ofPeriod(7)).dataset().cycles());
    assertThat(merged.expand(map, Bounds.ofStability(1e4)).diffusion())
        .isEqualTo(database("a").expand(map, Bounds.ofStability(1e4)).diffusion());
  }

  @Test
  void aChangedOrTruncatedExportIsRefused() throws IOException {
    CycleFinder map = Systems.intermittent(0.5);
    database("a").harvest(map, Bounds.ofStability(100));
    String text = Files.readString(export("a", map, Bounds.NONE, null));
    Cli cli = new Cli(folder);
    Map<String, String> faults =
        Map.of(
            text.substring(0, text.indexOf("# end")),
            "truncated",
            text.substring(0, text.length() / 2),
            "truncated",
            text.replaceFirst("(?m)^0\\+,.*\n", ""),
            "changed",
            text.replace("complete: 100", "complete: 900"),
            "changed",
            text.replace("export 1", "export 2"),
            "Upgrade",
            text + text,
            "joined");
    faults.forEach(
        (faulty, message) ->
            assertThat(cli.refused("import", cli.write("faulty.csv", faulty))).contains(message));
    assertThat(
            cli.refused("import --dataset intermittent(alpha=0.6)", cli.write("sound.csv", text)))
        .contains("belongs to other cycles");
  }
}
