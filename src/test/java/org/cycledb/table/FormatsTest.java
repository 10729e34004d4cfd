package org.cycledb.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cycledb.cli.Cli;
import org.cycledb.support.Text;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table in every form. NumPy and SciPy wrote the binary files in the resources. */
class FormatsTest {
  private static final Path BINARY = Path.of("src/test/resources/formats");
  private static final String CLEAN =
      """
      word,T,Lambda
      0,1.5,2.5
      1,2.25,-5.0
      01,3.7,-12.0
      001,5.2,-31.0
      011,5.95,61.0
      """;
  private static final String PAPER =
      """
      \\documentclass{article}
      % \\begin{tabular}{ll} a draft & 1 \\\\
      \\begin{document} Some 5\\% of orbits \\& more.
      \\begin{tabular}{ll} $a$ & 4.5 \\\\ $b$ & 0.3 \\end{tabular}
      \\begin{table}[t]\\caption{Orbits, with $T$ \\& $\\Lambda$.}
      \\begin{tabular}{@{}l|r@{.}lr@{}}
      \\toprule
       & \\multicolumn{3}{c}{Properties} \\\\ \\cmidrule(lr){2-4}
      \\textbf{Itinerary} & \\multicolumn{2}{c}{$T_p$} & $\\Lambda_{p}$ \\\\[2pt]
      \\midrule
      $\\overline{0}$ & 1&5 & $0.25\\times10^{1}$ \\\\
      \\cycle{1} & 2&25 & $-5.0$\\footnote{a \\\\ b} \\\\ % checked
      \\multicolumn{4}{c}{longer ones} \\\\
      $\\overline{\\mathtt{10}}$ & 3&7 & $-1.2 \\cdot 10^1$ \\\\
      $0^{2}1$ & 5&2 &
         \\num{-3.1e1} \\\\
      {\\tt 011} & 5&95 & \\phantom{-}6\\,1.0
      \\\\ \\bottomrule
      \\end{tabular}\\end{table}\\end{document}
      """;

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private static String rows(String form, String between) {
    return CLEAN
        .lines()
        .skip(1)
        .map(line -> form.formatted((Object[]) line.split(",", -1)))
        .collect(Collectors.joining(between));
  }

  private static String words(UnaryOperator<String> spelling) {
    return Pattern.compile("(?m)^[01]+")
        .matcher(CLEAN)
        .replaceAll(word -> Matcher.quoteReplacement(spelling.apply(word.group())));
  }

  private static String parted(String word, String separator) {
    return String.join(separator, word.split("", 0));
  }

  static Stream<String> texts() {
    return Stream.of(
        PAPER,
        "word & $T$ & $\\Lambda$ \\\\ \\hline\n" + rows("%s & %s & %s \\\\", "\n"),
        "\\begin{longtable}{*{6}{c}} word & T & $\\Lambda$ & word & T & $\\Lambda$ \\\\ \\endhead 0"
            + " & 1.5 & 2.5 & 001 & 5.2 & -31 \\\\ 1 & 2.25 & -5 & 011 & 5.95 & 61 \\\\ 01 & 3.7 &"
            + " -12 & & & \\end{longtable}",
        "# Results\n\nSee below.\n\n| word | *T* | $\\Lambda$ |\n|:--|--:|--:|\n"
            + rows("| `%s` | %s | **%s** |", "\n")
            + "\n\nThe end.",
        "| word | T | Lambda | |\n|-|-|-|-|\n" + rows("| %s | %s | %s |", "\n"),
        "word | T | Lambda\n-----+---+---\n" + rows("%s | %s | %s", "\n"),
        "[" + rows("{\"word\": \"%s\", \"T\": %s, \"Lambda\": %s}", ",\n") + "]",
        rows("{\"word\": \"%s\", \"T\": %s, \"Lambda\": %s}", "\n"),
        "{\"a\": 4.5, \"cycles\": [[\"word\", \"T\", \"Lambda\"], "
            + rows("[\"%s\", %s, %s]", ",")
            + "]}",
        "{\"word\": [[0], [1], [0, 1], [0, 0, 1], [0, 1, 1]], \"T\": ["
            + rows("%2$s", ",")
            + "], \"Lambda\": ["
            + rows("%3$s", ",")
            + "]}",
        "{\"word\": {"
            + rows("\"%1$s\": \"%1$s\"", ",")
            + "}, \"T\": {"
            + rows("\"%s\": %s", ",")
            + "}, \"Lambda\": {"
            + rows("\"%1$s\": %3$s", ",")
            + "}}",
        "(* saved *)\ncycles = {{\"word\", T, \"\\[CapitalLambda]\"},\n"
            + rows("{\"%s\", %s`20., %s*^0}", ",\n")
            + "};",
        "{" + rows("<|\"word\" -> \"%s\", \"T\" -> %s, \"Lambda\" -> %s|>", ", ") + "}",
        CLEAN.replace(',', '\t').replace("-12.0", "-1.2*^1").replace("61.0", "6.1×10¹"),
        CLEAN.replaceFirst("\n", ",\n").replace(",", ", "),
        CLEAN.replace(',', ' ').replaceFirst("\n", "\n=============\n"),
        "symbol sequence  flow time  Floquet multiplier\n" + rows("%s %s %s", "\n"),
        "\"word\" \"T\" \"Lambda\"\n"
            + IntStream.rangeClosed(1, 5)
                .mapToObj(
                    row ->
                        "\""
                            + row
                            + "\" "
                            + CLEAN.lines().toList().get(row).replace(',', ' ')
                            + "\n")
                .collect(Collectors.joining()),
        words(word -> "\"[" + parted(word, ", ") + "]\""),
        words(word -> "(" + parted(word, ", ") + (word.length() == 1 ? ",)" : ")")),
        words(word -> "\"{" + parted(word, ", ") + "}\""),
        words(word -> "[" + parted(word, "_") + "]").replace(',', ' ').replace('_', ' '),
        words(word -> parted(word, "-")),
        words(word -> "$\\overline{" + word + "}$"));
  }

