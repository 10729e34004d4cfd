package org.cycledb.lanes;

import java.util.Arrays;

/** The states of some trajectories side by side: a row for each number, and a lane for each. */
public final class Block {
  public final int lanes;
  public final double[] numbers;

  public Block(int rows, int lanes) {
    this.lanes = lanes;
    numbers = new double[rows * lanes];
  }

  public double get(int row, int lane) {
    return numbers[row * lanes + lane];
  }

  public void set(int row, int lane, double value) {
    numbers[row * lanes + lane] = value;
  }

  /** Copies the first rows of a lane, as many as the array holds. */
  public void read(int lane, double[] state) {
    for (int row = 0; row < state.length; row++) {
      state[row] = numbers[row * lanes + lane];
    }
  }

  public void write(int lane, double[] state) {
    for (int row = 0; row < state.length; row++) {
      numbers[row * lanes + lane] = state[row];
    }
  }

  /** Gives every lane these values, from a row on. */
  public void fill(int first, double... values) {
    for (int i = 0; i < values.length; i++) {
      Arrays.fill(numbers, (first + i) * lanes, (first + i + 1) * lanes, values[i]);
    }
  }

  /** Fills it with ordinary numbers, for a rehearsal. */
  public void scramble() {
    for (int row = 0; row < numbers.length / lanes; row++) {
      Arrays.fill(numbers, row * lanes, (row + 1) * lanes, 0.3 + 0.05 * (row * row % 7));
    }
  }
}
