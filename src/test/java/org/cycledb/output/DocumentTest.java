package org.cycledb.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.cycledb.cli.Cli;
import org.cycledb.table.Format;
import org.cycledb.testing.Programs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results as LaTeX and Markdown. */
class DocumentTest {
  private static final String HOSTILE = "[a] \\input{x} 50% & $b_1^2$ #~ <i>|--λ *c* `d`";
  private static final String CYCLES =
      "SELECT symbols, period, duration, translation, stability FROM cycles WHERE dataset %s ORDER"
          + " BY symbols";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1814406838, 3.4e-5, 0.18144(3)",
    "-0.9056, 0.00124, -0.9056(12)",
    "0.99996, 9.7e-5, 1.0000(1)",
    "12.34, 2.5, 12.3(25)",
    "1234, 50, 1.23(5)e3",
    "1.234e-9, 4e-11, 1.23(4)e-9",
    "0, 3e-4, 0.0000(3)",
    "1e-15, 4e-13, 0(4)e-13",
    "0.5, 1e-30, 0.50000000000000000(1)"
  })
  void aValueIsQuotedToItsError(double value, double error, String quoted) {
    assertThat(new Rounded(value, error, true).concise()).isEqualTo(quoted);
  }

  private static String sample(Format format) {
    StringWriter out = new StringWriter();
    ResultSink printer = format.printer(out);
    printer.describe(
        List.of(
            Column.named("the_name"),
            Column.named("symbols"),
            Column.named("d"),
            Column.of("d_error", Column.Kind.ERROR)));
    printer.row(List.of(HOSTILE, "0".repeat(12) + "+-", 0.1814406838, 3.4e-5));
    printer.row(Arrays.asList("x", "A_1 #", -2.5e-9, null));
    printer.finish();
    return out.toString();
  }

  @Test
  void textStaysText() {
    assertThat(sample(Format.LATEX))
        .startsWith(
"""
\\begin{tabular}{llr}
\\toprule
the\\_name & symbols & d \\\\
\\midrule
{}[a] \\textbackslash{}input\\{x\\} 50\\% \\& \\$b\\_1\
""")
        .contains(" & $\\overline{0^{12}{+}{-}}$ & 0.18144(3) \\\\\n")
        .endsWith("$-2.5\\times10^{-9}$ \\\\\n\\bottomrule\n\\end{tabular}\n");
    assertThat(sample(Format.MARKDOWN))
        .startsWith(
"""
| the_name | symbols | d |
| :-- | :-- | --: |
| \\[a\\] \\\\input{x} 50% \\& \\$b_1^2\\$ #\\~ \\<i\\>\\|--λ \\*c\\* \\`d\\` |\
""")
        .contains("| 0^{12}+- | 0.181441 ± 0.000034 |");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "harvest --alpha 1 --max-stability 400",
        "harvest --system three-disk --max-period 5",
        "harvest --system lorentz-gas --max-stability 60",
        "word,Lambda/α,3/αb,-4e30/b#%&,5/*b*,6/$~<|,7",
        "word,Lambda/10,3/10 2,4/0_+ 1_-,5"
      })
  void aTableOfCyclesImportsBack(String source) {
    (source.startsWith("harvest")
            ? cli.csv(source)
            : cli.csv("import --dataset t", cli.write("t", source.replace('/', '\n'))))
        .rows();
    String original = cli.csv("sql", CYCLES.formatted("IS NOT NULL")).out();
    assertThat(original.lines()).hasSizeGreaterThan(3);
    for (String format : List.of("latex", "markdown")) {
      String table =
          cli.run("sql --format " + format, "SELECT * FROM cycles WHERE dataset <> 'latex'").out();
      cli.csv("import --dataset " + format, cli.write("table", table)).rows();
      assertThat(cli.csv("sql", CYCLES.formatted("= '" + format + "'")).out())
          .as(table)
          .isEqualTo(original);
    }
  }

  @Tag("long")
  @Test
  void texCompilesItAndPrintsTheTextAsItIs() throws Exception {
    Programs.assume("kpsewhich", "booktabs.sty");
    Programs.assume("pdftotext", "-v");
    StringBuilder document =
        new StringBuilder(
                "\\documentclass{article}\\usepackage{booktabs}\\pdfpagewidth=200cm\\begin{document}\n")
            .append(sample(Format.LATEX));
    for (String command :
        List.of(
            "estimate --harvest --alpha 0.5 --max-stability 1e4",
            "expand --alpha 0.5 --max-stability 30 --terms",
            "harvest --system three-disk --max-period 6",
            "resonances --system three-disk --max-period 6 --real -1:0 --imag 0:3",
            "show --system three-disk 001",
            "query least-unstable alpha=0.5",
            "datasets",
            "check")) {
      Cli.Result result = cli.run(command + " --format latex");
      assertThat(result.code()).as(result.err()).isZero();
      document.append("\n").append(result.out());
    }
    cli.write("sample.tex", document + "\\end{document}\n");
    Programs.run(folder, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "sample.tex");
    assertThat(Programs.run(folder, "pdftotext", "-layout", "sample.pdf", "-"))
        .contains("\\input{x} 50% &", "<i>|--λ", "0.18144(3)", "intermittent(alpha=0.5)");
  }
}
