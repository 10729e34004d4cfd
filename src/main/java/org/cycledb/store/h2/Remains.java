package org.cycledb.store.h2;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.store.layout.DatasetEntry;
import org.h2.message.DbException;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.db.ValueDataType;
import org.h2.result.Row;
import org.h2.value.Value;
import org.h2.value.ValueArray;
import org.h2.value.ValueBigint;
import org.h2.value.ValueNull;

/**
 * The datasets and cycles in the whole pages of a file that H2 cannot open at its last state.
 *
 * <p>A file is a run of chunks, one for each snapshot. Each starts with a line of text, and its
 * pages follow. What tells the table of a page is written last, and so is lost first. Here a row is
 * known by its types instead.
 */
public final class Remains implements Closeable {
  private static final Pattern CHUNK =
      Pattern.compile(
          "chunk:([0-9a-f]{1,7}),len:([0-9a-f]{1,8}),.*?version:([0-9a-f]{1,15})[^\n]*\n");
  private static final int LONGEST_CHUNK_LINE = 1024;

  /** A page starts with its length and a check value. */
  private static final int PAGE_START = Integer.BYTES + Short.BYTES;

  private static final int CYCLE_COLUMNS = CycleRows.RESIDUAL + 1;

  /** The types of the columns that {@code dataset} has in every schema. Its alpha may be null. */
  private static final int[] DATASET = {
    Value.INTEGER,
    Value.VARCHAR,
    Value.VARCHAR,
    Value.VARCHAR,
    Value.DOUBLE,
    Value.INTEGER,
    Value.ARRAY,
    Value.BIGINT,
    Value.BIGINT,
    Value.BIGINT
  };

  private static final int FORMULAS = 11;

  private final FileChannel file;
  private final ValueDataType values = new ValueDataType();

  /** The newest first. */
  private final List<Chunk> chunks = new ArrayList<>();

  private record Chunk(int id, long version, long start, long firstPage, long end) {}

  /**
   * Receives what was found, with the number of the snapshot that wrote it. The newest comes first.
   */
  public interface Visitor<T> {
    void visit(long snapshot, long key, T found);
  }

  public Remains(Path path) throws IOException {
    WarmUp.await();
    file = FileChannel.open(path);
    // From the end, since a chunk ends where a later one was written over it.
    long end = file.size();
    for (long at = (end - 1) / Pages.BLOCK_BYTES * Pages.BLOCK_BYTES;
        at >= Pages.HEADER_BYTES;
        at -= Pages.BLOCK_BYTES) {
      Matcher line =
          CHUNK.matcher(
              StandardCharsets.ISO_8859_1.decode(
                  read(at, (int) Math.min(LONGEST_CHUNK_LINE, end - at))));
      if (line.lookingAt()) {
        long length = Long.parseLong(line.group(2), 16) * Pages.BLOCK_BYTES;
        chunks.add(
            new Chunk(
                Integer.parseInt(line.group(1), 16),
                Long.parseLong(line.group(3), 16),
                at,
                at + line.end(),
                Math.min(end, at + length)));
        end = at;
      }
    }
    chunks.sort(Comparator.comparingLong(Chunk::version).reversed());
  }

  /** Visits every version of every dataset's row. None has any coverage. */
  public void forEachDataset(Visitor<DatasetEntry> visitor) {
    forEachRow(
        (snapshot, key, row) -> {
          if (isDataset(row)) {
            visitor.visit(snapshot, key, entry(row));
          }
        });
  }

  private static boolean isDataset(Value[] row) {
    return row.length >= DATASET.length
        && IntStream.range(0, DATASET.length)
            .allMatch(
                i ->
                    row[i].getValueType() == DATASET[i]
                        || (DATASET[i] == Value.DOUBLE && row[i] instanceof ValueNull));
  }

  private static DatasetEntry entry(Value[] row) {
    Identity identity =
        new Identity(
            row[1].getString(),
            row[2].getString(),
            row[3].getString(),
            row[4] instanceof ValueNull ? null : row[4].getDouble());
    Dataset dataset =
        new Dataset(
            identity, new Layout(row[5].getInt(), texts(row[6])), row[7].getLong(), Coverage.NONE);
    return new DatasetEntry(
        row[0].getInt(),
        dataset,
        row[8].getLong(),
        row[9].getLong(),
        row.length > FORMULAS ? texts(row[FORMULAS]) : List.of(),
        0);
  }

  private static List<String> texts(Value array) {
    return array instanceof ValueArray items
        ? Stream.of(items.getList()).map(Value::getString).toList()
        : List.of();
  }

  /** Visits every version of every cycle's row, with its id. */
  public void forEachCycle(Visitor<Cycle> visitor) {
    forEachRow(
        (snapshot, key, row) -> {
          if (row.length == CYCLE_COLUMNS
              && row[0] instanceof ValueBigint id
              && id.getLong() == key) {
            cycle(row).ifPresent(cycle -> visitor.visit(snapshot, key, cycle));
          }
        });
  }

  private static Optional<Cycle> cycle(Value[] row) {
    try {
      return Optional.of(CycleRows.cycle(Row.get(row, 0)));
    } catch (InputException | DbException noCycle) {
      return Optional.empty();
    }
  }

  private void forEachRow(Visitor<Value[]> visitor) {
    for (Chunk chunk : chunks) {
      for (long at = chunk.firstPage; at + PAGE_START < chunk.end; ) {
        ByteBuffer start = read(at, PAGE_START);
        int length = start.getInt();
        int check =
            DataUtils.getCheckValue(chunk.id)
                ^ DataUtils.getCheckValue((int) (at - chunk.start))
                ^ DataUtils.getCheckValue(length);
        if (length <= PAGE_START || length > chunk.end - at || start.getShort() != (short) check) {
          break;
        }
        rows(read(at + PAGE_START, length - PAGE_START))
            .forEach((key, row) -> visitor.visit(chunk.version, key, row));
        at += length;
      }
    }
  }

  /**
   * The rows of a page by their keys; none unless it is a leaf of a table, and all are committed.
   */
  private Map<Long, Value[]> rows(ByteBuffer page) {
    Map<Long, Value[]> rows = new LinkedHashMap<>();
    try {
      DataUtils.readVarInt(page); // The number of the page,
      DataUtils.readVarInt(page); // and that of its tree.
      int count = DataUtils.readVarInt(page);
      if (page.get() != DataUtils.PAGE_TYPE_LEAF || count < 1 || count > page.remaining()) {
        return rows;
      }
      long[] keys = new long[count];
      Arrays.setAll(keys, i -> DataUtils.readVarLong(page));
      // Text, as in H2's own maps, starts with no 0. Read as values, it could ask for any amount of
      // memory.
      if (page.get() != 0 || IntStream.range(1, count).anyMatch(i -> keys[i] <= keys[i - 1])) {
        return rows;
      }
      List<Value> cells = new ArrayList<>();
      while (page.hasRemaining()) {
        cells.add(values.read(page));
      }
      int width = cells.size() / count;
      for (int i = 0; i < count && width * count == cells.size(); i++) {
        rows.put(keys[i], cells.subList(i * width, (i + 1) * width).toArray(Value[]::new));
      }
    } catch (RuntimeException | OutOfMemoryError otherPage) {
      rows.clear();
    }
    return rows;
  }

  private ByteBuffer read(long position, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    DataUtils.readFully(file, position, bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
