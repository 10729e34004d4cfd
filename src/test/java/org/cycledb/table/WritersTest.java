package org.cycledb.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Programs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the readers to files that the real libraries write. */
@Tag("long")
class WritersTest {
  private static final String PYTHON = System.getProperty("python", "python3");
  private static final int COUNT = Integer.getInteger("tables", 1200);

  @TempDir Path folder;

  @Test
  void eachFileGivesItsCyclesOrItsTrueCause() throws Exception {
    Programs.assume(PYTHON, "-c", "import h5py, numpy, openpyxl, pandas, scipy, tables");
    Path script = Path.of("src/test/python/write_tables.py").toAbsolutePath();
    Programs.run(
        folder, PYTHON, script.toString(), ".", System.getProperty("seed", "1"), "" + COUNT);
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(file -> !file.toString().endsWith(".truth")).sorted().toList();
    }
    assertThat(files).hasSize(COUNT);
    Cli cli = new Cli(folder);
    List<String> faults = new ArrayList<>();
    int refused = 0;
    for (Path file : files) {
      String name = file.getFileName().toString();
      List<String> truth = Files.readAllLines(folder.resolve(name.replaceFirst("\\..*", ".truth")));
      Cli.Result result = cli.csv(("import --dataset " + name + " " + truth.get(0)).strip(), file);
      if (result.code() != 0) {
        refused++;
        if (result.code() != 2
            || truth.get(1).isEmpty()
            || !Pattern.compile(truth.get(1)).matcher(result.err()).find()) {
          faults.add(name + ": " + result.err());
        }
      } else if (!stored(cli, name)
          .equals(truth.stream().skip(2).map(WritersTest::cycle).toList())) {
        faults.add(name + " is misread: " + result.err());
      }
    }
    assertThat(faults).isEmpty();
    assertThat(refused).isLessThan(COUNT / 10);
  }

  private static List<String> stored(Cli cli, String name) {
    String query =
        "SELECT symbols, NULLIF(duration, 0), stability, translation FROM cycles WHERE dataset = '"
            + name
            + "' ORDER BY stability";
    return cli.csv("sql", query).out().lines().skip(1).map(WritersTest::cycle).toList();
  }

  /** A list of multipliers gives Λ only to rounding. */
  private static String cycle(String row) {
    String[] cells = row.replace("\"", "").split(",", -1);
    return cells[0]
        + Stream.of(cells)
            .skip(1)
            .map(cell -> cell.isEmpty() ? "" : " " + (float) Double.parseDouble(cell))
            .toList();
  }
}
