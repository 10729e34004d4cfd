package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.List;
import org.cycledb.collection.PackedWords;
import org.cycledb.store.layout.Block;
import org.cycledb.store.layout.DatasetEntry;
import org.h2.result.Row;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2.value.ValueInteger;
import org.h2.value.ValueVarbinary;
import org.jspecify.annotations.Nullable;

/** Moves blocks, and their packed columns and words, to and from their three tables. */
public record BlockRows(Tables tables) {
  public List<Block> of(DatasetEntry entry) {
    List<Block> blocks = new ArrayList<>();
    for (Row row : tables.rows("BLOCK", entry.firstId(), entry.lastId())) {
      blocks.add(
          new Block(
              row.getKey(),
              row.getValue(1).getInt(),
              row.getValue(2).getDouble(),
              row.getValue(3).getDouble(),
              row.getValue(4).getInt(),
              row.getValue(5).getBoolean(),
              row.getValue(6).getLong()));
    }
    return blocks;
  }

  /** No bytes if they are missing. */
  public byte[] packedColumns(Block block) {
    return read("BLOCK_DATA", block);
  }

  /** No bytes if its words are not packed. */
  public byte[] packedWords(Block block) {
    return read("BLOCK_WORDS", block);
  }

  /** Null if they must be read from the rows. */
  @Nullable PackedWords words(Block block) {
    byte[] packed = packedWords(block);
    return Block.isSealed(packed) ? new PackedWords(packed, block.cycles()) : null;
  }

  private byte[] read(String table, Block block) {
    List<Row> rows = tables.rows(table, block.firstId(), block.firstId());
    return rows.isEmpty() ? new byte[0] : rows.get(0).getValue(1).getBytesNoCopy();
  }

  public void insert(Block block, byte[] columns, byte[] words) {
    insertWords(block, words);
    tables.insert(
        "BLOCK",
        ValueBigint.get(block.firstId()),
        ValueInteger.get(block.cycles()),
        ValueDouble.get(block.minLogStability()),
        ValueDouble.get(block.maxLogStability()),
        ValueInteger.get(block.minPeriod()),
        ValueBoolean.get(block.hasMultipliers()),
        ValueBigint.get(block.digest()));
    tables.insert(
        "BLOCK_DATA", ValueBigint.get(block.firstId()), ValueVarbinary.getNoCopy(columns));
  }

  public void insertWords(Block block, byte[] words) {
    if (words.length > 0) {
      tables.insert(
          "BLOCK_WORDS", ValueBigint.get(block.firstId()), ValueVarbinary.getNoCopy(words));
    }
  }
}
