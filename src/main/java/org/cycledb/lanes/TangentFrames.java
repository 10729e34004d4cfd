package org.cycledb.lanes;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.cycledb.lanes.LaneCode.Value;
import org.cycledb.lanes.LaneCode.Variable;
import org.cycledb.numerics.Vectors;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tangent vectors in each lane orthonormal, by the modified process of Gram and Schmidt.
 * How much each is stretched gives the Lyapunov spectrum: Benettin, Galgani, Giorgilli and
 * Strelcyn, doi:10.1007/BF02128236.
 *
 * <p>A state ends with its vectors and then their growth. The block's further rows belong to this.
 */
public final class TangentFrames {
  /** What is kept of the growth. */
  public enum Growth {
    /** Each vector's own, as a product and a logarithm. */
    STRETCHES,
    /**
     * The whole triangular matrix, row by row, that takes the present vectors to the carried ones.
     */
    TRIANGLE
  }

  /** What is left of a vector is rounding if its square is below this share of what it was. */
  private static final double CRUSHED = 1e-26;

  private static final double LARGEST_PRODUCT = 1e40;

  public final int size;
  public final int vectors;

  /** The rows of the first vector and of the growth, and the length of a state. */
  public final int first;

  public final int growth;
  public final int length;

  /** The first row of the directions that the vectors are kept clear of. */
  public final int excluded;

  public final int rows;
  private final int exclusions;
  private final Growth kept;
  private final int spread;
  private final int squaredWeights;
  private final int triangle;
  private final Map<Integer, Kernel> kernels = new ConcurrentHashMap<>();

  /**
   * For so many vectors with this many components, from a row on.
   *
   * @param exclusions the number of directions to keep clear of, at right angles to each other
   */
  public TangentFrames(int first, int size, int vectors, int exclusions, Growth kept) {
    this.first = first;
    this.size = size;
    this.vectors = vectors;
    this.exclusions = exclusions;
    this.kept = kept;
    growth = first + vectors * size;
    length = growth + (kept == Growth.TRIANGLE ? vectors : 2) * vectors;
    spread = length;
    squaredWeights = spread + 1;
    excluded = squaredWeights + size;
    triangle = excluded + exclusions * size;
    rows = triangle + (kept == Growth.TRIANGLE ? vectors * vectors : 0);
  }

  /** A block in which lengths are measured with these weights. */
  public Block block(int lanes, double[] weights) {
    Block block = new Block(rows, lanes);
    weigh(block, weights);
    return block;
  }

  public void weigh(Block block, double[] weights) {
    block.fill(squaredWeights, MathArrays.ebeMultiply(weights, weights));
  }

  /** Gives a state vectors at random, and no growth. */
  public void scatter(double[] state, double[] weights, SplittableRandom random) {
    // The columns of a reflection in a random direction.
    double[] normal = new double[size];
    Arrays.setAll(normal, unused -> random.nextGaussian());
    double square = Vectors.dot(normal, normal);
    for (int vector = 0; vector < vectors; vector++) {
      for (int i = 0; i < size; i++) {
        state[first + vector * size + i] =
            ((i == vector ? 1 : 0) - 2 * normal[i] * normal[vector] / square) / weights[i];
      }
    }
    restart(state);
  }

  /** Forgets a state's growth so far. */
  public void restart(double[] state) {
    Arrays.fill(state, growth, length, 0);
    for (int i = 0; i < vectors; i++) {
      state[diagonal(i)] = 1;
    }
  }

  private int diagonal(int vector) {
    return growth + (kept == Growth.TRIANGLE ? vectors + 1 : 1) * vector;
  }

  /** The logarithm of how much a vector has grown, where the stretches are kept. */
  public double stretch(double[] state, int vector) {
    return state[growth + vectors + vector] + Math.log(state[growth + vector]);
  }

  /** What straightens every lane of a block. */
  public Consumer<Block> straightener(int lanes) {
    Kernel kernel = kernels.computeIfAbsent(lanes, this::compile);
    return block -> {
      kernel.run(block.numbers, block.numbers, 0, 0, 0);
      for (int lane = 0; lane < lanes && kept == Growth.STRETCHES; lane++) {
        if (block.get(spread, lane) > LARGEST_PRODUCT) {
          takeLogarithms(block, lane);
        }
      }
    };
  }

