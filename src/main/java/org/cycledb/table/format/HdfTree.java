package org.cycledb.table.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Grid;

/**
 * Reads an HDF5 file as {@link Trees}. MATLAB's version 7.3 is one, with its arrays stored by
 * column.
 */
final class HdfTree {
  private static final int REFERENCES = 7;

  private final HdfFile file;
  private final String convert;
  private int values;
  private double bytes;

  private HdfTree(HdfFile file, String convert) {
    this.file = file;
    this.convert = convert;
  }

  static Object read(Path path, String name) {
    String convert = OtherFormats.plainHdf(name);
    try (HdfFile file = new HdfFile(path)) {
      return new HdfTree(file, convert).value(file, 0);
    } catch (HdfException e) {
      return unread(e, convert);
    }
  }

  private static Trees.Unread unread(RuntimeException fault, String convert) {
    return new Trees.Unread("cannot be read here: " + Trees.reason(fault), convert);
  }

  /** What cannot be read spoils nothing beside it. */
  private Object value(Node node, int depth) {
    Trees.requireWithin(values += 10, depth);
    try {
      // A link may lead to another file.
      return node.isLink()
          ? "a link"
          : node instanceof Group group
              ? group(group, depth)
              : node instanceof DatasetBase array ? array(array, depth) : "a type";
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      return unread(e, convert);
    }
  }

  private Object group(Group group, int depth) {
    Map<String, Object> fields = new LinkedHashMap<>();
    group
        .getChildren()
        .forEach(
            (name, child) -> {
              // MATLAB keeps its cells, and PyTables its indexes, in groups of their own.
              if (!name.matches("#.*|_i_.*")) {
                fields.put(name, value(child, depth + 1));
              }
            });
    return group.getAttribute("pandas_type") != null && fields.containsKey("axis0")
        ? PandasBlocks.ofFixed(fields)
        : fields;
  }

  private Object array(DatasetBase array, int depth) {
    int[] sizes = array.getDimensions();
    double size =
        IntStream.of(sizes).asDoubleStream().reduce(array.getDataType().getSize(), (a, b) -> a * b);
    if (size == 0
        || array.getAttribute("MATLAB_empty") != null
        || array.getAttribute("MATLAB_object_decode") != null
        || HdfMeaning.text(array, "NAME").startsWith("This is a netCDF dimension but not")) {
      return "";
    } else if (bytes + size > Grid.MOST_BYTES) {
      return new Trees.Unread("is beyond the limit of 32 MB unpacked");
    } else if (array.getAttribute("PSEUDOATOM") != null) {
      return Trees.Unread.PICKLED;
    }
    Optional<String> obstacle = HdfMeaning.obstacle(array);
    if (obstacle.isPresent()) {
      return new Trees.Unread(
          "has the attribute "
              + Text.quote(obstacle.get())
              + ", which may change what its numbers mean");
    }
    bytes += size;
    IntFunction<Object> items = new HdfItems(file.getHdfBackingStorage()).of(array);
    int count = (int) array.getSize();
    int[] reversed =
        IntStream.range(0, sizes.length).map(i -> sizes[sizes.length - 1 - i]).toArray();
    String type = HdfMeaning.text(array, "MATLAB_class");
    if (array.getDataType().getDataClass() == REFERENCES) {
      List<Object> cells =
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      value(
                          file.getNodeByAddress(Long.parseLong(items.apply(i).toString())),
                          depth + 1))
              .toList();
      return Trees.array(reversed, true, cells::get);
    } else if (type.equals("char")) {
      int rows = reversed[0];
      return Trees.array(
          new int[] {rows},
          true,
          row ->
              IntStream.range(0, count / rows)
                  .mapToObj(
                      i ->
                          Character.toString(
                              Integer.parseInt(items.apply(i * rows + row).toString())))
                  .collect(Collectors.joining()));
    } else if (!type.isEmpty()) {
      return Trees.array(reversed, true, items);
    }
    UnaryOperator<Object> meaning =
        array.isCompound() ? PandasBlocks.ofRows(array) : HdfMeaning.of(array);
    return Trees.shaped(sizes, false, i -> meaning.apply(items.apply(i)));
  }
}
