package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.cycledb.cycle.Dataset;
import org.cycledb.store.layout.Block;
import org.cycledb.store.layout.DatasetEntry;
import org.h2.mvstore.MVMap;
import org.h2.value.Value;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueVarchar;
import org.jspecify.annotations.Nullable;

/**
 * One dataset's rows as the views show them, in slices. Where the blocks are known to be true
 * copies, a slice is a block, and answers from its ranges and packed columns as far as it can.
 * Otherwise it reads the rows as they now are.
 */
final class ViewRows {
  /** Up to this many words are looked for among the rows of their length, which needs no index. */
  private static final int WORDS_BEFORE_INDEX = 12;

  final Tables tables;
  final RowReader reader;
  final DatasetEntry entry;
  final Value name;
  final Value alpha;
  private @Nullable List<Slice> slices;
  private boolean trusted;
  private @Nullable WordLookup lookup;
  private long wordsSought;

  ViewRows(Tables tables, DatasetEntry entry, RowReader reader) {
    this.tables = tables;
    this.entry = entry;
    this.reader = reader;
    name = ValueVarchar.get(entry.dataset().datasetName());
    Double parameter = entry.dataset().identity().alpha();
    alpha = parameter == null ? ValueNull.INSTANCE : ValueDouble.get(parameter);
  }

  Dataset dataset() {
    return entry.dataset();
  }

  /** How many cycles it has now. */
  long count() {
    return Math.max(0, countBefore(entry.lastId() + 1) - countBefore(entry.firstId()));
  }

  private MVMap<Long, ?> tree() {
    return tables.tree("CYCLE");
  }

  private long countBefore(long id) {
    long place = tree().getKeyIndex(id);
    return place < 0 ? -place - 1 : place;
  }

  /** Whether each word is known to have as many letters as its row's period says. */
  boolean periodsCountLetters() {
    slices();
    return trusted && !dataset().identity().isTable() && !dataset().identity().isCustom();
  }

  /** All its rows, in order of id. */
  List<Slice> slices() {
    if (slices != null) {
      return slices;
    }
    List<Block> blocks =
        entry.editsSeen() == tables.outsideEdits() ? new BlockRows(tables).of(entry) : List.of();
    List<Slice> found = new ArrayList<>();
    long copied = 0;
    for (Block block : blocks) {
      found.add(new Slice(this, block.firstId(), block.lastId(), block));
      copied += block.lastId() <= entry.lastId() ? block.cycles() : 0;
    }
    // A deletion moves no counter, but it shows in the counts.
    trusted = copied == count() && copied == entry.dataset().cycles();
    slices = trusted ? found : bareSlices();
    return slices;
  }

  private List<Slice> bareSlices() {
    List<Slice> found = new ArrayList<>();
    long end = countBefore(entry.lastId() + 1);
    for (long at = countBefore(entry.firstId()); at < end; at += Block.MOST_CYCLES) {
      found.add(
          new Slice(
              this,
              tree().getKey(at),
              tree().getKey(Math.min(end, at + Block.MOST_CYCLES) - 1),
              null));
    }
    return found;
  }

  /** Slices that hold each row with one of these words once, and perhaps others. */
  List<Slice> withWords(Set<String> words) {
    wordsSought += words.size();
    if (lookup == null
        && WordLookup.suits(this)
        && wordsSought > (periodsCountLetters() ? WORDS_BEFORE_INDEX : 1)) {
      lookup = new WordLookup(this);
    }
    return lookup == null ? slices() : lookup.find(words);
  }

  /** The row with an id, if there is one. */
  Slice single(long id) {
    return new Slice(this, id, id, null);
  }
}
