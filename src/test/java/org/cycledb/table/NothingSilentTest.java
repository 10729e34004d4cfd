package org.cycledb.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is in a table is understood, named in a note, or the cause of a refusal. */
class NothingSilentTest {
  private static final Path AWKWARD = Path.of("src/test/resources/awkward");

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  /** The word, period and Λ of each cycle, in order of |Λ|. */
  private String cycles() {
    String query =
        "SELECT CONCAT_WS(':', symbols, period) AS name, ROUND(stability, 6) AS s FROM cycles ORDER"
            + " BY log_stability";
    return cli.csv("sql", query).rows().stream()
        .map(row -> (row.text("name") + " " + row.text("s")).strip())
        .collect(Collectors.joining(", "));
  }

  private void assertRead(Path file, String columns, String cycles, String note) {
    Cli.Result result = cli.csv("import --dataset t", file, "--columns", columns);
    result.rows();
    assertThat(cycles()).isEqualTo(cycles);
    assertThat(result.err()).contains(note);
    assertThat(cli.csv("check").rows()).noneMatch(row -> row.text("status").equals("damaged"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          tex-macro.tex | "" | 0:1 3.5, 1:1 -4.25, 01:2 -14.5, 001:3 -52.75, 011:3 63.25 | ""
          header-qualifier.tex | stability=3 | 0:1 1.5, 1:1 -2.25, 01:2 -3375 | no unit, factor or sign
          word-marks.tex | "" | 0_+:1 3.5, 1_-:1 -4.25, 0_+ 1_-:2 -14.5 | its subscript
          row-number.csv | "" | 3.5, -4.25, -14.5, -52.75, 63.25, -180.5, 221.25, -270.5 | number the rows
          unnamed-column.csv | "" | 3.5, -4.25, -14.5, -52.75, 63.25 | column 1, which starts '0 1 01 001'
          index-roundoff.csv | "" | 24.959936, 79.987498, 279.996429 | line 2; line 3; line 4
          mostly-stable.csv | "" | 4, 10 | line 2; line 3; line 4
          header-unseen.txt | "" | 1 3.5, 1 -4.25, 2 -14.5, 3 -52.75, 3 63.25 | ""
          tuple-multipliers.csv | "" | 0:1 3.5, 1:1 -4.25, 01:2 -14.5 | marginal
          wrong-table.json | stability_index=5 | 24.959936, 79.987498, 279.996429, 479.997917 | 'limits'
          single-orbit.mat | "" | 4.75 | 'x, z'
          side-array.mat | "" | 1 3.5, 1 -4.25, 2 -14.5, 3 -52.75, 3 63.25 | trajectory
          with_params.npz | "" | 1 -2.5, 1 3, 2 -7.25, 3 18.75, 3 -21.5 | 'params', which holds pickled
          big-endian-text.mat | "" | 0:1 3.5, 1:1 -4.25, 01:2 -14.5 | ""
          complex.h5 | "" | 1 7.25, 1 10, 2 53.5625, 3 352.5625, 3 463.25 | 'stability'
          keyorder.npy | period=1,stability=2 | 1 -2.5, 1 3, 2 -7.25, 3 18.75, 3 -21.5 | ""
          onerow.h5 | period=1,stability=2 | 2 7.25 | column 3
          """)
  void anAwkwardFileIsRead(String file, String columns, String cycles, String note) {
    assertRead(AWKWARD.resolve(file), columns, cycles, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          header-qualifier.tex | ('Λ×10^{-3}') has a factor
          fill.h5 | 'shift' cannot be read here: 'part of it was never written
          grown.h5 | convert it with: h5repack
          index-trace.csv | is Λ + 1/Λ, as the multipliers in column 4
          guess-wrong.dat | --columns stability=4,duration=1
          guess-word.txt | --columns symbols=1,stability=2
          letter-stability.txt | has no multipliers
          wrong-table.json | stability_index=5
          wrong-cause.npy | long doubles
          """)
  void anAwkwardFileIsRefusedForItsTrueCause(String file, String cause) {
    assertThat(cli.refused("import --dataset t", AWKWARD.resolve(file))).contains(cause);
  }

  private Path table(String text) {
    return cli.write("table", text.replace(" / ", text.contains("&") ? " \\\\\n" : "\n") + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '~',
      textBlock =
          """
          word & $\\Lambda$ / \\orbit{0} & -\\val{3.5} / 1 & 4\\footnote{new} / ¦ 0:1 -3.5, 1:1 4 ¦ \\val, first in line 2
          word & $\\Lambda$ / $0^21$ & 3 / $0^3 1$ & $4.25(3)\\times10^2$ / ¦ 001:3 3, 0001:4 425 ¦ error of a value
          \\def\\w#1#2{$\\overline{#2#1}$}word & $\\Lambda$ / \\w10 & 3 / $\\alpha b$ & 4 / ¦ 01:2 3, bα:2 4 ¦ ~~
          word & $\\Lambda$ / & (Lorenz) / $L_1R_2$ & 3 / ¦ L_1 R_2:2 3 ¦ 'Λ (Lorenz)'
          word,T (s),Lambda / (0'1),2,3 ¦ '10:3 3 ¦ a symbol of its own
          word,Lambda,Lambda^{-1} / 0,4,0.25 ¦ 0:1 4 ¦ ignored: 'Lambda^{-1}'
          word,Lambda* / 0,4 ¦ 0:1 4 ¦ 'Lambda*'
          N,word,Lambda / 1,A,3 / 2,B,4 / 3,AB,12 ¦ A:1 3, B:1 4, AB:2 12 ¦ number the rows
          n,T,Lambda / 1,5.88,2.4 / 2,11.76,3.5 / 3,17.52,5 ¦ 1 2.4, 2 3.5, 3 5 ¦ read as the period
          T Lambda / 1 3 # doubtful / 2.5 4 ¦ 3, 4 ¦ '# doubtful'
          T,multipliers / 1,3+4i ¦ 5 ¦ without its conjugate
          |word|Lambda| / |-|-| / |0<sub>1</sub>|3| ¦ 0_1:1 3 ¦ its subscript
          """)
  void whatIsNotUnderstoodIsNamed(String table, String cycles, String note) {
    assertRead(table(table + " "), "", cycles, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '~',
      textBlock =
          """
          T & $\\Lambda$ / 1 & $1.45\\e{1}$ / 2 & 3 / ¦ '1.45\\e{1}' has a macro
          T & $\\Lambda$ / 1 & 14\\quad 5 / 2 & 3 / ¦ '14 5'
          T & $\\Lambda$ / & $\\times 10^3$ / 1 & 1.5 / ¦ has a factor
          word & $\\Lambda$ / $0\\sep 1$ & 3 / ¦ has a macro
          \\def\\a{\\a\\a}T & $\\Lambda$ / 1 & \\a / 2 & 3 / ¦ has a macro
          |T|Lambda| / |-|-| / |1|14<br>5| / |2|3| ¦ '14 5'
          T,Lambda² / 1,9 ¦ has a factor, a power
          T (2π),Lambda / 1,9 ¦ 'T (2π)'
          T,Lambda (log) / 1,9 ¦ 'Lambda (log)'
          T,multipliers / 1,"(4.0, 0.25)" ¦ two multipliers or one complex
          T,stability_index,kind / 1,1.2,stable / 2,9,unstable ¦ line 2, column 3 ('kind'): 'stable' contradicts
          T,lambda / 1,1.31 / 2,1.28 / 3,1.4 / 4.5,1.35 ¦ exponent=2
          |T|lambda| | / |-|-|-| / |1|1.31| / |2|1.28| / |3|1.4| / |4.5|1.35| ¦ exponent=2
          1.5 12.5 / 2.5 19.5 / 1.9 14.5 ¦ stability=N
          word,T / 0,1.25 / 01,2.75 / 001,9.5 ¦ stability=N
          word,T,Lambda / 0,1.25, / 01,2.75, ¦ column 3 ('Lambda') is empty
          """)
  void whatCouldBeMisreadIsRefused(String table, String cause) {
    assertThat(cli.refused("import --dataset t", table(table + " "))).contains(cause);
  }

  /** A sign or a macro anywhere in a sound table changes what is stored or what is said. */
  @Test
  void noCharacterIsDroppedUnsaid() {
    List<String> cells = List.of("word", "$T$", "$\\Lambda$", "$01$", "$2.75$", "$-14.5$");
    List<String> strays =
        List.of(
            "\\zap{7}",
            "\\zap ",
            "^{2}",
            "_{2}",
            "*",
            "'",
            "\\dagger ",
            "\\%",
            "?",
            "\\cite{a}",
            "+",
            "\\times ");
    SplittableRandom random = new SplittableRandom(3);
    Function<List<String>, String> read =
        row -> {
          Path file =
              table(String.format("%s & %s & %s / %s & %s & %s / 1 & 1.5 & 4 / ", row.toArray()));
          Cli.Result result = cli.csv("import --dataset t", file);
          String stored = result.code() == 0 ? cli.csv("sql", "SELECT * FROM cycles").out() : "";
          cli.csv("drop --dataset t");
          return result.err() + stored;
        };
    String plain = read.apply(cells);
    assertThat(plain).contains("t,,01,2,2.75,,-14.5");
    for (int round = 0; round < 40; round++) {
      List<String> marred = new ArrayList<>(cells);
      int cell = random.nextInt(cells.size());
      String text = cells.get(cell);
      int at = cell < 3 ? text.length() - (cell == 0 ? 0 : 1) : random.nextInt(2, text.length());
      marred.set(
          cell,
          text.substring(0, at) + strays.get(random.nextInt(strays.size())) + text.substring(at));
      assertThat(read.apply(marred)).as(marred.toString()).isNotEqualTo(plain);
    }
  }
}
