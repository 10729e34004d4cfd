package org.cycledb.harvest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.store.Store;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search claims what it reached, and its advice names the true cause. */
class HonestSearchTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private static Path file(String name) {
    return Path.of("src/test/resources/searches", name + ".toml");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "henon --max-stability 1e6",
        "driven-gas --param field=2.4 --max-stability 1e6",
        "lorenz --max-period 24",
        "three-hills --max-period 20"
      })
  void oneWhoseTimeRunsOutClaimsNoMoreAndTheNextGoesFurther(String search) {
    double before = 0;
    // A busy machine may need more than one run to find anything.
    for (int run = 0, gains = 0; gains < 2; run++) {
      assertThat(run).isLessThan(12);
      Cli.Result result =
          cli.csv("search --system " + search + " --time-limit " + (0.2 + run / 4.0));
      if (result.code() == 0) {
        assertThat(result.err()).contains("the time ran out");
        gains += result.row().number("cycles") > before ? 1 : 0;
        before = result.row().number("cycles");
      }
    }
    CycleDatabase database = CycleDatabase.at(cli.database());
    try (Store store = Stores.read(cli.database())) {
      assertThat(store.metadata(database.datasets().get(0)).searches())
          .isNotEmpty()
          .allMatch(each -> each.maxPeriod() < 20 || each.maxStability() < 1e5);
    }
    assertThat(cli.csv("check").rows())
        .extracting(row -> row.text("status"))
        .isSubsetOf("ok", "skipped");
  }

  @Test
  void aShareOfCompletenessHoldsAgainstASearchByWords() {
    Matcher share =
        Pattern.compile("about ([\\d.]+)% complete")
            .matcher(cli.csv("search --system rossler --max-stability 300").err());
    assertThat(share.find()).isTrue();
    double found = CycleDatabase.at(cli.database()).datasets().get(0).cycles();
    cli.csv("search --system rossler --max-period 16").rows();
    double all =
        cli.csv("sql", "SELECT COUNT(*) n FROM cycles WHERE ABS(stability) <= 300")
            .row()
            .number("n");
    assertThat(Double.parseDouble(share.group(1))).isBetween(90.0, 100 * found / all);
  }

  @Test
  @Tag("long")
  void aSampleThatIsTooSmallGivesNoShareAndEveryImageIsStored() {
    assertThat(cli.csv("search --max-duration 4 --system", file("lorenz-96")).err())
        .contains("too few to tell")
        .doesNotContain("% complete");
    assertThat(cli.csv("datasets").row().text("caveat")).contains("incomplete");
    // A cycle has as many images as its own symmetry leaves of the ring's eight turns.
    assertThat(cli.csv("sql", "SELECT COUNT(*) n FROM cycles GROUP BY ROUND(duration, 7)").rows())
        .allMatch(row -> 8 % row.number("n") == 0);
  }

  @Test
  void cyclesThatNoTrajectoryShadowsComeFromEquilibria() {
    cli.csv("search --max-period 1 --system", file("hilltop-saddle")).rows();
    Cli.Row hilltop = cli.csv("show --dataset hilltop").row();
    assertThat(
            new double[] {
              hilltop.number("x"), hilltop.number("v"), hilltop.number("stability") / 1000
            })
        .containsExactly(new double[] {-0.049553, 0.004963, 0.291361}, within(1e-6));
    assertThat(cli.csv("datasets").row().text("caveat")).contains("stable-cycle");
    cli.csv("search --max-duration 7 --system", file("neck-orbit")).rows();
    Cli.Row neck = cli.csv("show --dataset neck").rows().get(0);
    assertThat(neck.number("duration")).isCloseTo(2 * Math.PI, within(1e-11));
    assertThat(neck.number("log_stability")).isCloseTo(2 * Math.PI * Math.sqrt(2), within(1e-9));
  }

  @Test
  void aBoundIsBlamedOnlyWhereRaisingItHelps() {
    assertThat(cli.refused("estimate --harvest --max-period 8 --system", file("sink-advice")))
        .contains("stable cycle of period 2", "-0.6019864, -0.6019864")
        .doesNotContain("raise", "no database");
    assertThat(cli.refused("search --system lorenz --max-duration 1")).contains("raise that bound");
    assertThat(cli.refused("search --system henon --max-stability 1.5 --steps 1e4"))
        .contains("raise that bound");
    assertThat(cli.refused("simulate --system", file("variable-order")))
        .contains("two positions and then their momenta");
  }

  @Test
  void aMapOfAnIntervalIsSearchedWhereNoHarvestCanBeProven() {
    Cli.Row row =
        cli.csv("estimate --harvest --system logistic --param a=3.8 --max-stability 100").row();
    assertThat(row.number("lyapunov")).isCloseTo(0.43233, within(row.number("lyapunov_error")));
    String count = "SELECT COUNT(*) n FROM cycles WHERE period <= 12 AND ABS(stability) <= 100";
    double searched = cli.csv("sql", count).row().number("n");
    cli.csv("harvest --system logistic --param a=3.8 --max-period 12").rows();
    assertThat(cli.csv("sql", count).row().number("n")).isEqualTo(searched);
  }

  @Test
  void aPoleMayStandInAFormulaTwice() {
    Cli.Row row = cli.csv("estimate --harvest --max-stability 1e5 --system", file("luroth")).row();
    assertThat(row.number("lyapunov")).isCloseTo(2.04627745, within(row.number("lyapunov_error")));
  }

  @Test
  void aCycleThatSkirtsAnEquilibriumIsContinued() {
    cli.csv("refine --system lorenz --point=-10.529885503337596,-12.646530072859099,27 --period 11")
        .rows();
    cli.csv("search --system lorenz --param r=21 --max-period 11 --from lorenz(r=28)").rows();
    assertThat(cli.csv("show --system lorenz --param r=21 A^9BB").rows().get(0).number("duration"))
        .isCloseTo(9.8854072413359, within(1e-9));
  }

  @Test
  void aDatasetIsDrawnAlikeHoweverItIsNamed() throws IOException {
    cli.csv("search --system rucklidge --max-stability 10").rows();
    for (String figure : List.of("map --rank 1", "return-map")) {
      cli.csv("plot " + figure + " --system rucklidge --output", folder.resolve("a.png")).rows();
      cli.csv("plot " + figure + " --dataset rucklidge --output", folder.resolve("b.png")).rows();
      assertThat(Files.mismatch(folder.resolve("a.png"), folder.resolve("b.png"))).isEqualTo(-1);
    }
  }

  @Test
  void everySearchOfTheLastReleaseResumesWithNothingNew() throws IOException {
    Stores.unpack("/release-cc08653/cycles.mv.db.gz", cli.database());
    for (String search :
        List.of(
            "henon --max-period 8 --steps 1e5",
            "standard --max-period 3 --steps 1e5",
            "ikeda --max-period 5 --steps 1e5",
            "lorenz --max-period 5",
            "rucklidge --max-stability 60",
            "duffing --max-period 2",
            "helium --max-period 4",
            "three-hills --max-period 4",
            "driven-gas(field=1.2) --max-stability 100")) {
      assertThat(cli.csv("search --dataset " + search).row().number("added")).as(search).isZero();
    }
  }
}
