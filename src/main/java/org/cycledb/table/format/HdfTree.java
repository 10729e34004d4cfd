package org.cycledb.table.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Lists;
import org.cycledb.support.Text;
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
    } catch (HdfException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (String.valueOf(cause.getMessage()).matches("Un(recognized|supported) .*version.*")) {
          throw new InputException(
              "it is in a version of HDF5 that is too new to be read. Save it with the default"
                  + " version, which in h5py is without libver.",
              e);
        }
      }
      throw e;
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
        // MATLAB keeps its cells, and PyTables its indexes, in groups of their own.
        if (!child.getKey().matches("#.*|_i_.*")) {
          fields.put(child.getKey(), value(child.getValue(), depth + 1));
        }
      }
      return node.getAttribute("pandas_type") != null && fields.containsKey("axis0")
          ? PandasBlocks.ofFixed(fields)
          : fields;
    }
    DatasetBase array = (DatasetBase) node;
    double size =
        IntStream.of(array.getDimensions())
            .asDoubleStream()
            .reduce(array.getDataType().getSize(), (a, b) -> a * b);
    if (size == 0
        || node.getAttribute("MATLAB_empty") != null
        || node.getAttribute("MATLAB_object_decode") != null) {
      return "";
    } else if (bytes + size > Grid.MOST_BYTES) {
      return new Trees.Unread("is beyond the limit of 32 MB unpacked");
    } else if (node.getAttribute("PSEUDOATOM") != null) {
      return Trees.Unread.PICKLED;
    }
    bytes += size;
    try {
      return array(array, HdfItems.of(array, file), depth);
    } catch (HdfException e) {
      return new Trees.Unread(
          "is damaged, or stored in a way that is not read ("
              + Text.quote(String.valueOf(e.getMessage()))
              + "); h5repack -l CONTI rewrites it plainly");
    }
  }

  private Object array(DatasetBase array, List<Object> items, int depth) {
    Attribute type = array.getAttribute("MATLAB_class");
    boolean references = array.getDataType().getDataClass() == 7;
    int[] sizes = array.getDimensions();
    if (type == null && !references) {
      return Trees.shaped(sizes, false, i -> PandasBlocks.ofRow(plain(items.get(i)), array));
    }
    int[] dimensions =
        IntStream.range(0, sizes.length).map(i -> sizes[sizes.length - 1 - i]).toArray();
    if (references) {
      List<Object> cells =
          items.stream()
              .map(address -> value(file.getNodeByAddress((Long) address), depth + 1))
              .toList();
      return Trees.array(dimensions, true, cells::get);
    } else if ("char".equals(Objects.requireNonNull(type).getData())) {
      return Trees.array(
          new int[] {dimensions[0]},
          true,
          row ->
              IntStream.range(0, items.size() / dimensions[0])
                  .mapToObj(
                      i ->
                          Character.toString(
                              ((Number) items.get(i * dimensions[0] + row)).intValue()))
                  .collect(Collectors.joining()));
    }
    return Trees.array(dimensions, true, i -> plain(items.get(i)));
  }

  private static Object plain(Object item) {
    if (item instanceof Map<?, ?> parts) {
      List<Object> values = parts.values().stream().map(HdfTree::plain).toList();
      if (parts.keySet().toString().matches("\\[(r, i|real, imag)\\]")) {
        return complex(values.get(0), values.get(1));
      }
      Map<Object, Object> fields = new LinkedHashMap<>();
      parts.keySet().forEach(name -> fields.put(name, values.get(fields.size())));
      return fields;
    } else if (item.getClass().isArray()) {
      return Lists.view(Array.getLength(item), i -> plain(Array.get(item, i)));
    }
    return item instanceof Double || item instanceof Float
        ? Trees.number(Double.parseDouble(item.toString()), 0)
        : item.toString();
  }

  private static Object complex(Object real, Object imaginary) {
    return real instanceof List<?> parts
        ? Lists.view(parts.size(), i -> complex(parts.get(i), ((List<?>) imaginary).get(i)))
        : Trees.number(
            Double.parseDouble(real.toString()), Double.parseDouble(imaginary.toString()));
  }
}
