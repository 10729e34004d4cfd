package org.cycledb.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.TextFile;
import org.cycledb.table.format.Sheets;
import org.cycledb.table.format.Unpacked;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Shape;
import org.cycledb.table.sheet.Sheet;
import org.hipparchus.util.MathArrays;

/**
 * The means of some columns of a user's trajectory, in each of some equal stretches. It is read row
 * by row, and only those sums are kept.
 *
 * @param columns the names that it has of those that were wanted
 * @param time its length: by its column of times or, with none, in rows
 */
public record TimeSeries(List<String> columns, double[][] means, double time) {
  /** It keeps from this many stretches to twice as many. */
  private static final int STRETCHES = 32;

  private static final int FEWEST_ROWS = 4 * STRETCHES;
  private static final Pattern TIME = Pattern.compile("(?i)t|time");

  /** Reads any file that {@code import} does, with a row for each moment. */
  public static TimeSeries read(Path path, List<String> wanted, Reporter reporter) {
    try (Unpacked unpacked = new Unpacked(path)) {
      String file = unpacked.open(null, reporter).name();
      Sheet sheet = Sheets.binary(unpacked.path(), file, List.of()).orElse(null);
      sheet =
          sheet == null ? Sheets.text(new TextFile(unpacked.path(), null), file, List.of()) : sheet;
      return read(sheet, file, wanted);
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  private static TimeSeries read(Sheet sheet, String file, List<String> wanted) throws IOException {
    Shape shape = sheet.shape();
    List<String> header =
        shape.header().stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
    List<String> names =
        wanted.stream().filter(name -> header.contains(name.toLowerCase(Locale.ROOT))).toList();
    if (names.isEmpty()) {
      throw InputException.of(
          "%s has no column that is named as one of the table's observables: %s. Give it a header"
              + " with those names.",
          file, String.join(", ", wanted));
    }
    List<Integer> places =
        names.stream()
            .map(
                name ->
                    shape.header().contains(name)
                        ? shape.header().indexOf(name)
                        : header.indexOf(name.toLowerCase(Locale.ROOT)))
            .toList();
    int clock =
        IntStream.range(0, header.size())
            .filter(i -> TIME.matcher(header.get(i)).matches() && !places.contains(i))
            .findFirst()
            .orElse(-1);
    boolean decimalComma =
        shape.delimiter() != ','
            && places.stream()
                .flatMap(i -> shape.cells(i).stream())
                .anyMatch(cell -> cell.contains(","));
    Stretches stretches = new Stretches();
    sheet.forEach(
        (cells, line) -> {
          try {
            if (Records.width(cells) > 0) {
              TableRow row = new TableRow(shape, Grid.padded(cells, shape.columns()), decimalComma);
              stretches.add(
                  clock < 0 ? (double) stretches.rows : row.number(clock), row.numbers(places));
            }
          } catch (TableRow.CellFault | InputException e) {
            throw new InputException(file + ", line " + line + ": " + e.getMessage(), e);
          }
        });
    if (stretches.rows < FEWEST_ROWS) {
      throw InputException.of(
          "%s has %s rows, but a trajectory needs at least %s.", file, stretches.rows, FEWEST_ROWS);
    }
    return new TimeSeries(
        names, stretches.means(), stretches.sums.stream().mapToDouble(sum -> sum[0]).sum());
  }

  /** Sums by the trapezoid rule. When the stretches are too many, each two become one. */
  private static final class Stretches {
    /** For each, its time and then its integrals. */
    List<double[]> sums = new ArrayList<>();

    long rows;
    private long length = 1;
    private double lastTime;
    private double[] last = {};

    void add(double time, double[] values) {
      if (rows > 0 && !(time >= lastTime)) {
        throw new InputException("its time runs backwards. Give one trajectory, in order.");
      } else if (rows > 0) {
        if ((rows - 1) % length == 0) {
          begin(values.length);
        }
        double[] sum = sums.get(sums.size() - 1);
        sum[0] += time - lastTime;
        for (int i = 0; i < values.length; i++) {
          sum[1 + i] += (time - lastTime) * (values[i] + last[i]) / 2;
        }
      }
      rows++;
      lastTime = time;
      last = values;
    }

    private void begin(int columns) {
      if (sums.size() == 2 * STRETCHES) {
        List<double[]> all = sums;
        sums = new ArrayList<>();
        IntStream.range(0, STRETCHES)
            .forEach(i -> sums.add(MathArrays.ebeAdd(all.get(2 * i), all.get(2 * i + 1))));
        length *= 2;
      }
      sums.add(new double[1 + columns]);
    }

    /** Each is moved from the whole's mean in proportion to its time, so that they count alike. */
    double[][] means() {
      double[] whole = sums.stream().reduce(MathArrays::ebeAdd).orElseThrow();
      if (!(whole[0] > 0)) {
        throw new InputException("the times of the trajectory are all the same.");
      }
      return sums.stream()
          .map(
              sum ->
                  IntStream.range(1, whole.length)
                      .mapToDouble(
                          i ->
                              (whole[i] + sums.size() * (sum[i] - whole[i] * sum[0] / whole[0]))
                                  / whole[0])
                      .toArray())
          .toArray(double[][]::new);
    }
  }
}
