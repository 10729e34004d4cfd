package org.cycledb.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The series of {@link Taylor} for many states at once, one in each lane. Every operation is a
 * plain loop over the lanes, which Java turns into vector instructions. It does so only where all
 * the arrays share one index, so each term has an array of its own.
 */
public final class TaylorBatch {
  private final Tape.Node[] nodes;

  /** By node, degree and lane. */
  private final double[][][] terms;

  /** For a function, each term of its argument times that term's degree. */
  private final double[][][] slopes;

  private final Sum[] sums;

  /** The loops that fill in the series, in order, each with its arrays already looked up. */
  private final List<Runnable> passes = new ArrayList<>();

  private final double[] zeros;
  private final double[] ones;
  private final int length;
  private final int order;

  /** For a tape whose first nodes are a state of this length, and for an even order. */
  TaylorBatch(List<Tape.Node> tape, int length, int lanes, int order) {
    this.length = length;
    this.order = order;
    nodes = tape.toArray(Tape.Node[]::new);
    terms = new double[nodes.length][][];
    slopes = new double[nodes.length][][];
    zeros = new double[lanes];
    ones = new double[lanes];
    Arrays.fill(ones, 1);
    BitSet remembered = new BitSet();
    tape.stream()
        .filter(Tape.Node::convolves)
        .flatMapToInt(Tape.Node::arguments)
        .forEach(remembered::set);
    for (int i = 0; i < nodes.length; i++) {
      Tape.Step step = nodes[i].step();
      terms[i] = new double[order + 1][];
      if (step == Tape.Step.CONSTANT) {
        Arrays.fill(terms[i], zeros);
        terms[i][0] = new double[lanes];
        Arrays.fill(terms[i][0], nodes[i].number());
      } else if (i < length || remembered.get(i) || step == Tape.Step.DIVIDE) {
        terms[i] = new double[order + 1][lanes];
      } else {
        // Only its newest term is read, and one array for all stays in the cache.
        Arrays.fill(terms[i], new double[lanes]);
      }
      slopes[i] = new double[step == Tape.Step.FUNCTION ? order + 1 : 0][lanes];
    }
    sums = IntStream.range(0, nodes.length).mapToObj(this::sum).toArray(Sum[]::new);
    BitSet needed = new BitSet();
    IntStream.range(length, nodes.length)
        .filter(i -> nodes[i].step() == Tape.Step.INTEGRATE)
        .forEach(i -> need(i, needed));
    int[] work = needed.stream().filter(i -> i >= length).toArray();
    for (int degree = 0; degree < order; degree++) {
      for (int i : work) {
        plan(i, degree);
      }
    }
  }

  /** A linear node as a sum of multiples of two others, which takes one pass over the lanes. */
  private record Sum(int a, double ofA, int b, double ofB) {}

  private Sum sum(int i) {
    Tape.Node node = nodes[i];
    Tape.Step step = node.step();
    if (step == Tape.Step.INTEGRATE) {
      return sum(node.a());
    }
    if (step == Tape.Step.SCALE) {
      Sum inner = sum(node.a());
      return new Sum(inner.a, node.number() * inner.ofA, inner.b, node.number() * inner.ofB);
    }
    if (step != Tape.Step.ADD && step != Tape.Step.SUBTRACT) {
      return new Sum(i, 1, i, 0);
    }
    Sum first = multiple(node.a());
    Sum second = multiple(node.b());
    return new Sum(first.a, first.ofA, second.a, step == Tape.Step.ADD ? second.ofA : -second.ofA);
  }

  /** A node as a multiple of just one. */
  private Sum multiple(int i) {
    return nodes[i].step() == Tape.Step.SCALE
        ? new Sum(nodes[i].a(), nodes[i].number(), i, 0)
        : new Sum(i, 1, i, 0);
  }

  private void need(int i, BitSet needed) {
    if (!needed.get(i)) {
      needed.set(i);
      (nodes[i].convolves() ? nodes[i].arguments() : IntStream.of(sums[i].a, sums[i].b))
          .forEach(used -> need(used, needed));
    }
  }

  /** Puts a state into a lane. */
  public void set(int lane, double[] state) {
    for (int i = 0; i < length; i++) {
      terms[i][0][lane] = state[i];
    }
  }

  /** Reads the state in a lane. */
  public void get(int lane, double[] state) {
    for (int i = 0; i < length; i++) {
      state[i] = terms[i][0][lane];
    }
  }

