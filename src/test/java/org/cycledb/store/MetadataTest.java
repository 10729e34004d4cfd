package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.Shard;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetadataTest {
  @TempDir Path folder;

  @Test
  void aDoubledCycleIsRememberedHoweverTheHarvestWasSplit() {
    Cli cli = new Cli(folder);
    // At a = 3.845 the period-3 window has doubled, and its word has not changed yet.
    cli.csv("harvest --system logistic --param a=3.845 --max-period 4").rows();
    // The critical point's orbit finds it, though it is longer than the bound.
    assertThat(Stores.metadata(cli.database(), "logistic(a=3.845)").excluded()).hasSize(1);
    cli.csv("harvest --system logistic --param a=3.845 --max-period 6").rows();
    Excluded cycle = Stores.metadata(cli.database(), "logistic(a=3.845)").excluded().get(0);
    assertThat(cycle.stable()).isTrue();
    assertThat(cycle.period()).isEqualTo(6);
  }

  @Test
  void aSearchRemembersHowFarItWent() {
    Cli cli = new Cli(folder);
    for (String size : List.of("6 --steps 1e4", "4 --steps 1e5", "7 --steps 1e4")) {
      cli.csv("search --system henon --max-period " + size).rows();
    }
    byte[] before = cli.bytes();
    cli.csv("search --system henon --max-period 4 --steps 1e4").rows();
    assertThat(cli.bytes()).isEqualTo(before);
    assertThat(Stores.metadata(cli.database(), "henon(a=1.4,b=0.3)").searches())
        .extracting(search -> search.maxPeriod() + " in " + search.steps())
        .containsExactly("4 in 100000", "7 in 10000");
  }

  @Test
  void metadataSurvivesTheStoreAndAnExportButNotAnEdit() throws IOException {
    Cli cli = new Cli(folder);
    Metadata metadata =
        new Metadata(
            List.of(
                Excluded.of(true, "a b|c", 2, new double[] {-1, 0.1}, new double[] {1e-300}),
                Excluded.of(false, "", 3, new double[0], new double[] {1, 2})),
            List.of(
                new Metadata.Searched(5, Double.POSITIVE_INFINITY, 70, true),
                new Metadata.Searched(Bounds.ANY_PERIOD, 2.5, 0, false)),
            List.of(
                new Metadata.Share(new Shard(2, 7), Bounds.ofStability(1e5)),
                new Metadata.Share(new Shard(3, 7), Bounds.ofPeriod(4))));
    try (Store store = Stores.write(DatabaseFile.at(cli.database()))) {
      DatasetWriter writer = store.writer(Identity.of("mine", ""), Layout.PLAIN);
      writer.add(Cycle.builder().period(1).stability(3).build());
      writer.commit(Coverage.NONE, metadata);
    }
    Path export = folder.resolve("export.csv");
    cli.csv("export --dataset mine --output", export).rows();
    cli.csv("import --dataset copy", export).rows();
    assertThat(Stores.metadata(cli.database(), "copy")).isEqualTo(metadata);
    Files.writeString(export, Files.readString(export).replace("shard: 2", "shard: 1"));
    assertThat(cli.refused("import --dataset other", export)).contains("faulty heading");
  }
}
