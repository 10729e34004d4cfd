package org.cycledb.collection;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One number for each cycle, in two bytes a cycle for as long as they are all small and whole. */
public final class NumberColumn {
  private short @Nullable [] small;
  private double[] wide = {};

  /** A column of this many zeros. */
  public NumberColumn(int capacity) {
    small = new short[capacity];
  }

  /** Wraps these values without copying them. */
  public NumberColumn(double[] values) {
    wide = values;
  }

  public double get(int index) {
    return small == null ? wide[index] : small[index];
  }

  /** Puts the values for a run of cycles at the start of an array. */
  public void copy(int from, int count, double[] target) {
    if (small == null) {
      System.arraycopy(wide, from, target, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        target[i] = small[from + i];
      }
    }
  }

  public void set(int index, double value) {
    if (small != null && (short) value == value) {
      small[index] = (short) value;
    } else {
      widen();
      wide[index] = value;
    }
  }

  /** Whether a value is NaN. */
  public boolean hasGaps() {
    return small == null && Arrays.stream(wide).anyMatch(Double::isNaN);
  }

  /** Writes the bytes that a value takes, and then this many values. */
  void write(ByteBuffer out, int count) {
    out.put((byte) (small == null ? Double.BYTES : Short.BYTES));
    if (small == null) {
      out.asDoubleBuffer().put(wide, 0, count);
    } else {
      out.asShortBuffer().put(small, 0, count);
    }
    out.position(out.position() + count * (small == null ? Double.BYTES : Short.BYTES));
  }

  /** Reads what {@link #write} wrote, into the positions from {@code to} on. */
  void read(ByteBuffer in, int count, int to) {
    int bytes = in.get();
    if (bytes == Double.BYTES) {
      widen();
      in.asDoubleBuffer().get(wide, to, count);
    } else if (small != null) {
      in.asShortBuffer().get(small, to, count);
    } else {
      for (int i = 0; i < count; i++) {
        wide[to + i] = in.getShort(in.position() + Short.BYTES * i);
      }
    }
    in.position(in.position() + count * bytes);
  }

  private void widen() {
    if (small != null) {
      wide = new double[small.length];
      for (int i = 0; i < wide.length; i++) {
        wide[i] = small[i];
      }
      small = null;
    }
  }

  NumberColumn reordered(int[] order) {
    NumberColumn result = new NumberColumn(order.length);
    for (int i = 0; i < order.length; i++) {
      result.set(i, get(order[i]));
    }
    return result;
  }
}
