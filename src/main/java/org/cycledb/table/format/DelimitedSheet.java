package org.cycledb.table.format;

import java.io.IOException;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.cycledb.io.TextFile;
import org.cycledb.table.sheet.Lines;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Shape;
import org.cycledb.table.sheet.Sheet;
import org.cycledb.table.sheet.SkippedLines;

/** A table whose cells are parted by a delimiter. It streams, so it may be of any length. */
final class DelimitedSheet implements Sheet {
  private final TextFile text;
  private final String file;
  private final Shape shape;
  private SkippedLines skipped = new SkippedLines();

  DelimitedSheet(TextFile text, String file) throws IOException {
    this.text = text;
    this.file = file;
    try (Lines lines = new Lines(text, file, Records.LONGEST_LINE)) {
      shape = ShapeGuess.of(lines, file);
    }
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void forEach(ObjLongConsumer<List<String>> action) throws IOException {
    skipped = new SkippedLines();
    try (Lines lines = new Lines(text, file, Records.LONGEST_LINE)) {
      Records.forEach(
          lines,
          file,
          shape,
          skipped,
          (cells, line) -> {
            // Files that were joined repeat their header.
            if (cells.equals(shape.header())) {
              skipped.add(line, String.join(" ", cells));
            } else {
              action.accept(cells, line);
            }
          });
    }
  }

  @Override
  public List<String> notes() {
    return skipped.describe("these lines are not read as rows");
  }
}
