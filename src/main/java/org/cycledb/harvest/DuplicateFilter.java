package org.cycledb.harvest;

import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.cycledb.collection.KnownCycles;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.FirstFew;
import org.cycledb.support.Text;
import org.cycledb.table.CycleFile;
import org.jspecify.annotations.Nullable;

/** Decides which rows of a file are new prime cycles, and says what it made of the others. */
final class DuplicateFilter {
  private static final int MOST_LISTED = 20;

  private final WordIndex words;
  private final PointIndex points = new PointIndex();
  private final SuspectedDuplicates suspected = new SuspectedDuplicates();
  private final LongStream.Builder storedDigests = LongStream.builder();
  private final boolean solved;
  private final FirstFew leftOut = new FirstFew(MOST_LISTED);
  private final BitSet kept = new BitSet();
  private @Nullable KnownCycles known;
  private @Nullable Boolean storedHaveSymbols;
  private boolean storedHaveMultipliers;
  private boolean multipliersDiffer;
  private int rows;
  private long alreadyStored;

  /**
   * Makes room for the cycles of the file and of the dataset together.
   *
   * @param solved whether they come from one of the program's own solvers, whose points identify
   *     them
   */
  DuplicateFilter(String file, long cycles, boolean solved) {
    words = new WordIndex(file, cycles);
    this.solved = solved;
  }

  /** Takes a cycle of the dataset. All of these come before the first row. */
  void addStored(Cycle cycle) {
    Symbols symbols = cycle.symbols();
    storedHaveSymbols = symbols != null;
    storedHaveMultipliers |= !cycle.multipliers().isEmpty();
    if (symbols != null) {
      words.add(new CycleFile.Row(0, "", 1, cycle), symbols);
    } else if (solved && cycle.point().length > 0) {
      points.add(cycle.period(), cycle.point());
    } else {
      storedDigests.add(cycle.digest());
      suspected.add(0, cycle);
    }
  }

  /** Takes the next row of the file, and tells whether it is to be stored. */
  boolean add(CycleFile.Row row) {
    Symbols symbols = row.cycle().symbols();
    if (storedHaveSymbols != null && storedHaveSymbols != (symbols != null) && !solved) {
      throw new InputException(
          "either the dataset's cycles or the file's lack symbols, so a cycle in both could not be"
              + " told and would count twice. Give the file another `dataset`.");
    }
    multipliersDiffer |=
        storedHaveSymbols != null
            && !solved
            && storedHaveMultipliers == row.cycle().multipliers().isEmpty();
    kept.set(rows, symbols == null ? isNew(row) : isNew(row, symbols));
    return kept.get(rows++);
  }

  /**
   * Whether it can tell every row so far if that comes again. It remembers them by symbols alone.
   */
  boolean remembersAll() {
    return known == null;
  }

  private boolean isNew(CycleFile.Row row, Symbols symbols) {
    WordIndex.Verdict verdict = words.add(row, symbols);
    Supplier<String> place = () -> "line " + row.line() + ", " + Text.quote(row.word()) + ", is a ";
    switch (verdict) {
      case REPEAT ->
          leftOut.accept(() -> place.get() + "repeat of " + Text.quote(symbols.toString()));
      case DUPLICATE ->
          leftOut.accept(
              () -> place.get() + "rotation or duplicate of line " + words.earlierLine());
      case STORED -> alreadyStored++;
      case NEW -> {}
    }
    return verdict == WordIndex.Verdict.NEW;
  }

  private boolean isNew(CycleFile.Row row) {
    Cycle cycle = row.cycle();
    if (known == null) {
      known = new KnownCycles(storedDigests.build());
    }
    boolean byPoint = solved && cycle.point().length > 0;
    if (byPoint ? points.contains(cycle.period(), cycle.point()) : known.claim(cycle)) {
      alreadyStored++;
      return false;
    }
    if (!byPoint) {
      suspected.add(row.line(), cycle);
    }
    return true;
  }

  /** Reports, and returns the positions of the rows to store. */
  BitSet finish(Reporter reporter) {
    leftOut.sentence("left out, as they would spoil the expansion").ifPresent(reporter::note);
    FirstFew orphans = new FirstFew(MOST_LISTED);
    words.orphans().forEach(line -> orphans.accept(() -> "line " + line));
    orphans
        .sentence("the table lacks the prime cycle itself of these repeats, so add it")
        .ifPresent(reporter::note);
    FirstFew suspects = new FirstFew(MOST_LISTED);
    suspected.describe(suspects);
    suspects
        .sentence(
            "kept, since symmetry partners look the same; but remove any true duplicate or repeat,"
                + " which spoils the expansion")
        .ifPresent(reporter::note);
    if (multipliersDiffer) {
      reporter.note(
          "only one of the file and the dataset has several multipliers to a cycle, and stored"
              + " cycles keep what they have, which spoils the determinant. Import it under another"
              + " `dataset`.");
    }
    if (alreadyStored > 0) {
      reporter.note(alreadyStored + " of the file's cycles are stored already.");
    }
    return kept;
  }
}
