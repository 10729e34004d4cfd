package org.cycledb.output;

import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/** Prints JSON, with every digit. */
public final class JsonPrinter extends Printer {
  private final StringWriter text = new StringWriter();
  private final JsonGenerator json;
  private final boolean typed;
  private final List<String> keys = new ArrayList<>();

  /**
   * For people, an array of objects, one to a line. JSON has no infinity, so that is the string
   * "Infinity".
   *
   * @param typed for Python instead: an array of arrays, the first with the columns' names. A
   *     double always looks like one, and may be NaN or Infinity
   */
  public JsonPrinter(Writer out, boolean typed) {
    super(out);
    this.typed = typed;
    json =
        new JsonFactory()
            .createGenerator(
                new ObjectWriteContext.Base() {
                  @Override
                  public @Nullable PrettyPrinter getPrettyPrinter() {
                    return typed ? null : rowToALine();
                  }
                },
                text);
  }

  private static PrettyPrinter rowToALine() {
    Separators spaces =
        Separators.createDefaultInstance()
            .withObjectNameValueSpacing(Separators.Spacing.AFTER)
            .withObjectEntrySpacing(Separators.Spacing.AFTER)
            .withArrayEmptySeparator("");
    return new DefaultPrettyPrinter(spaces)
        .withObjectIndenter(null)
        .withArrayIndenter(new DefaultIndenter("  ", "\n"));
  }

  @Override
  public void describe(List<Column> columns) {
    for (Column column : columns) {
      // A parser would keep only one of two equal keys.
      String key = column.name();
      for (int copy = 2; keys.contains(key); copy++) {
        key = column.name() + "_" + copy;
      }
      keys.add(key);
    }
    json.writeStartArray();
    if (typed) {
      row(columns.stream().map(Column::name).toList());
    }
  }

  @Override
  public void row(List<? extends @Nullable Object> cells) {
    if (typed) {
      json.writeStartArray();
      cells.forEach(
          cell ->
              value(
                  cell instanceof String,
                  cell instanceof Double number
                      ? NumberOutput.toString(number, true)
                      : String.valueOf(cell)));
      json.writeEndArray();
    } else {
      json.writeStartObject();
      for (int i = 0; i < cells.size(); i++) {
        Object cell = cells.get(i);
        json.writeName(keys.get(i));
        value(
            cell instanceof String
                || (!missing(cell)
                    && (cell instanceof Double || cell instanceof Float)
                    && !Double.isFinite(((Number) cell).doubleValue())),
            missing(cell) ? "null" : exact(cell));
      }
      json.writeEndObject();
    }
    pass();
  }

  private void value(boolean quoted, String written) {
    if (quoted) {
      json.writeString(written);
    } else {
      json.writeRawValue(written);
    }
  }

  /** The library would wrap a fault of the output in one of its own. */
  private void pass() {
    json.flush();
    write(text.getBuffer());
    text.getBuffer().setLength(0);
  }

  @Override
  public void finish() {
    json.writeEndArray().writeRaw('\n');
    pass();
    super.finish();
  }
}