  private void assertClean(Path file) {
    cli.csv("import --dataset t", file).rows();
    assertThat(
            cli.csv(
                    "sql",
                    "SELECT symbols, duration, stability FROM cycles ORDER BY period, symbols")
                .out()
                .lines()
                .skip(1))
        .containsExactlyElementsOf(CLEAN.replace(".0", "").lines().skip(1).toList());
  }

  @ParameterizedTest
  @MethodSource("texts")
  void everyTextGivesTheCleanDataset(String text) {
    assertClean(cli.write("table", text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"records.npy", "columns.npz", "columns.mat", "records.mat", "letters.mat"})
  void everyBinaryFileGivesTheCleanDataset(String name) {
    assertClean(BINARY.resolve(name));
  }

  @Test
  void hdf5GivesTheCleanDataset() {
    Path file = folder.resolve("table.h5");
    try (WritableHdfFile out = HdfFile.write(file)) {
      out.putDataset("word", new String[] {"0", "1", "01", "001", "011"});
      out.putDataset("T", new double[] {1.5, 2.25, 3.7, 5.2, 5.95});
      out.putDataset("Lambda", new float[] {2.5f, -5, -12, -31, 61});
    }
    assertClean(file);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A,1.5,(2+1.5j),(2-1.5j)/B,2.25,-5.0,0.2/AB,3.7,-12.0,0.1/AAB,5.2,-31.0,0.03/ABB,5.95,61.0,0.01 | symbols=1,duration=2,multipliers=3-4 | --max-period 3 | 0.346224911
          '    T  Floquet multiplier/1  1.5  2.5/2  2.25  -5.0/3  3.7  -12.0/4  5.2  -31.0/5  5.95  61.0' | '' | --max-stability 70 | 0.2888730374
          '# T multiplier1/(1.5e+00+0.0e+00j) (2.5e+00+0.0e+00j)/(2.25+0j) (-5+0j)/(3.7+0j) (-12+0j)/(5.2+0j) (-31+0j)/(5.95+0j) (61+0j)' | '' | --max-stability 70 | 0.2888730374
          jacobi,period,stability/3.1,2.9,2.6/3.1,4.1,10.025 | stability_index=3 | --max-stability 70 | 0.433873207
          T,Lambda/1.5,2.5/1.9,0.4/2.25,-5.0 | '' | --max-stability 70 | 0.6108604879
          """)
  void anAwkwardTableGivesItsEscapeRate(String table, String columns, String bound, double rate) {
    Cli.Result result =
        cli.csv(
            "import --dataset t",
            cli.write("table", table.replace('/', '\n')),
            "--columns",
            columns);
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(cli.csv("expand --dataset t " + bound).row().number("escape_rate"))
        .isCloseTo(rate, within(1e-9));
  }

  @Test
  void aTableWithNoHeaderGetsAMappingToPaste() {
    Path matrix = BINARY.resolve("matrix.npy");
    String error = cli.refused("import --dataset t", matrix);
    assertThat(error)
        .contains("2: '1.5 2.25 3.7'")
        .endsWith("--columns stability=3,period=1,duration=2\n");
    cli.csv("import --dataset t " + error.substring(error.lastIndexOf("--columns")).strip(), matrix)
        .rows();
    assertThat(cli.csv("expand --dataset t --max-period 3").row().number("escape_rate"))
        .isCloseTo(0.2888730374, within(1e-9));
  }

  @Test
  void whatIsNotReadIsAccountedFor() {
    assertThat(cli.csv("import --dataset a", cli.write("paper.tex", PAPER)).err())
        .contains("line 13, 'longer ones'", "tables are not read: 1, at line 4");
    assertThat(
            cli.csv("import --dataset b", cli.write("t", "Run 7\n" + CLEAN + "#0001,6,70\n")).err())
        .contains("line 1, 'Run 7'; line 8, '#0001,6,70'");
    assertThat(
            cli.csv(
                    "import --dataset c",
                    cli.write("t", "T,shift,Lambda\n12.5,7,3\n17.25,1.5,-4\n25,4,9"))
                .err())
        .contains("line 4 looks like 2 repeats of line 2");
    assertThat(cli.refused("import --dataset d", cli.write("t", "jacobi,stability\n3,2.5")))
        .contains("stability_index=2");
    Path two = cli.write("two.md", "|word|Lambda|\n|-|-|\n|0|3|\n\n|word|Lambda|\n|-|-|\n|1|4|\n");
    assertThat(cli.refused("import --dataset e", two)).contains("2, at line 5", "--table 1");
    assertThat(cli.csv("import --dataset e --table 1,2", two).row().number("added")).isEqualTo(2);
  }

  @Test
  void anExportWithoutItsFirstLineKeepsEveryRow() throws IOException {
    cli.csv("import --dataset a", cli.write("t", "Lambda,word\n3,#\n4,%\n5,!\n13,#%\n7,a")).rows();
    Path export = folder.resolve("export.csv");
    cli.csv("export --dataset a --output", export).rows();
    assertThat(
            cli.csv(
                    "import --dataset b",
                    cli.write("t", Files.readString(export).replaceFirst(".*\n", "")))
                .row()
                .number("added"))
        .isEqualTo(5);
  }

  @Test
  void reciprocalsGiveABilliardsDeterminant() {
    cli.csv("harvest --system three-disk --max-period 4").rows();
    Path table =
        cli.write("t", cli.csv("sql", "SELECT symbols, duration, stability FROM cycles").out());
    cli.csv("import --dataset both --reciprocal", table).rows();
    cli.csv("import --dataset one", table).rows();
    String expand = "expand --max-period 4 --function determinant --dataset ";
    assertThat(cli.csv(expand + "both").row().number("escape_rate"))
        .isCloseTo(0.410338407411042, within(1e-13));
    assertThat(cli.csv(expand + "one").err()).contains("1-D map", "--reciprocal");
  }

  @Test
  void otherFormatsAreNamed() {
    assertThat(cli.refused("import --dataset t", cli.write("t.db", "SQLite format 3\0")))
        .contains("an SQLite database", "sqlite3 -header -csv");
    assertThat(cli.refused("import --dataset t", BINARY.resolve("pickled.npy")))
        .contains("never loaded");
  }

  @Test
  void theLimitsHoldInASmallHeap() throws IOException, InterruptedException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("bomb.npz")))) {
      zip.putNextEntry(new ZipEntry("T.npy"));
      zip.write(new byte[40 << 20]);
    }
    cli.write("wide.json", "[" + "{\"T\":1},".repeat(2_000_000));
    for (String name : List.of("bomb.npz", "wide.json")) {
      Cli.Result result =
          Cli.finish(cli.process(List.of("-Xmx256m"), "import --dataset t " + name).start());
      assertThat(result.err()).contains("beyond the limit of").hasLineCount(1);
    }
    for (String deep :
        List.of("[".repeat(9999), "{".repeat(9999), "\\begin{tabular}{l}" + "{".repeat(9999))) {
      assertThat(cli.refused("import --dataset t", cli.write("deep", deep)))
          .contains("limit of 32");
    }
  }

  private void fuzz(long seed, int rounds) throws IOException {
    List<byte[]> seeds = new ArrayList<>(texts().map(text -> text.getBytes(UTF_8)).toList());
    try (Stream<Path> files = Files.list(BINARY)) {
      for (Path file : files.sorted().toList()) {
        seeds.add(Files.readAllBytes(file));
      }
    }
    SplittableRandom random = new SplittableRandom(seed);
    for (int round = 0; round < rounds; round++) {
      byte[] bytes = seeds.get(round % seeds.size()).clone();
      for (int change = random.nextInt(4); change >= 0; change--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextInt(4) > 0 ? bytes[random.nextInt(bytes.length)] : (byte) random.nextInt();
      }
      bytes = random.nextInt(5) > 0 ? bytes : Arrays.copyOf(bytes, random.nextInt(bytes.length));
      Cli.Result result = cli.run("import --dry-run", Files.write(folder.resolve("fuzzed"), bytes));
      assertThat(result.code())
          .as("%s%s", result.err(), Text.printable(new String(bytes, UTF_8)))
          .isIn(0, 2);
    }
  }

  @Test
  void aDamagedFileIsReadOrRefused() throws IOException {
    fuzz(1, 300);
  }

  @Tag("long")
  @Test
  void manyDamagedFilesAreReadOrRefused() throws IOException {
    fuzz(2, 20_000);
  }
}
