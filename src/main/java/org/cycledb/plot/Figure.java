package org.cycledb.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Text;
import org.cycledb.table.Format;
import org.cycledb.table.OutputFile;
import org.cycledb.table.Rows;

/** What a figure shows, apart from how it is drawn. */
public final class Figure {
  final String title;
  final Axis x;
  final Axis y;
  final List<Series> series = new ArrayList<>();

  record Axis(String label, boolean log) {}

  Figure(String title, Axis x, Axis y) {
    this.title = title;
    this.x = x;
    this.y = y;
  }

  Series series(String name, Series.Style style, int colour) {
    Series added = new Series(name, style, colour);
    series.add(added);
    return added;
  }

  /** Refuses a file that {@link #save} could not write, before any work is spent on the figure. */
  public static void checkTarget(Path file) {
    if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(png|svg)")) {
      throw new InputException(
          "the figure's file " + Text.quote(file.toString()) + " must end in .png or .svg.");
    }
    OutputFile.check(file);
  }

  /** Writes a PNG or an SVG, by the file's extension. */
  public void save(Path file) {
    checkTarget(file);
    byte[] image =
        file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")
            ? Chart.svg(this)
            : Chart.png(this);
    OutputFile.write(file, out -> out.write(image));
  }

  /** Writes the points, one to a row. */
  void saveData(Path file) {
    Rows rows = new Rows("series", "x", "y", "error");
    for (Series each : series) {
      for (double[] point : each.points()) {
        if (!Double.isNaN(point[1])) {
          rows.next()
              .set("series", each.name())
              .set("x", point[0])
              .set("y", point[1])
              .set("error", point[2]);
        }
      }
    }
    OutputFile.write(
        file, out -> rows.print(Format.CSV.printer(new OutputStreamWriter(out, UTF_8))));
  }
}
