package org.cycledb.formula;

import java.util.List;
import java.util.function.Consumer;
import org.cycledb.lanes.Block;

/**
 * A map and its tangent vectors, for many states at once. A state holds the variables, and then
 * each vector.
 */
public final class LaneMap {
  private final Linearised formulas;

  /**
   * For the next value of each variable.
   *
   * @param smooth those of the first variables without any wrapping or noise. The vectors have a
   *     component for each.
   */
  public LaneMap(List<Formula> images, List<Formula> smooth, int vectors) {
    formulas = new Linearised(images, smooth, Formula.ZERO, vectors, true);
  }

  /** The number of its operations. */
  public int cost() {
    return formulas.cost();
  }

  /** What takes every state of a block one step on. It is for one thread. */
  public Consumer<Block> stepper(int lanes) {
    Linearised.Call[] calls = formulas.kernels(lanes).first();
    double[] work = formulas.work(lanes, 0).numbers;
    return block -> Linearised.Call.all(calls, work, block.numbers, 0);
  }
}
