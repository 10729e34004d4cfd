package org.cycledb.table.format;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.zip.InflaterInputStream;
import org.cycledb.support.Numbers;
import org.cycledb.table.sheet.Grid;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Reads the variables of a MATLAB file, of versions 5 to 7, as {@link Trees}. */
final class MatlabTree {
  private static final int HEADER = 128;
  private static final int COMPRESSED = 15;

  private int values;

  private final boolean bigEndian;

  private MatlabTree(byte[] bytes) {
    bigEndian = bytes[HEADER - 2] != 'I';
  }

  static Object read(byte[] bytes) throws IOException {
    MatlabTree tree = new MatlabTree(bytes);
    tree.requireSmall(bytes);
    Map<String, Object> variables = new LinkedHashMap<>();
    for (MatFile.Entry entry :
        Mat5.newReader(Sources.wrap(bytes)).disableSubsystemProcessing().readMat().getEntries()) {
      Trees.put(variables, entry.getName(), tree.value(entry.getValue(), 0));
    }
    return variables;
  }

  private void requireSmall(byte[] bytes) throws IOException {
    ByteBuffer buffer =
        ByteBuffer.wrap(bytes).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    long total = 0;
    for (int at = HEADER; at < bytes.length; ) {
      int length = buffer.getInt(at + 4);
      if (length < 0 || length > bytes.length - at - 8) {
        throw new EOFException();
      }
      try (InputStream in =
          new InflaterInputStream(new ByteArrayInputStream(bytes, at + 8, length))) {
        total += buffer.getInt(at) == COMPRESSED ? in.skip(Grid.MOST_BYTES + 1) : length;
      }
      if (total > Grid.MOST_BYTES) {
        throw Grid.beyond("32 MB unpacked");
      }
      at += 8 + length;
    }
  }

  private Object value(Array array, int depth) {
    Trees.requireWithin(values += 4, depth);
    int count = array.getNumElements();
    if (count == 0) {
      return "";
    }
    if (array instanceof Char letters) {
      return Trees.array(
          new int[] {letters.getNumRows()}, true, row -> inOrder(letters.getRow(row)));
    }
    if (array instanceof Matrix matrix && !(array instanceof Sparse)) {
      DoubleUnaryOperator written =
          array.getType() == MatlabType.Single
              ? value -> Numbers.widen((float) value)
              : value -> value;
      IntFunction<Object> item =
          index ->
              Trees.number(
                  written.applyAsDouble(matrix.getDouble(index)),
                  matrix.isComplex() ? written.applyAsDouble(matrix.getImaginaryDouble(index)) : 0);
      // A matrix that is shorter than it claims fails here, and not among the rows.
      Objects.requireNonNull(item.apply(count - 1));
      return Trees.array(array.getDimensions(), true, item);
    }
    List<Object> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (array instanceof Cell cell) {
        items.add(value(cell.get(i), depth + 1));
      } else if (array instanceof Struct struct && array.getType() == MatlabType.Structure) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (String name : struct.getFieldNames()) {
          fields.put(name, value(struct.get(name, i), depth + 1));
        }
        items.add(fields);
      } else {
        return "an object";
      }
    }
    return Trees.array(array.getDimensions(), true, items::get);
  }

  /** The library reads letters of two bytes as little-endian, whatever the file is. */
  private String inOrder(String text) {
    return bigEndian && text.chars().anyMatch(letter -> letter > 0 && letter % 256 == 0)
        ? new String(text.getBytes(StandardCharsets.UTF_16LE), StandardCharsets.UTF_16BE)
        : text;
  }
}
