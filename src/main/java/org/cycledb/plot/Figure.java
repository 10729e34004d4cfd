package org.cycledb.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cycledb.cycle.InputException;
import org.cycledb.io.OutputFile;
import org.cycledb.output.CsvPrinter;
import org.cycledb.output.Rows;
import org.cycledb.support.Text;

/** What a figure shows, apart from how it is drawn. */
public final class Figure {
  final String title;
  Axis x;
  Axis y;
  final List<Series> series = new ArrayList<>();

  /** Whether a unit is as long on one axis as on the other. */
  boolean sameScale;

  record Axis(String label, boolean log) {}

  /** An empty figure with these labels, whose axes are linear until they are changed. */
  public Figure(String title, String across, String up) {
    this.title = title;
    x = new Axis(across, false);
    y = new Axis(up, false);
  }

  Figure logarithmic(boolean across, boolean up) {
    x = new Axis(x.label, across);
    y = new Axis(y.label, up);
    return this;
  }

  /** Adds an empty series, and returns it to be filled. */
  public Series series(String name, Series.Style style, int colour) {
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
    Fonts.require();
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
  public void saveData(Path file) {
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
        file, out -> rows.print(new CsvPrinter(new OutputStreamWriter(out, UTF_8), false)));
  }

  /** Adds a series that is drawn beneath the others. */
  public void underlay(Series background) {
    series.add(0, background);
  }

  public String title() {
    return title;
  }

  public byte[] png() {
    return Chart.png(this);
  }
}
