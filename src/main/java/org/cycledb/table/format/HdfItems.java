package org.cycledb.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.GlobalHeap;
import io.jhdf.Utils;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.storage.HdfBackingStorage;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cycledb.support.Lists;
import org.cycledb.support.Numbers;

/** The items of an HDF5 array, by their flat index. Each is a text, or a list or a map of them. */
record HdfItems(HdfBackingStorage storage) {
  private static final int FLETCHER = 3;

  IntFunction<Object> of(DatasetBase array) {
    if (array instanceof ChunkedDataset chunked) {
      requireReadable(chunked);
    }
    if (array.isEmpty()) {
      throw new HdfException("it was never written");
    }
    return items(array.getDataType(), array.getDataBuffer(), (int) array.getSize());
  }

  /** Refuses what jHDF 0.13 would read as other numbers, in silence. */
  private static void requireReadable(ChunkedDataset array) {
    int[] sizes = array.getDimensions();
    int[] chunk = array.getChunkDimensions();
    if (array.getFilters().stream().anyMatch(filter -> filter.getId() == FLETCHER)) {
      throw new HdfException("it has checksums");
    }
    if (array instanceof ChunkedDatasetV4
        && IntStream.range(0, sizes.length)
            .anyMatch(
                i -> array.getMaxSize()[i] != sizes[i] && (i > 0 || array.getMaxSize()[i] >= 0))) {
      throw new HdfException("it has room to grow, in the format of HDF5 1.10");
    }

    for (int[] offset = new int[sizes.length]; offset[0] < sizes[0]; ) {
      try {
        array.getRawChunkBuffer(offset);
      } catch (HdfException gap) {
        throw new HdfException("part of it was never written, or is cut off");
      }
      for (int axis = sizes.length - 1;
          (offset[axis] += chunk[axis]) >= sizes[axis] && axis > 0;
          axis--) {
        offset[axis] = 0;
      }
    }
  }

  /** Text is taken for UTF-8 even if it is marked as ASCII, as h5py and pandas mark all bytes. */
  private IntFunction<Object> items(DataType type, ByteBuffer bytes, int count) {
    int size = type.getSize();
    if (type instanceof StringData) {
      return i -> UTF_8.decode(bytes.slice(i * size, size)).toString().replaceFirst("(?s)\0.*", "");
    } else if (type instanceof VariableLength text && text.isVariableLengthString()) {
      Map<Long, GlobalHeap> heaps = new HashMap<>();
      return IntStream.range(0, count)
              .mapToObj(i -> text(bytes.slice(i * size, size), heaps))
              .toList()
          ::get;
    } else if (type instanceof ArrayDataType list) {
      int length = size / list.getBaseType().getSize();
      IntFunction<Object> all = items(list.getBaseType(), bytes, count * length);
      return i -> Lists.view(length, j -> all.apply(i * length + j));
    } else if (type instanceof CompoundDataType compound) {
      return fields(compound, bytes, count);
    }
    ByteOrder order =
        type instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.LITTLE_ENDIAN;
    Object data = type.fillData(bytes.order(order), new int[] {count}, storage);
    return i -> plain(Array.get(data, i));
  }

  /** From its length, its heap and its place in that. */
  private Object text(ByteBuffer pointer, Map<Long, GlobalHeap> heaps) {
    pointer.order(ByteOrder.LITTLE_ENDIAN).getInt();
    long heap = Utils.readBytesAsUnsignedLong(pointer, storage.getSizeOfOffsets());
    int place = pointer.getInt();
    return place == 0
        ? ""
        : UTF_8
            .decode(
                heaps.computeIfAbsent(heap, at -> new GlobalHeap(storage, at)).getObjectData(place))
            .toString();
  }

  private IntFunction<Object> fields(CompoundDataType type, ByteBuffer bytes, int count) {
    Map<String, IntFunction<Object>> columns = new LinkedHashMap<>();
    for (CompoundDataType.CompoundDataMember member : type.getMembers()) {
      int size = member.getDataType().getSize();
      ByteBuffer column = ByteBuffer.allocate(count * size);
      for (int i = 0; i < count; i++) {
        column.put(i * size, bytes, i * type.getSize() + member.getOffset(), size);
      }
      columns.put(member.getName(), items(member.getDataType(), column, count));
    }
    boolean complex = columns.keySet().toString().matches("\\[(r, i|real, imag)\\]");
    return i -> {
      Map<String, Object> fields = new LinkedHashMap<>();
      columns.forEach((name, column) -> fields.put(name, column.apply(i)));
      double[] parts =
          complex
              ? fields.values().stream()
                  .mapToDouble(part -> Double.parseDouble(part.toString()))
                  .toArray()
              : null;
      return parts == null ? fields : Trees.number(parts[0], parts[1]);
    };
  }

  /** Of a number, a text or an array of them, as jHDF gives it. */
  static Object plain(Object item) {
    if (item.getClass().isArray()) {
      return Lists.view(Array.getLength(item), i -> plain(Array.get(item, i)));
    }
    return item instanceof Float single
        ? Numbers.format(Numbers.widen(single))
        : item instanceof Double real ? Numbers.format(real) : item.toString();
  }
}
