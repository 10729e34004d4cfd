package org.cycledb.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Taylor series in time of the solution of x′ = f(x) and of tangent vectors v′ = f′(x)·v, by
 * recurrences on the formulas' operations. The method is that of Jorba and Zou,
 * doi:10.1080/10586458.2005.10128904.
 */
public final class Taylor {
  /** The degree of every series. */
  public static final int ORDER = 20;

  static final int TERMS = ORDER + 1;

  /** The operations of the rates, times the vectors. */
  private static final int SMALL = 150;

  private final List<Tape.Node> nodes;
  private final BitSet tangent = new BitSet();
  private final int variables;
  private final int size;
  private final int vectors;
  private final int written;
  private final int watched;
  private final Recurrence[] ofPoint;
  private final Recurrence[] ofVector;

  /**
   * For the rate of each variable, and a further formula whose series is wanted. None may be
   * piecewise.
   *
   * @param size how many of the variables, from the first, a tangent vector has a component for
   */
  public Taylor(List<Formula> rates, Formula further, int size, int vectors) {
    this.size = size;
    this.vectors = vectors;
    variables = rates.size();
    // A small system's vectors are written out, to share one loop. A large one's take turns in the
    // same code.
    written = (long) vectors * rates.stream().mapToLong(Formula::size).sum() <= SMALL ? vectors : 1;
    Tape tape = new Tape(variables + written * size);
    watched = tape.place(further);
    for (int i = 0; i < variables + written * size; i++) {
      int component = (i - variables) % size;
      Formula rate = i < variables ? rates.get(i) : change(rates.get(component), i - component);
      tape.node(Tape.Step.INTEGRATE, tape.place(rate), i, 0);
    }
    nodes = tape.nodes;
    tangent.set(variables, variables + written * size, written < vectors);
    for (int i = variables + written * size; i < nodes.size(); i++) {
      tangent.set(i, nodes.get(i).arguments().anyMatch(tangent::get));
    }
    ofPoint = RecurrenceCompiler.compile(nodes, tangent, false, watched);
    ofVector = RecurrenceCompiler.compile(nodes, tangent, true, watched);
  }

  /** How a rate changes along the tangent vector that starts at this variable. */
  private Formula change(Formula rate, int vector) {
    return IntStream.range(0, size)
        .mapToObj(i -> rate.derivative(i).times(Formula.variable(vector + i)))
        .reduce(Formula.ZERO, Formula::plus);
  }

  /** The sum of some formulas, each times a weight. */
  public static Formula weighted(List<Formula> formulas, IntToDoubleFunction weight) {
    return IntStream.range(0, formulas.size())
        .mapToObj(i -> Formula.constant(weight.applyAsDouble(i)).times(formulas.get(i)))
        .reduce(Formula.ZERO, Formula::plus);
  }

  /** The number of series, which measures the work of a step. */
  public int cost() {
    return nodes.size() + (vectors - 1) * tangent.cardinality();
  }

  /** Room for all the series, for one thread. */
  public Series series() {
    return new Series();
  }

  /**
   * Room for the series of many states; null if the tangent vectors are too large to be written
   * out.
   */
  public @Nullable TaylorBatch batch(int lanes, int order) {
    return written < vectors
        ? null
        : new TaylorBatch(nodes, variables + vectors * size, lanes, order);
  }

  /** The sizes of the terms of a state's series. */
  public interface Sizes {
    /**
     * The greatest of one degree in this range of the state, each times a weight. The weights
     * repeat.
     */
    double greatest(int from, int to, int degree, double[] weights);
  }

  /** The series of a state: the variables, and then each tangent vector. */
  public final class Series implements Sizes {
    private final int stride = nodes.size() * TERMS;
    private final double[] terms = new double[stride * (written < vectors ? vectors : 1)];
    private final int[] starts = new int[variables + vectors * size];

    private Series() {
      Arrays.setAll(
          starts,
          i ->
              i < variables + written * size
                  ? i * TERMS
                  : (i - variables) / size * stride + (variables + (i - variables) % size) * TERMS);
      for (int i = 0; i < nodes.size(); i++) {
        terms[i * TERMS] = nodes.get(i).step() == Tape.Step.CONSTANT ? nodes.get(i).number() : 0;
      }
    }

    /** Fills them in, from the state at the time 0. */
    public void expand(double[] state) {
      for (int i = 0; i < starts.length; i++) {
        terms[starts[i]] = state[i];
      }
      for (Recurrence part : ofPoint) {
        part.first(terms, 0);
      }
      for (int vector = 0; vector < vectors; vector++) {
        for (Recurrence part : ofVector) {
          part.first(terms, vector * stride);
        }
      }
      for (int degree = 1; degree < ORDER; degree++) {
        for (Recurrence part : ofPoint) {
          part.next(terms, 0, degree);
        }
        for (Recurrence part : ofVector) {
          for (int vector = 0; vector < vectors; vector++) {
            part.next(terms, vector * stride, degree);
          }
        }
      }
    }

    @Override
    public double greatest(int from, int to, int degree, double[] weights) {
      double most = 0;
      for (int i = from, j = 0; i < to; i++, j = j + 1 == weights.length ? 0 : j + 1) {
        most = Math.max(most, Math.abs(terms[starts[i] + degree]) * weights[j]);
      }
      return most;
    }

    /** Sets the state, or as much of its start as the array holds, to that at a time. */
    public void at(double time, double[] state) {
      for (int i = 0; i < state.length; i++) {
        state[i] = sum(starts[i], time);
      }
    }

    /** The further formula at a time. */
    public double further(double time) {
      return sum(watched * TERMS, time);
    }

    /**
     * By Horner's rule on the even and the odd terms apart, which the processor runs side by side.
     */
    private double sum(int start, double time) {
      double square = time * time;
      double even = terms[start + ORDER];
      double odd = terms[start + ORDER - 1];
      for (int k = ORDER - 2; k > 0; k -= 2) {
        even = even * square + terms[start + k];
        odd = odd * square + terms[start + k - 1];
      }
      return terms[start] + time * (odd + time * even);
    }
  }
}
