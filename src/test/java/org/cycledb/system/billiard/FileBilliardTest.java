package org.cycledb.system.billiard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.system.Billiard;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileBilliardTest {
  private static final String FOUR = "disks = [[3, 3, 1], [-3, 3, 1], [-3, -3, 1], [3, -3, 1]]";
  private static final String UNEQUAL = "disks = [[0, 0, 1], [5.3, 0.4, 0.7], [2.1, 4.9, 1.4]]";
  private static final String SQUARE =
      "walls = [{from = [0, 0], to = [0, 2]}, {from = [0, 2], to = [2, 2]}, {from = [2, 2], to ="
          + " [2, 0]}, {from = [2, 0], to = [0, 0]}]";
  private static final String STADIUM =
      """
      alphabet = 'BRTL'
      walls = [
        { from = [-1, -1], to = [1, -1] },
        { from = [1, -1], to = [1, 1], through = [2, 0] },
        { from = [1, 1], to = [-1, 1] },
        { from = [-1, 1], to = [-1, -1], through = [-2, 0] },
      ]\
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void open() {
    cli = new Cli(folder);
  }

  private Path file(String keys) {
    return cli.write("b.toml", "name = 'b'\n" + keys.replace(';', '\n'));
  }

  private List<Cycle> stored() {
    List<Cycle> cycles = new ArrayList<>();
    CycleDatabase.at(cli.database()).forEachCycle(DatasetRef.named("b"), Bounds.NONE, cycles::add);
    return cycles;
  }

  @ParameterizedTest
  @CsvSource({"four-disk, 5, 11, 0.2890246789417", "unequal-disks, 8, 13, 0.4512166677380"})
  void disksHaveEveryCycleOfTheirTableAndTheirEscapeRate(
      String name, int listed, int longest, double escape) {
    Path file = file(name.startsWith("four") ? FOUR : UNEQUAL);
    cli.csv("harvest --max-period " + listed + " --system", file).rows();
    Map<String, Cycle> cycles =
        stored().stream()
            .collect(Collectors.toMap(cycle -> String.valueOf(cycle.symbols()), cycle -> cycle));
    assertThat(Reference.rows(name))
        .hasSameSizeAs(cycles.keySet())
        .allSatisfy(
            row -> {
              Cycle cycle = cycles.get(row.text("word"));
              assertThat(
                      new double[] {
                        cycle.duration() / row.number("length"),
                        cycle.stability() / row.number("multiplier"),
                        cycle.point()[0],
                        cycle.point()[1]
                      })
                  .containsExactly(
                      new double[] {1, 1, row.number("x"), row.number("y")}, within(1e-10));
            });
    Cli.Row row = cli.csv("estimate --harvest --max-period " + longest + " --system", file).row();
    assertThat(row.number("escape_rate"))
        .isCloseTo(escape, within(row.number("escape_rate_error") + 1e-11));
    assertThat(row.number("escape_rate_error")).isLessThan(1e-9);
    assertThat(row.text("caveat")).doesNotContain("disagrees");
    assertThat(cli.csv("check").rows())
        .extracting(each -> each.text("status"))
        .isSubsetOf("ok", "skipped");
  }

  @Test
  void aStabilityBoundLosesNoCycleOfRandomDisksAndASearchAgrees() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 8; trial++) {
      String disks =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      List.of(
                              2.2 * Math.cos(2.1 * i) + random.nextDouble(0.3),
                              2.2 * Math.sin(2.1 * i),
                              random.nextDouble(0.4, 1.1))
                          .toString())
              .collect(Collectors.joining(", ", "disks = [", "]"));
      CycleFinder finder =
          Systems.of(file(disks).toString(), Map.of()).as(CycleFinder.class).orElseThrow();
      Map<String, Double> all = new HashMap<>(Reference.found(finder, Bounds.ofPeriod(12)));
      all.values().removeIf(log -> log > Math.log(1e6));
      Reference.assertSameCycles(Reference.found(finder, Bounds.ofStability(1e6)), all, 0);
    }
    cli.csv("search --max-period 5 --steps 1e6 --system", file(FOUR)).rows();
    assertThat(cli.csv("harvest --max-period 5 --system", file(FOUR)).row().cells())
        .containsEntry("cycles", "80")
        .containsEntry("added", "0");
  }

  @Test
  void theStadiumHasItsIsolatedCyclesItsFamilyAndItsExponent() {
    Path file = file(STADIUM);
    assertThat(cli.csv("search --max-period 6 --steps 6e5 --system", file).err())
        .contains("marginal cycle of period 2, 'BT'", "family");
    List<Cycle> cycles = stored();
    List<Cli.Row> classes =
        Reference.rows("stadium").stream().filter(row -> !row.text("word").contains("J")).toList();
    assertThat(cycles)
        .hasSize((int) classes.stream().mapToDouble(row -> row.number("copies")).sum());
    assertThat(classes)
        .allSatisfy(
            row ->
                assertThat(cycles)
                    .filteredOn(
                        cycle ->
                            Math.abs(cycle.duration() - row.number("length")) < 1e-9
                                && Math.abs(cycle.stability() / row.number("multiplier") - 1)
                                    < 1e-8)
                    .hasSize((int) row.number("copies")));
    Cli.Row direct = cli.csv("simulate --trajectories 256 --system", file).row();
    assertThat(direct.number("lyapunov"))
        .isCloseTo(0.42980, within(4 * direct.number("lyapunov_error")));
    assertThat(direct.number("mean_free_time"))
        .isCloseTo(
            Math.PI * (4 + Math.PI) / (4 + 2 * Math.PI),
            within(4 * direct.number("mean_free_time_error")));
    assertThat(
            cli.csv("plot map --cycle LR --system", file, "--output", folder.resolve("s.svg"))
                .code())
        .isZero();
    // Each bounce adds 2, and each cap focuses once.
    assertThat(
            Systems.of(file.toString(), Map.of())
                .as(Billiard.class)
                .orElseThrow()
                .maslov(
                    cycles.stream().filter(cycle -> cycle.period() == 2).findAny().orElseThrow()))
        .isEqualTo(6);
  }

  @Test
  void aDiskInAClockwiseSquareHasTheClosedFormOfItsShortestCycle() {
    Path file = file("disks = [[1, 1, 0.6]];" + SQUARE);
    Cli.Row row = cli.csv("refine --point 1.6,1.01,0.01 --period 2 --system", file).row();
    // Between a disk of radius r and a flat wall at the gap g, Λ + 1/Λ = 2 + 4g/r.
    assertThat(row.number("stability") + 1 / row.number("stability"))
        .isCloseTo(2 + 4 * 0.4 / 0.6, within(1e-12));
    assertThat(row.text("symbols")).isEqualTo("AD");
    Cli.Row direct = cli.csv("simulate --trajectories 128 --system", file).row();
    assertThat(direct.number("mean_free_time"))
        .isCloseTo(
            Math.PI * (4 - 0.36 * Math.PI) / (8 + 1.2 * Math.PI),
            within(4 * direct.number("mean_free_time_error")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          disks = [[0, 0, 1], [1.9, 0, 1]] | A and B, which overlap
          disks = [[0, 0, 1]] | from 2 to 62
          disks = [[0, 0, 1], [5, 0, -1]] | must be positive
          disks = [[0, 0], [5, 0]] | x, y and the radius
          walls = [{from = [0, 0], to = [1, 0]}, {from = [1, 0], to = [1, 1]}] | open chain: wall 2 ends at (1, 1)
          walls = [{from = [0, 0], to = [2, 0], through = [1, 0]}, {from = [2, 0], to = [0, 0]}] | in line
          walls = [{from = [0, 0], to = [2, 2]}, {from = [2, 2], to = [2, 0]}, {from = [2, 0], to = [0, 1]}, {from = [0, 1], to = [0, 0]}] | which cross
          disks = [[0.2, 1, 0.5]];SQUARE | overlaps the wall B
          disks = [[-5, -5, 0.5]];SQUARE | outside the walls
          disks = [[0, 0, 1], [3, 0.5, 1], [6, 0, 1]] | cannot be harvested
          """)
  void aFaultyFileIsRefusedWithItsCause(String keys, String cause) {
    assertThat(cli.refused("harvest --max-period 3 --system", file(keys.replace("SQUARE", SQUARE))))
        .contains(cause);
  }
}