  private void takeLogarithms(Block block, int lane) {
    for (int row = growth; row < growth + vectors; row++) {
      block.set(
          row + vectors, lane, block.get(row + vectors, lane) + Math.log(block.get(row, lane)));
      block.set(row, lane, 1);
    }
  }

  /**
   * A lane's triangle, which then starts afresh; null unless some direction has grown or shrunk by
   * about this factor.
   */
  public double @Nullable [] takeTriangle(Block block, int lane, double factor) {
    if (!(block.get(spread, lane) > factor)) {
      return null;
    }
    double[] taken = new double[vectors * vectors];
    for (int i = 0; i < taken.length; i++) {
      taken[i] = block.get(growth + i, lane);
      block.set(growth + i, lane, i % (vectors + 1) == 0 ? 1 : 0);
    }
    return taken;
  }

  private Kernel compile(int lanes) {
    return new Writer(new LaneCode(lanes)).write();
  }

  private final class Writer {
    final LaneCode code;
    final LaneCode.Rows rows;

    Writer(LaneCode code) {
      this.code = code;
      rows = code.states;
    }

    Kernel write() {
      rows.set(Index.of(spread), code.constant(0));
      code.loop(Index.of(0), Index.of(vectors), this::straighten);
      if (kept == Growth.TRIANGLE) {
        code.loop(
            Index.of(0),
            Index.of(vectors),
            row -> code.loop(row, Index.of(vectors), column -> multiply(row, column)));
      }
      return code.finish();
    }

    void straighten(Index vector) {
      Index own = vector.times(size).plus(first);
      Value floor =
          kept == Growth.STRETCHES ? dot(own, own).times(code.constant(CRUSHED)).keep() : null;
      if (exclusions > 0) {
        code.loop(
            Index.of(0),
            Index.of(exclusions),
            which -> {
              Index direction = which.times(size).plus(excluded);
              subtract(own, dot(direction, own).over(dot(direction, direction)).keep(), direction);
            });
      }
      code.loop(
          Index.of(0),
          vector,
          earlier -> {
            Index other = earlier.times(size).plus(first);
            Value along = dot(other, own);
            subtract(own, along, other);
            if (kept == Growth.TRIANGLE) {
              rows.set(entry(triangle, earlier, vector), along);
            }
          });
      Value square = dot(own, own);
      Value length = square.sqrt().keep();
      Value left = (floor == null ? code.constant(1) : square.atLeast(floor)).keep();
      Value scale = left.over(length.plus(code.constant(Double.MIN_NORMAL))).keep();
      code.repeat(size, i -> rows.set(own.plus(i), rows.get(own.plus(i)).times(scale)));
      Index product = kept == Growth.TRIANGLE ? entry(growth, vector, vector) : vector.plus(growth);
      Value grown = rows.get(product).times(length).times(left).keep();
      widen(code.constant(1).over(grown).plus(grown));
      rows.set(
          kept == Growth.TRIANGLE ? entry(triangle, vector, vector) : product,
          kept == Growth.TRIANGLE ? length : grown);
    }

    /** One entry of the new triangle times the old product, which needs no row above its own. */
    void multiply(Index row, Index column) {
      Variable sum = code.constant(0).keep();
      code.loop(
          row,
          column.plus(1),
          k ->
              sum.add(rows.get(entry(triangle, row, k)).times(rows.get(entry(growth, k, column)))));
      Value whole = code.constant(0).plus(sum).keep();
      rows.set(entry(growth, row, column), whole);
      widen(whole.abs());
    }

    Index entry(int matrix, Index row, Index column) {
      return row.times(vectors).plus(column).plus(matrix);
    }

    void widen(Value by) {
      rows.set(Index.of(spread), by.plus(rows.get(Index.of(spread))));
    }

    Value dot(Index one, Index other) {
      Variable sum = code.constant(0).keep();
      code.repeat(
          size,
          i ->
              sum.add(
                  rows.get(one.plus(i))
                      .times(rows.get(i.plus(squaredWeights)))
                      .times(rows.get(other.plus(i)))));
      return sum;
    }

    void subtract(Index from, Value share, Index other) {
      code.repeat(
          size,
          i ->
              rows.set(
                  from.plus(i),
                  rows.get(from.plus(i)).minus(rows.get(other.plus(i)).times(share))));
    }
  }
}
