package org.cycledb.expansion;

import java.util.Arrays;
import org.cycledb.collection.CycleColumns;
import org.jspecify.annotations.Nullable;

/**
 * Running sums of the first-order terms of cycles in order of stability.
 *
 * <p>Nearly all look-ups fall among the first few cycles, whose sums are all kept. Past them one
 * sum in 64 is kept, so memory stays a small part of the cycles' own.
 */
final class PrefixSums {
  private static final int DENSE = 1 << 15;
  private static final int STRIDE = 64;

  private final Terms terms;
  private final CycleColumns cycles;
  private final int @Nullable [] members;
  private final int size;
  private final int width;
  private final double[] kept;
  private final double[][] scratch = new double[3][STRIDE];

  /** Over the cycles at these ascending positions; if null, over the first {@code size}. */
  PrefixSums(Terms terms, int @Nullable [] members, int size) {
    this.terms = terms;
    this.cycles = terms.cycles();
    this.members = members;
    this.size = size;
    width = terms.width();
    kept = new double[width * (slot(size) + 1)];
    Jet.Sum total = new Jet.Sum(width);
    double[] part = new double[width];
    for (int slot = 1; slot <= slot(size); slot++) {
      addTerms(count(slot - 1), count(slot), part);
      total.drain(part, kept, slot * width);
    }
  }

  /** How many members come before this position among all cycles. */
  int countBefore(int position) {
    if (members == null) {
      return position;
    }
    int found = Arrays.binarySearch(members, position);
    return found >= 0 ? found : -found - 1;
  }

  /** How many members have ln|Λ| up to this, given that at least {@code known} do. */
  int countUpTo(double logStability, int known) {
    int low = known;
    int reach = 1;
    while (reach <= size - low && cycles.logStability(member(low + reach - 1)) <= logStability) {
      low += reach;
      reach *= 2;
    }
    int high = Math.min(size, low + reach - 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cycles.logStability(member(middle)) <= logStability) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Sets a jet to the sum over the first {@code count} members. */
  void sum(int count, double[] jet) {
    int slot = slot(count);
    System.arraycopy(kept, slot * width, jet, 0, width);
    addTerms(count(slot), count, jet);
  }

  private void addTerms(int from, int to, double[] jet) {
    if (members == null && to - from > 1) {
      terms.addFirstOrder(from, to, scratch, jet);
      return;
    }
    for (int i = from; i < to; i++) {
      int cycle = member(i);
      terms.add(cycle, 1, -terms.shape(cycle, 1), jet);
    }
  }

  private int member(int index) {
    return members == null ? index : members[index];
  }

  private static int slot(int count) {
    return count <= DENSE ? count : DENSE + (count - DENSE) / STRIDE;
  }

  private static int count(int slot) {
    return slot <= DENSE ? slot : DENSE + (slot - DENSE) * STRIDE;
  }
}