  /** Fills in the series from the states. */
  public void expand() {
    passes.forEach(Runnable::run);
  }

  private void plan(int i, int degree) {
    Tape.Node node = nodes[i];
    double[] out = terms[i][degree];
    double[][] a = terms[node.a()];
    double[][] b = terms[node.b()];
    switch (node.step()) {
      case ADD, SUBTRACT, SCALE -> combine(out, sums[i], 1, degree);
      case INTEGRATE -> combine(b[degree + 1], sums[i], 1.0 / (degree + 1), degree);
      case MULTIPLY -> {
        if (node.a() == node.b() && degree > 0) {
          // In a square the products come in equal pairs, but for a middle one.
          convolve(out, a, a, 0, (degree - 1) / 2, degree);
          double[] middle = degree % 2 == 0 ? a[degree / 2] : zeros;
          planProducts(out, out, out, ones, middle, middle);
        } else {
          convolve(out, a, b, 0, degree, degree);
        }
      }
      case DIVIDE -> {
        convolve(out, terms[i], b, 0, degree - 1, degree);
        passes.add(() -> divide(out, a[degree], b[0]));
      }
      case FUNCTION -> {
        if (degree == 0) {
          passes.add(
              () -> Arrays.setAll(out, lane -> node.function().apply(a[0][lane], node.number())));
        } else {
          planSum(slopes[i][degree], degree, a[degree], 0, zeros);
          convolve(out, slopes[i], b, 1, degree, degree);
          planSum(out, 1.0 / degree, out, 0, zeros);
        }
      }
      default -> {}
    }
  }

  /** The sum of aⱼ·bₖ₋ⱼ over a range of j, with both ends. */
  private void convolve(double[] out, double[][] a, double[][] b, int from, int to, int k) {
    double[] sum = zeros;
    int j = from;
    for (; j < to; j += 2, sum = out) {
      planProducts(out, sum, a[j], b[k - j], a[j + 1], b[k - j - 1]);
    }
    if (j == to || sum != out) {
      planProducts(out, sum, j == to ? a[j] : zeros, j == to ? b[k - j] : zeros, zeros, zeros);
    }
  }

  private void combine(double[] out, Sum sum, double factor, int degree) {
    planSum(out, factor * sum.ofA, terms[sum.a][degree], factor * sum.ofB, terms[sum.b][degree]);
  }

  private void planSum(double[] out, double ofA, double[] a, double ofB, double[] b) {
    passes.add(() -> add(out, ofA, a, ofB, b));
  }

  private void planProducts(
      double[] out, double[] sum, double[] a, double[] b, double[] c, double[] d) {
    passes.add(() -> addProducts(out, sum, a, b, c, d));
  }

  private static void divide(double[] out, double[] top, double[] bottom) {
    for (int lane = 0; lane < out.length; lane++) {
      out[lane] = (top[lane] - out[lane]) / bottom[lane];
    }
  }

  private static void add(double[] out, double ofA, double[] a, double ofB, double[] b) {
    for (int lane = 0; lane < out.length; lane++) {
      out[lane] = ofA * a[lane] + ofB * b[lane];
    }
  }

  private static void addProducts(
      double[] out, double[] sum, double[] a, double[] b, double[] c, double[] d) {
    for (int lane = 0; lane < out.length; lane++) {
      out[lane] = sum[lane] + (a[lane] * b[lane] + c[lane] * d[lane]);
    }
  }

  /** The series in one lane. */
  public Taylor.Sizes sizes(int lane) {
    return (from, to, degree, weights) -> {
      double most = 0;
      for (int i = from, j = 0; i < to; i++, j = j + 1 == weights.length ? 0 : j + 1) {
        double size = Math.abs(terms[i][degree][lane]) * weights[j];
        most = size <= most ? most : size;
      }
      return most;
    };
  }

  /** Moves each state on by its own time, by Horner's rule. This uses the series up. */
  public void advance(double[] times) {
    double[] squares = new double[times.length];
    addProducts(squares, zeros, times, times, zeros, zeros);
    for (int i = 0; i < length; i++) {
      double[][] series = terms[i];
      for (int k = order - 2; k >= 0; k -= 2) {
        addProducts(series[k], series[k], series[k + 1], times, series[k + 2], squares);
      }
    }
  }
}
