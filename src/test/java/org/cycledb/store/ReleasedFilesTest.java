package org.cycledb.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Metadata;
import org.cycledb.store.file.Engine;
import org.cycledb.testing.Stores;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files written by a release must open, whole, in every later one. Never make them again. */
class ReleasedFilesTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void unpack() throws IOException {
    cli = new Cli(folder);
    Stores.unpack("/release-1.0.0/cycles.mv.db.gz", cli.database());
  }

  @Test
  void theDatabaseIsWholeAndGrows() {
    assertThat(cli.csv("datasets").rows())
        .extracting(row -> row.text("dataset") + " " + row.text("cycles"))
        .containsExactly(
            "intermittent(alpha=2) 1130",
            "logistic(a=4.5) 23",
            "three-disk(separation=6) 8",
            "henon(a=1.4,b=0.3) 5",
            "repeller 5");
    assertThat(cli.csv("check").rows()).hasSize(26);
    assertThat(cli.csv("expand --alpha 2 --max-stability 1e4").row().number("diffusion"))
        .isCloseTo(0.05145470162922, within(1e-12));
    assertThat(
            cli.csv("expand --system three-disk --max-period 4 --function determinant")
                .row()
                .number("escape_rate"))
        .isCloseTo(0.410338407411042, within(1e-13));
    assertThat(
            cli.csv("expand --dataset repeller --max-period 3 --average ones")
                .row()
                .number("mean_ones"))
        .isCloseTo(3.0 / 7, within(1e-13));
    assertThat(cli.csv("harvest --alpha 2 --max-stability 1e5").row().number("added"))
        .isEqualTo(9281 - 1130);
    assertThat(cli.csv("harvest --system logistic --max-period 7").row().number("added"))
        .isEqualTo(18);
    assertThat(cli.csv("search --system henon --max-period 7 --steps 1e5").row().number("added"))
        .isEqualTo(4);
  }

  @Test
  void noReleasedMigrationWasEdited() {
    Flyway flyway =
        Flyway.configure()
            .dataSource("jdbc:h2:" + folder.resolve("cycles"), "sa", "")
            .locations("classpath:org/cycledb/migrations")
            .ignoreMigrationPatterns("*:pending")
            .load();
    assertThat(flyway.validateWithResult().validationSuccessful).isTrue();
  }

  @Test
  void theExportStillImports() throws Exception {
    Path export = Path.of(getClass().getResource("/release-1.0.0/logistic.csv").toURI());
    assertThat(cli.csv("import", export).row().number("added")).isZero();
    assertThat(cli.csv("import --dataset copy", export).row().number("added")).isEqualTo(23);
    String expand = "expand --max-period 6 --average square --dataset ";
    assertThat(cli.csv(expand + "copy").row().text("diffusion_square"))
        .isEqualTo(cli.csv(expand + "logistic(a=4.5)").row().text("diffusion_square"));
  }

  @Test
  void soDoTheFilesOfSchemaTwo() throws Exception {
    Files.delete(cli.database());
    Stores.unpack("/schema-2/cycles.mv.db.gz", cli.database());
    assertThat(cli.csv("datasets").rows())
        .extracting(row -> row.text("cycles"))
        .containsExactly("9", "5");
    assertThat(cli.csv("check").rows()).hasSize(11);
    assertThat(Stores.metadata(cli.database(), "henon(a=1.4,b=0.3)").searches())
        .containsExactly(new Metadata.Searched(6, Double.POSITIVE_INFINITY, 100_000, false));
    Path export = Path.of(getClass().getResource("/schema-2/window.csv").toURI());
    assertThat(cli.csv("import --dataset copy", export).row().number("added")).isEqualTo(9);
    assertThat(Stores.metadata(cli.database(), "copy"))
        .isEqualTo(Stores.metadata(cli.database(), "logistic(a=3.83)"))
        .isNotEqualTo(Metadata.NONE);
  }

  @Test
  void soDoTheFilesOfSchemaThree() throws Exception {
    Files.delete(cli.database());
    Stores.unpack("/schema-3/cycles.mv.db.gz", cli.database());
    noReleasedMigrationWasEdited();
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("status"))
        .contains("ok")
        .isSubsetOf("ok", "skipped");
    assertThat(cli.csv("sql", "SELECT action FROM history ORDER BY started").rows())
        .extracting(row -> row.text("action"))
        .containsExactly("harvest", "observe", "search");
    assertThat(
            cli.csv("sql", "SELECT mean FROM cycle_observables WHERE symbols = '+'")
                .row()
                .number("mean"))
        .isCloseTo(0.25, within(1e-15));
    assertThat(Stores.metadata(cli.database(), "rucklidge").searches())
        .singleElement()
        .extracting(Metadata.Searched::maxStability)
        .isEqualTo(30.0);
    Path export = Path.of(getClass().getResource("/schema-3/rucklidge.csv").toURI());
    assertThat(cli.csv("import", export).row().number("added")).isZero();
  }

  @Test
  void soDoTheFilesOfTheSecondRelease() throws Exception {
    Files.delete(cli.database());
    Stores.unpack("/release-f5ae505/cycles.mv.db.gz", cli.database());
    assertThat(cli.csv("datasets").rows())
        .extracting(row -> row.text("cycles") + row.text("caveat") + row.text("missing_shards"))
        .containsExactly("155marginal-cycle", "9stable-cycle", "12", "29", "62", "122", "5");
    assertThat(cli.csv("check").rows()).hasSize(38);
    assertThat(
            cli.csv("expand --system lorenz --max-period 5 --average height")
                .row()
                .number("mean_height"))
        .isCloseTo(23.32925392911246, within(1e-12));
    assertThat(
            cli.csv("expand --system lorentz-gas-reduced --max-stability 300")
                .row()
                .number("diffusion"))
        .isCloseTo(0.24926241363994453, within(1e-13));

    for (String name : List.of("lorenz.csv", "shard.csv")) {
      Path export = Path.of(getClass().getResource("/release-f5ae505/" + name).toURI());
      assertThat(cli.csv("import", export).row().number("added")).isZero();
      assertThat(cli.csv("merge --db", folder.resolve("other"), export).row().number("added"))
          .isEqualTo(12);
    }
    // The two letters make 23 prime words to length 6, and the other shard has the rest.
    assertThat(
            cli.csv("harvest --system three-disk --max-period 6 --shard 2/2")
                .row()
                .number("cycles"))
        .isEqualTo(23);
    assertThat(cli.csv("datasets --system three-disk").row().number("complete_period"))
        .isEqualTo(6);
    assertThat(cli.csv("search --system lorenz --max-period 6").row().number("added")).isEqualTo(9);
  }

  @Test
  void theThirdReleasesFileIsReadInPlace() throws Exception {
    Files.delete(cli.database());
    Stores.unpack("/release-cc08653/cycles.mv.db.gz", cli.database());
    noReleasedMigrationWasEdited();
    // Whatever the schema is by now, a copy would make each command slower.
    try (Store store = Stores.read(cli.database())) {
      assertThat(store.call(Engine::file).path()).isEqualTo(cli.database());
    }
    assertThat(cli.csv("datasets").rows())
        .extracting(row -> row.text("cycles"))
        .containsExactly(
            "155", "7", "12", "27", "16", "121", "11", "12", "14", "33", "7", "8", "29", "5");
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("status"))
        .contains("ok")
        .isSubsetOf("ok", "skipped");
    assertThat(cli.csv("sql", "SELECT COUNT(*) n FROM history").row().number("n")).isEqualTo(15);
    for (String name : List.of("rucklidge.csv", "intermittent.csv")) {
      Path export = Path.of(getClass().getResource("/release-cc08653/" + name).toURI());
      assertThat(cli.csv("import", export).row().number("added")).isZero();
      assertThat(cli.csv("merge --db", folder.resolve("other"), export).row().number("added"))
          .isEqualTo(name.startsWith("r") ? 14 : 24);
    }
  }
}
