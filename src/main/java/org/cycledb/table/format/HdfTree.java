package org.cycledb.table.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cycledb.table.sheet.Grid;

/**
 * Reads an HDF5 file as {@link Trees}. MATLAB's version 7.3 is one, with its arrays stored by
 * column.
 */
final class HdfTree {
  private final HdfFile file;
  private int values;
  private double bytes;

  private HdfTree(HdfFile file) {
    this.file = file;
  }

  static Object read(Path path) {
    try (HdfFile file = new HdfFile(path)) {
      return new HdfTree(file).value(file, 0);
    }
  }

  private Object value(Node node, int depth) {
    Trees.requireWithin(values += 10, depth);
    // A link may lead to another file.
    if (node.isLink()) {
      return "a link";
    }
    if (node instanceof Group group) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (Map.Entry<String, Node> child : group.getChildren().entrySet()) {
        if (!child.getKey().startsWith("#")) {
          fields.put(child.getKey(), value(child.getValue(), depth + 1));
        }
      }
      return fields;
    }
    io.jhdf.api.Dataset array = (io.jhdf.api.Dataset) node;
    Attribute type = node.getAttribute("MATLAB_class");
    int[] sizes = array.getDimensions();
    bytes +=
        IntStream.of(sizes).asDoubleStream().reduce(array.getDataType().getSize(), (a, b) -> a * b);
    if (bytes > Grid.MOST_BYTES) {
      throw Grid.beyond("32 MB unpacked");
    }
    if (array.isEmpty()
        || node.getAttribute("MATLAB_empty") != null
        || node.getAttribute("MATLAB_object_decode") != null) {
      return "";
    }
    boolean references = array.getDataType().getDataClass() == 7;
    boolean byColumn = type != null || references;
    int[] dimensions =
        IntStream.range(0, sizes.length)
            .map(i -> sizes[byColumn ? sizes.length - 1 - i : i])
            .toArray();
    if (array.isScalar()) {
      return item(array.getData());
    }
    Object data = array.isCompound() ? array.getData() : array.getDataFlat();
    if (data instanceof Map<?, ?> parts) {
      Map<String, Object> fields = new LinkedHashMap<>();
      parts.forEach(
          (name, part) ->
              fields.put(
                  name.toString(),
                  Grid.view(Array.getLength(part), i -> item(Array.get(part, i)))));
      List<List<String>> pair =
          parts.values().stream().limit(2).map(part -> flat(part).toList()).toList();
      return parts.keySet().toString().matches("\\[(r, i|real, imag)\\]")
          ? Trees.array(
              dimensions,
              byColumn,
              i ->
                  Trees.number(
                      Double.parseDouble(pair.get(0).get(i)),
                      Double.parseDouble(pair.get(1).get(i))))
          : fields;
    }
    if (references) {
      List<Object> items =
          LongStream.of((long[]) data)
              .mapToObj(address -> value(file.getNodeByAddress(address), depth + 1))
              .toList();
      return Trees.array(dimensions, true, items::get);
    }
    if (type != null && "char".equals(type.getData())) {
      return Trees.array(
          new int[] {dimensions[0]},
          true,
          row ->
              IntStream.range(0, dimensions[1])
                  .mapToObj(i -> Character.toString(Array.getInt(data, i * dimensions[0] + row)))
                  .collect(Collectors.joining()));
    }
    return Trees.array(dimensions, byColumn, i -> item(Array.get(data, i)));
  }

  private static Stream<String> flat(Object data) {
    return data.getClass().isArray()
        ? IntStream.range(0, Array.getLength(data)).boxed().flatMap(i -> flat(Array.get(data, i)))
        : Stream.of(
            data instanceof Double || data instanceof Float
                ? Trees.number(Double.parseDouble(data.toString()), 0)
                : data.toString());
  }

  private static String item(Object data) {
    return flat(data).collect(Collectors.joining(" "));
  }
}
