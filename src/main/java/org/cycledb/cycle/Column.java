package org.cycledb.cycle;

import org.jspecify.annotations.Nullable;

/**
 * One number for each cycle, in two bytes a cycle for as long as they are all small and whole.
 * Internal.
 */
public final class Column {
  private short @Nullable [] small;
  private double[] wide = {};

  /** A column of this many zeros. */
  public Column(int capacity) {
    small = new short[capacity];
  }

  /** Wraps these values without copying them. */
  public Column(double[] values) {
    wide = values;
  }

  /** The value for one cycle. */
  public double get(int index) {
    return small == null ? wide[index] : small[index];
  }

  /** Sets the value for one cycle. */
  public void set(int index, double value) {
    if (small != null) {
      if ((short) value == value) {
        small[index] = (short) value;
        return;
      }
      wide = new double[small.length];
      for (int i = 0; i < wide.length; i++) {
        wide[i] = small[i];
      }
      small = null;
    }
    wide[index] = value;
  }

  Column reordered(int[] order) {
    Column result = new Column(order.length);
    for (int i = 0; i < order.length; i++) {
      result.set(i, get(order[i]));
    }
    return result;
  }
}
