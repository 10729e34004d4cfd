package org.cycledb.table.format;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.support.Lists;
import org.cycledb.table.sheet.Grid;

/**
 * The items of an HDF5 array, by their flat index.
 *
 * <p>The chunks are put together here. jHDF misplaces them in an array that may grow along a later
 * axis, takes one that was never written for zeros, and unpacks one that the writer left unpacked.
 */
final class HdfItems {
  private static final int B_TREE = 5;
  private static final int FLETCHER = 3;

  private HdfItems() {}

  /** Each item is a number, a text, an array of them, or a map of such fields. */
  static List<Object> of(DatasetBase array, HdfFile file) {
    int[] sizes = array.getDimensions();
    int count = product(sizes);
    if (!(array instanceof ChunkedDataset chunked)) {
      Object data = array.isEmpty() ? null : decode(array, array.getDataBuffer(), count, file);
      return Lists.view(count, i -> data == null ? fill(array) : item(data, i));
    }
    int[] shape = chunked.getChunkDimensions();
    int[] counts =
        IntStream.range(0, sizes.length).map(i -> (sizes[i] - 1) / shape[i] + 1).toArray();
    if (product(counts) > Grid.MOST_VALUES / 10
        || (double) product(shape) * array.getDataType().getSize() > Grid.MOST_BYTES) {
      throw Grid.beyond("100,000 chunks, or 32 MB to a chunk,");
    }
    boolean listed =
        array instanceof ChunkedDatasetV4
            && ObjectHeader.readObjectHeader(file.getHdfBackingStorage(), array.getAddress())
                    .getMessageOfType(ChunkedDataLayoutMessageV4.class)
                    .getIndexingType()
                != B_TREE;
    Map<?, ?> index = (Map<?, ?>) call(array, ChunkedDatasetBase.class, "getChunkLookup");
    Map<Integer, Object> chunks = new HashMap<>();
    for (int chunk = 0; chunk < product(counts); chunk++) {
      int[] place =
          place(listed ? listedAs(array.getMaxSize(), place(chunk, counts), shape) : chunk, counts);
      int[] offset = IntStream.range(0, sizes.length).map(i -> place[i] * shape[i]).toArray();
      Chunk stored = (Chunk) index.get(new ChunkOffset(offset));
      if (stored != null && stored.getAddress() >= 0) {
        ByteBuffer raw =
            file.getHdfBackingStorage()
                .readBufferFromAddress(stored.getAddress(), stored.getSize());
        chunks.put(
            chunk,
            decode(
                array,
                unpacked(raw, array.getFilters(), stored.getFilterMask()),
                product(shape),
                file));
      } else if (listed) {
        // jHDF loses count at such a gap, so the other chunks may be misplaced.
        throw new UnsupportedHdfException("gaps among its chunks");
      }
    }
    Object fill = chunks.size() < product(counts) ? fill(array) : "";
    return Lists.view(
        count,
        flat -> {
          int[] place = place(flat, sizes);
          int chunk = 0;
          int within = 0;
          for (int i = 0; i < sizes.length; i++) {
            chunk = chunk * counts[i] + place[i] / shape[i];
            within = within * shape[i] + place[i] % shape[i];
          }
          return chunks.containsKey(chunk) ? item(chunks.get(chunk), within) : fill;
        });
  }

  /**
   * A chunk's number in an index that is a list. It counts over the greatest size that the array
   * may have, with an unlimited axis first.
   */
  private static int listedAs(long[] most, int[] place, int[] shape) {

    long number = 0;
    for (int i = 0; i < place.length; i++) {
      number += most[i] < 0 ? place[i] : 0;
    }
    for (int i = 0; i < place.length; i++) {
      if (most[i] >= 0) {
        number = number * ((most[i] - 1) / shape[i] + 1) + place[i];
      }
    }
    return Math.toIntExact(number);
  }

  private static ByteBuffer unpacked(
      ByteBuffer raw, List<PipelineFilterWithData> filters, BitSet skipped) {
    byte[] bytes = new byte[raw.remaining()];
    raw.get(bytes);
    for (int i = filters.size() - 1; i >= 0; i--) {
      if (!skipped.get(i)) {
        bytes =
            filters.get(i).getId() == FLETCHER
                ? checked(bytes)
                : (byte[])
                    call(filters.get(i), PipelineFilterWithData.class, "decode", (Object) bytes);
      }
    }
    return ByteBuffer.wrap(bytes);
  }

  /** Takes off a Fletcher checksum, which jHDF neither removes nor tests. */
  private static byte[] checked(byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 0; i < length; i += 2) {
      int low = i + 1 < length ? Byte.toUnsignedInt(bytes[i + 1]) : 0;
      sum = (sum + (Byte.toUnsignedInt(bytes[i]) << 8) + low) % 0xFFFF;
      sumOfSums = (sumOfSums + sum) % 0xFFFF;
    }
    int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if ((stored & 0xFFFF) % 0xFFFF != sum || (stored >>> 16) % 0xFFFF != sumOfSums) {
      throw new HdfException("its checksum is wrong");
    }
    return Arrays.copyOf(bytes, length);
  }

  /** jHDF offers neither a chunk's mask nor its filters one by one. */
  private static Object call(Object target, Class<?> owner, String name, Object... arguments) {
    try {
      Method method =
          owner.getDeclaredMethod(
              name, Stream.of(arguments).map(Object::getClass).toArray(Class<?>[]::new));
      method.setAccessible(true);
      return Objects.requireNonNull(method.invoke(target, arguments));
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof HdfException cause
          ? cause
          : new HdfException("cannot read a chunk", e);
    }
  }

  private static Object fill(DatasetBase array) {
    Object zero = array.getDataType().getDataClass() < 2 ? 0 : "";
    return Objects.requireNonNullElse(array.getFillValue(), zero);
  }

  private static Object decode(DatasetBase array, ByteBuffer bytes, int count, HdfFile file) {
    if (bytes.remaining() != count * array.getDataType().getSize()) {
      throw new HdfException("the data do not fill their place");
    }
    bytes.order(
        array.getDataType() instanceof OrderedDataType type
            ? type.getByteOrder()
            : ByteOrder.LITTLE_ENDIAN);
    return DatasetReader.readDataset(
        array.getDataType(), bytes, count, file.getHdfBackingStorage());
  }

  private static Object item(Object data, int index) {
    if (data instanceof Map<?, ?> parts) {
      Map<Object, Object> fields = new LinkedHashMap<>(4);
      parts.forEach((name, part) -> fields.put(name, item(part, index)));
      return fields;
    }
    return Array.get(data, index);
  }

  private static int[] place(int index, int[] sizes) {
    int[] place = new int[sizes.length];
    int rest = index;
    for (int i = sizes.length - 1; i >= 0; i--) {
      place[i] = i == 0 ? rest : rest % sizes[i];
      rest /= sizes[i];
    }
    return place;
  }

  private static int product(int[] sizes) {
    return IntStream.of(sizes).reduce(1, Math::multiplyExact);
  }
}
