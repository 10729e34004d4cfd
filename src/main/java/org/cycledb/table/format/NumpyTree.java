package org.cycledb.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Lists;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Grid;

/**
 * Reads NumPy's .npy and .npz as {@link Trees}, by the format that NumPy Enhancement Proposal 1
 * sets out.
 */
final class NumpyTree {
  private static final int LONGEST_HEADER = 100_000;
  private static final Pattern TYPE = Pattern.compile("(?s)'descr':\\s*('[^']*'|\\[.*\\])");
  private static final Pattern ORDER = Pattern.compile("'fortran_order':\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d, L]*)\\)");
  private static final Pattern FIELD =
      Pattern.compile(
          "(?:\\('([^']*)',\\s*)?'([<>|=])([a-zA-Z])(\\d{0,6})[^']*'(?:,\\s*\\((\\d{1,4}),\\))?\\)?[,"
              + " ]*");

  private record Field(String name, ByteOrder order, char kind, int size, int count, int offset) {}

  private NumpyTree() {}

  static Object archive(Path path) throws IOException {
    Map<String, Object> arrays = new LinkedHashMap<>();
    Zips.contents(path)
        .forEach((name, bytes) -> Trees.put(arrays, name.replaceFirst("\\.npy$", ""), read(bytes)));
    return arrays;
  }

  static Object read(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    require(bytes.length > 12 && bytes[1] == 'N');
    int start = bytes[6] == 1 ? 10 : 12;
    int length = bytes[6] == 1 ? buffer.getChar(8) : buffer.getInt(8);
    require(length > 0 && length <= Math.min(LONGEST_HEADER, bytes.length - start));
    String header =
        new String(bytes, start, length, bytes[6] == 3 ? UTF_8 : StandardCharsets.ISO_8859_1);
    String type = entry(TYPE, header);
    List<Field> fields = fields(type);
    if (fields.isEmpty()) {
      return unread(type);
    }
    Field last = fields.get(fields.size() - 1);
    int size = last.offset + last.size * last.count;
    double[] shape =
        Pattern.compile("\\d+")
            .matcher(entry(SHAPE, header))
            .results()
            .mapToDouble(digits -> Double.parseDouble(digits.group()))
            .toArray();
    require(
        size > 0
            && DoubleStream.of(shape).allMatch(each -> each <= bytes.length)
            && size * DoubleStream.of(shape).reduce(1, (a, b) -> a * b)
                == bytes.length - start - length);
    int[] dimensions = DoubleStream.of(shape).mapToInt(each -> (int) each).toArray();
    boolean byColumn = entry(ORDER, header).equals("True");
    if (last.name.isEmpty() && fields.size() == 1) {
      return Trees.shaped(
          dimensions, byColumn, index -> item(bytes, last, start + length + index * size));
    }
    Map<String, Object> columns = new LinkedHashMap<>();
    int data = start + length;
    for (Field field : fields) {
      if (field.kind != 'V') {
        IntFunction<Object> cell = row -> items(bytes, field, data + row * size + field.offset);
        Trees.put(columns, field.name, Lists.view((bytes.length - data) / size, cell));
      }
    }
    return columns;
  }

  private static String entry(Pattern key, String header) {
    Matcher entry = key.matcher(header);
    require(entry.find());
    return entry.group(1);
  }

  private static Trees.Unread unread(String type) {
    if (type.contains("|O")) {
      return Trees.Unread.PICKLED;
    }
    return new Trees.Unread(
        type.matches(".*'[<>](f12|f16|c24|c32)'.*")
            ? "holds long doubles, whose layout depends on the machine"
            : "has the type "
                + Text.quote(type)
                + ", which is not text, or numbers of a usual size");
  }

  /** None if some type cannot be read. */
  private static List<Field> fields(String description) {
    List<Field> fields = new ArrayList<>();
    String list = description.replaceAll("^\\[|\\]$", "");
    Matcher field = FIELD.matcher(list);
    for (int at = 0, offset = 0; at < list.length(); at = field.end()) {
      if (!field.region(at, list.length()).lookingAt()
          || !(field.group(3) + field.group(4)).matches("f[48]|c8|c16|[iu][1248]|b1|[USV]\\d+")) {
        return List.of();
      }
      char kind = field.group(3).charAt(0);
      int size = Integer.parseInt(field.group(4)) * (kind == 'U' ? 4 : 1);
      int count = field.group(5) == null ? 1 : Integer.parseInt(field.group(5));
      require(offset + (long) size * count <= Grid.MOST_BYTES);
      String name = Objects.requireNonNullElse(field.group(1), "");
      ByteOrder order = field.group(2).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      fields.add(new Field(name, order, kind, size, count, offset));
      offset += size * count;
    }

    return fields;
  }

  private static Object items(byte[] bytes, Field field, int at) {
    return Trees.array(
        new int[] {field.count}, false, part -> item(bytes, field, at + part * field.size));
  }

  private static String item(byte[] bytes, Field field, int at) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(field.order);
    return switch (field.kind) {
      case 'f' -> Trees.number(real(buffer, at, field.size), 0);
      case 'c' ->
          Trees.number(
              real(buffer, at, field.size / 2), real(buffer, at + field.size / 2, field.size / 2));
      case 'U', 'S', 'V' -> {
        String wide = field.order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE";
        Charset charset = field.kind == 'U' ? Charset.forName(wide) : UTF_8;
        yield new String(bytes, at, field.size, charset).replace("\0", "");
      }
      default -> {
        long whole =
            switch (field.size) {
              case 8 -> buffer.getLong(at);
              case 4 -> buffer.getInt(at);
              case 2 -> buffer.getShort(at);
              default -> buffer.get(at);
            };
        yield field.kind == 'u'
            ? Long.toUnsignedString(whole & (-1L >>> (64 - 8 * field.size)))
            : Long.toString(whole);
      }
    };
  }

  private static double real(ByteBuffer buffer, int at, int size) {
    return size == 8 ? buffer.getDouble(at) : Numbers.widen(buffer.getFloat(at));
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new InputException(
          "it is not a whole NumPy array: its header is faulty, or does not match its length. Save"
              + " or copy it again.");
    }
  }
}
