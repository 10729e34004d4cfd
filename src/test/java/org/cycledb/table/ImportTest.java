package org.cycledb.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
  private static final String CLEAN =
      "symbols,T,Lambda,shift\n0,1.5,3.25,-1\n1,1.0,-4.5,1\n01,2.75,-12.5,0\n001,4.0,-1250.0,-1\n";
  private static final String CONTENTS =
      "SELECT symbols, period, duration, translation, stability FROM cycles ORDER BY period,"
          + " symbols";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private Cli.Result load(String text, Object... options) {
    return cli.csv("import " + cli.write("table.txt", text) + " --dataset t", options);
  }

  private String refuse(String text, Object... options) {
    return cli.refused("import " + cli.write("table.txt", text) + " --dataset t", options);
  }

  static Stream<byte[]> forms() {
    String greek = CLEAN.replace("Lambda", "Λ").replace("shift", "ñ");
    Stream<String> texts =
        Stream.of(
            CLEAN.replace(',', ';').replace('.', ','),
            CLEAN.replace(',', '\t'),
            CLEAN.replace(',', '\t').replace('.', ','),
            CLEAN.replace(",", "    ").replace("\n", "\n  "),
            CLEAN.replace(",", ", "),
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace('\n', '\r'),
            CLEAN.strip(),
            CLEAN.toUpperCase(Locale.ROOT),
            CLEAN.replace("-", "−"),
            CLEAN.replace("\n", ",,\n") + ",,,,,\n",
            "Cycles of run 7, by period\n\n# it's \"raw\n"
                + CLEAN.replace("\n01", "\n\n% more\n01"),
            "Table 1: the period\n" + CLEAN.replace(',', ' '),
            "# " + CLEAN.replace(',', ' '),
            CLEAN
                .replace("-1250.0", "-1.25D+03")
                .replace("1.0,", "1.,")
                .replace("3.25", "32.5e-001"),
            CLEAN.replace(",T,", ",period,").replace("symbols", "itinerary"),
            CLEAN.replaceAll("[^,\n]+", "\"$0\""),
            CLEAN.replace("\n01,", "\n1 0,").replace("\n001,", "\n0 1 0,"),
            "\uFEFF" + greek,
            greek);
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(
            greek.getBytes(StandardCharsets.UTF_16),
            ("\uFEFF" + greek).getBytes(StandardCharsets.UTF_16LE),
            ("# Rössler at 20 °C\n" + CLEAN).getBytes(Charset.forName("windows-1252"))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormOfATableGivesTheSameCycles(byte[] bytes) throws IOException {
    cli.csv("import --dataset t", Files.write(folder.resolve("table"), bytes)).rows();
    assertThat(cli.csv("sql", CONTENTS).out().lines().skip(1))
        .containsExactly(
            "0,1,1.5,-1,3.25", "1,1,1,1,-4.5", "01,2,2.75,0,-12.5", "001,3,4,-1,-1250");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T,Lambda\n2,20",
        "T,ln|Λ|\n2,2.995732273553991",
        "T,floquet_exponent\n2,1.4978661367769954",
        "T;multipliers\n2;[20, 1.0001, 0.05]",
        "T,multipliers\n2,2+4i 2-4i 1",
        "T,re_lambda1,im_lambda1,re_lambda2,im_lambda2\n2,2,4,2,-4",
        "T,Lambda_1,Lambda_2,Lambda_3\n2,5,4,0.99997",
        "T,multipliers\n2,\"(2,4) (2,-4)\"",
        "Lambda\n20"
      })
  void everyWayOfGivingTheStabilityAgrees(String table) {
    load(table).rows();
    assertThat(cli.csv("sql", CONTENTS).row().number("stability")).isCloseTo(20, within(1e-13));
    assertThat(cli.csv("expand --dataset t --max-stability 100").row().number("zeta"))
        .isCloseTo(0.95, within(1e-15));
  }

  /**
   * Branch i of a linear repeller has |slope| Λᵢ, a step (aᵢ, bᵢ), and so the probability 1/Λᵢ over
   * their sum.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {"--max-period 4", "--max-stability 200", "--max-period 9 --function determinant"})
  void aLinearMapGivesItsClosedForms(String options) {
    StringBuilder table = new StringBuilder("word,Lambda,shift_x,shift_y,ones\n");
    for (int length = 1; length <= 9; length++) {
      for (int bits = 0; bits < 1 << length; bits++) {
        int ones = Integer.bitCount(bits);
        table
            .append(Integer.toBinaryString(bits | 1 << length).substring(1))
            .append(',')
            .append(Math.pow(3, length - ones) * Math.pow(-4, ones))
            .append(',')
            .append(2 * ones - length)
            .append(',')
            .append(3 * ones)
            .append(',')
            .append(ones)
            .append('\n');
      }
    }
    Cli.Result imported =
        load(
            table.toString(),
            "--observable",
            "ones",
            "--complete-period",
            9,
            "--complete-stability",
            1e4);
    assertThat(imported.row().number("added")).isEqualTo(2 + 1 + 2 + 3 + 6 + 9 + 18 + 30 + 56);
    assertThat(imported.err())
        .contains(
            "line 4, '00', is a repeat of '0'",
            "line 6, '10', is a rotation or duplicate of line 5");
    Cli.Result result = cli.csv("expand --dataset t --dimension --average ones " + options);
    Cli.Row row = result.row();
    double p = 3.0 / 7;
    double variance = p * (1 - p);
    Map<String, Double> expected =
        Map.of(
            "escape_rate",
            -Math.log(7.0 / 12),
            "lyapunov",
            p * Math.log(4) + (1 - p) * Math.log(3),
            "drift",
            2 * p - 1,
            "diffusion",
            2 * variance,
            "drift_2",
            3 * p,
            "diffusion_2",
            4.5 * variance,
            "diffusion_1_2",
            3 * variance,
            "mean_ones",
            p,
            "diffusion_ones",
            variance / 2);
    expected.forEach(
        (column, value) ->
            assertThat(row.number(column)).as(column).isCloseTo(value, within(1e-12)));
    assertThat(Math.pow(3, -row.number("dimension")) + Math.pow(4, -row.number("dimension")))
        .isCloseTo(1, within(1e-13));
    assertThat(result.err()).doesNotContain("completeness");
    assertThat(cli.refused("expand --dataset t --max-period 10")).contains("complete only for");
  }

  @Test
  void saysWhenThereIsNoLeadingZero() {
    // To length 2 the zeta function is 1 − 3z/2 + 3z²/4, whose zeros are complex.
    load("period,Lambda\n1,2\n1,2\n1,2\n").rows();
    Cli.Result result = cli.csv("expand --dataset t --max-period 2");
    assertThat(result.row().text("escape_rate")).isEmpty();
    assertThat(result.err()).contains("no leading zero", "completeness of t is unknown");
  }

  @Test
  void rowsWithoutSymbolsAreKeptWithAWarningAndImportedOnce() {
    String table = "T,Lambda\n1.5,3\n1.5,3\n3.0,9\n2.2,7\n";
    Cli.Result first = load(table);
    assertThat(first.row().number("added")).isEqualTo(4);
    assertThat(first.err())
        .contains(
            "line 3 looks like a duplicate of line 2", "line 4 looks like 2 repeats of line 2")
        .doesNotContain("line 5");
    byte[] before = cli.bytes();
    assertThat(load(table).row().number("added")).isZero();
    assertThat(cli.bytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          word,Lambda/0,abc/1,4/01,5 | table.txt, line 2, column 2 ('Lambda'): 'abc'
          word,Lambda/0,3/1, | line 3, column 2
          word,Lambda/0,3/1,NaN | 'NaN'
          word,Lambda/0,3/1,1e999 | '1e999'
          word,Lambda/0,0.3/1,0.5 | line 3, column 2 ('Lambda'): '0.5' gives a cycle that is not unstable
          word,Lambda/01,3/10,3.1 | line 3: '10' is the same cycle as line 2
          word,Lambda/00,10/0,3 | stabilities disagree
          word,Lambda,shift/01,3,1/10,3,-1 | translations or observables disagree
          word,n,Lambda/0,1,3/1,2,4 | leading zeros
          word,Lambda/0,3/1,4,5/01,7 | line 3: the row '1,4,5' has 3 cells
          word,Lambda/0,3/"1,4/01,7 | line 3: a quoted cell
          n,period,Lambda/1,2,3 | column 1 ('n') and column 2 ('period')
          n,Lambda,exponent/1,3,3 | column 3 ('exponent')
          T;Lambda/1,5;3/2;1.234 | one decimal mark
          T Lambda/1 1,234 | --decimal-comma
          word,Lambda/0,3/1,4/Total,7 | summary row
          Lambda,T/3,1/#NUM!,2/4,1 | line 3, column 1
          word,size/0,3 | no column for the stability
          1 2/3 4 | it has no header
          dataset,Lambda/a,3/b,4 | mixes the datasets
          word,Lambda | empty
          / | empty
          """)
  void aFaultyTableIsRefusedWholeWithItsPlace(String table, String message) {
    assertThat(refuse(table.replace('/', '\n'))).contains(message);
  }

  @Test
  void limitsAndBinaryFilesAreNamed() {
    load(CLEAN).rows();
    assertThat(refuse("\u0000\u0001\u0002abc")).contains("binary");
    assertThat(refuse("1".repeat(1_000_001))).contains("limit of 1000000 characters");
    assertThat(refuse("2,".repeat(10_001))).contains("limit of 10000 columns");
    assertThat(refuse(CLEAN.replace("3.25", "3.5"))).contains("one that is stored");
    assertThat(refuse("T,Lambda,shift\n1,3,0")).contains("count twice");
    assertThat(refuse(CLEAN, "--columns", "stabilty=3")).contains("Did you mean 'stability'");
  }

  @Test
  void aDryRunShowsTheColumnsAndStoresNothing() {
    assertThat(
            load(CLEAN, "--dry-run", "--columns", "symbols=1,ignore=T,log_stability=4,ignore=3")
                .err())
        .contains("not unstable");
    assertThat(load(CLEAN, "--dry-run", "--columns", "ignore=T").rows())
        .extracting(row -> row.text("read_as"))
        .containsExactly("symbols", "ignored", "stability", "translation");
    assertThat(cli.database()).doesNotExist();
  }

  @Test
  void hostileTextStaysText() {
    String name = "x'); DROP TABLE cycle; -- <b>\n# kind: \\n";
    cli.csv(
            "import",
            cli.write("t.csv", "word,Lambda,cmd()|x\n\"#,\"\"=1\",3,1\n"),
            "--dataset",
            name,
            "--observable",
            "cmd()|x")
        .rows();
    Path export = folder.resolve("export.csv");
    cli.csv("export --output", export, "--dataset", name).rows();
    cli.csv("drop --dataset", name).rows();
    assertThat(cli.csv("import", export).row().text("dataset")).isEqualTo(name);
    assertThat(cli.csv("query least-unstable", "dataset=" + name).row().text("symbols"))
        .isEqualTo("\"=1#,");
    assertThat(
            cli.run("expand --format spreadsheet --max-period 5 --average cmd()|x --dataset", name)
                .out())
        .contains("mean_cmd()|x");
  }

  private static Path shared(String name) {
    Path table = Path.of("..", "shared", "tables", name);
    assumeTrue(Files.exists(table), "the table is not beside the checkout");
    return table;
  }

  /** Viswanath's cycles of the Lorenz flow, against a computation in 30 digits. */
  @ParameterizedTest
  @CsvSource({"determinant,0.0114264203475,0.916202742364", "zeta,0.0162710726592,0.917056136766"})
  void lorenzImportsAsItIs(String function, double escape, double lyapunov) {
    cli.csv("import --dataset lorenz", shared("lorenz.csv")).rows();
    Cli.Row row = cli.csv("expand --dataset lorenz --max-period 9 --function " + function).row();
    assertThat(row.number("escape_rate")).isCloseTo(escape, within(1e-11));
    assertThat(row.number("lyapunov")).isCloseTo(lyapunov, within(1e-11));
  }

  /** Davidchack's orbits of the Kuramoto–Sivashinsky equation. */
  @Test
  void kuramotoSivashinskyImportsByColumnOptions() {
    assertThat(
            cli.refused(
                "import --dataset ks --columns duration=1,multipliers=32-43",
                shared("ks22ppo.dat")))
        .contains("complex_multipliers");
    assertThat(
            cli.csv(
                    "import --dataset ks --columns duration=1,complex_multipliers=32-43",
                    shared("ks22ppo.dat"))
                .row()
                .number("cycles"))
        .isEqualTo(200);
    assertThat(
            cli.csv("sql", "SELECT stability FROM cycles WHERE duration < 11")
                .row()
                .number("stability"))
        .isCloseTo(1.974007, within(1e-6));
    // Below the square of the least |Λ| there is one term: 1 − exp(−sT)/|Λ|.
    assertThat(cli.csv("expand --dataset ks --max-stability 2").row().number("escape_rate"))
        .isCloseTo(Math.log(1.974007) / 10.2533673, within(1e-7));
    assertThat(cli.refused("expand --dataset ks --max-stability 100 --dimension"))
        .contains("one expanding direction");
    assertThat(cli.refused("expand --dataset ks --max-period 3")).contains("no period");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252,shift,ñ",
    "windows-1253,Lambda,Λ",
    "windows-1252,001,ééè",
    "utf-16le,x,x"
  })
  void anEncodingWithNoMarkMustBeNamed(String encoding, String plain, String written)
      throws IOException {
    Path file =
        Files.write(
            folder.resolve("table"),
            "word,Lambda,shift\n001,-36,-1\n"
                .replace(plain, written)
                .getBytes(Charset.forName(encoding)));
    assertThat(cli.refused("import --dataset t", file)).contains("--encoding");
    cli.csv("import --dataset t --encoding", encoding, file).rows();
    assertThat(cli.csv("sql", "SELECT period, stability, translation FROM cycles").out())
        .endsWith("\n3,-36,-1\n");
  }
}
