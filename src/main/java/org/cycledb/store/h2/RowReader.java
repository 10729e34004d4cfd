package org.cycledb.store.h2;

import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import org.cycledb.store.layout.Block;
import org.h2.message.DbException;
import org.h2.result.Row;

/**
 * Reads ranges of the table {@code cycle}. Decoding rows is most of the cost of a scan, so once
 * full blocks are read one after another, other threads decode those that follow.
 */
final class RowReader {
  /** How many blocks are read ahead. More would only be copied by the collector. */
  private static final int AHEAD = 3;

  private static final int SIZE = Block.MOST_CYCLES;

  private final Tables tables;
  private final NavigableMap<Long, FutureTask<List<Row>>> pending = new TreeMap<>();
  private long next;

  RowReader(Tables tables) {
    this.tables = tables;
  }

  List<Row> read(long firstId, long lastId) {
    boolean full = lastId - firstId + 1 == SIZE;
    FutureTask<List<Row>> task = full ? pending.remove(firstId) : null;
    if (full && firstId == next) {
      pending.keySet().removeIf(start -> start < firstId || start > firstId + AHEAD * SIZE);
      for (long start = lastId + 1; start <= firstId + AHEAD * SIZE; start += SIZE) {
        pending.computeIfAbsent(start, this::start);
      }
    }
    next = lastId + 1;
    return task == null ? tables.rows("CYCLE", firstId, lastId) : finish(task);
  }

  private FutureTask<List<Row>> start(long firstId) {
    FutureTask<List<Row>> task =
        new FutureTask<>(tables.rowsLater("CYCLE", firstId, firstId + SIZE - 1)::get);
    ForkJoinPool.commonPool().execute(task);
    return task;
  }

  /**
   * Running a task that another thread has begun does nothing, so this thread works on later ones
   * until it is done.
   */
  private List<Row> finish(FutureTask<List<Row>> task) {
    task.run();
    for (FutureTask<List<Row>> later : pending.values()) {
      if (!task.isDone()) {
        later.run();
      }
    }
    try {
      return task.get();
    } catch (ExecutionException | InterruptedException e) {
      throw DbException.convert(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
