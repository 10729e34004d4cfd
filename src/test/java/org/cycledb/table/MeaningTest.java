package org.cycledb.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.support.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files in which something beside a number changes what it means, or only seems to stand in its
 * way.
 */
class MeaningTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private static Path file(String name) {
    return Path.of("src/test/resources/meaning", name);
  }

  private List<String> imported(Path file, String columns) {
    cli.csv("import --dataset t", file).rows();
    return cli.csv("sql", "SELECT " + columns + " FROM cycle_details ORDER BY log_stability")
        .out()
        .lines()
        .skip(1)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          unevaluated.xlsx; line 2, column 3 ('shift') is the formula
          masked.nc; line 4, column 4 ('Lambda') is marked as missing
          categorical.h5; ('word') holds pandas's codes for a category
          appended.csv.gz; data after a valid .gz
          ditto-rows.tex; line 4, column 3 ('T') is blank
          guess-label.txt; --columns stability=1,duration=2
          """)
  void aRefusalNamesTheTrueCause(String name, String cause) {
    assertThat(cli.refused("import --dataset t", file(name)))
        .contains(cause)
        .doesNotContain("damaged", "period=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"packed.nc", "named-type.h5", "date-elsewhere.xlsx", "greek-words.h5"})
  void aSoundFileGivesItsTable(String name) {
    assertThat(
            imported(
                file(name), "TRANSLATE(symbols, 'αβ', '01'), stability, translation, duration"))
        .containsExactly(
            "0,3,-1,1.5", "1,-4,1,2.5", "01,-12,0,4", "001,-36,-1,5.5", "011,48,1,6.5");
  }

  @Test
  void aSortedFrameKeepsItsHeader() {
    assertThat(imported(file("printed-frame.txt"), "symbols, stability"))
        .containsExactly("0,3", "1,-4", "01,-12", "001,-36", "011,48");
  }

  @Test
  void aVectorIsATranslationWithComponents() {
    assertThat(imported(file("vector-shift.csv"), "symbols, translation, more_translations[1]"))
        .containsExactly("a,1,0", "b,0,1", "ab,1,1");
    assertThat(
            cli.refused("import --dataset u", cli.write("u", "Lambda;shift\n3;[1 0]\n4;[1 0 2]")))
        .contains("line 3", "2 components");
  }

  @Test
  void aConjugatePairCountsTwice() {
    assertThat(
            imported(file("plus-minus.tex"), "ROUND(stability, 9), CARDINALITY(log_multipliers)"))
        .containsExactly("12.5,2", "25,3", "625,3");
  }

  @Test
  void aFloatGivesItsShortestDecimalOnEveryJava() {
    // Java 17 prints these as 2.0E23's neighbour and with a digit too many.
    assertThat(Numbers.format(Double.parseDouble("2e23"))).isEqualTo("2e23");
    assertThat(Numbers.widen(Float.parseFloat("228287328"))).isEqualTo(2.2828733e8);
    assertThat(Numbers.respelled("a=1.9999999999999998e23,b=0.1")).isEqualTo("a=2e23,b=0.1");
  }

  @Test
  void anImportedObservableCannotBeRemoved() {
    cli.csv("import --dataset t --observable ones examples/repeller.csv").rows();
    assertThat(cli.refused("observe --dataset t --remove ones"))
        .contains("could not be worked out again");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+x", "-x", "@x"})
  void noNewNameLooksLikeAFormula(String name) {
    Path table = cli.write("t.csv", "Lambda," + name + "\n3,1\n");
    Path system =
        cli.write("m.toml", "name = '" + name + "'\ndomain = [0, 1]\nformula = '5*x*(1 - x)'");
    assertThat(cli.refused("import --dataset=" + name, table)).contains("spreadsheet");
    assertThat(cli.refused("import --dataset t --observable=" + name, table))
        .contains("spreadsheet");
    assertThat(cli.refused("harvest --max-period 2 --system", system)).contains("spreadsheet");
    cli.csv("harvest --system logistic --max-period 2").rows();
    assertThat(cli.refused("observe --system logistic --", name.replace("=", "-") + "=x"))
        .contains("spreadsheet");
  }
}
