package org.cycledb.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.Index;
import org.cycledb.lanes.Kernel;
import org.cycledb.lanes.LaneCode;

/**
 * The formulas of a flow or a map, with those that carry its tangent vectors, as kernels. A state
 * holds the variables, and then each vector.
 */
final class Linearised {
  /** The operations of the formulas, times the vectors. */
  private static final int SMALL = 150;

  final int variables;
  final int size;
  final int vectors;

  /** The nodes that are read from outside: the further formula, and then each kink. */
  final int[] watched;

  /**
   * The state in stretches whose series lie side by side: the variables with any vectors that are
   * written out, and then each vector that takes its turn in the same code.
   */
  final List<Stretch> stretches = new ArrayList<>();

  /** The rows of the work array. */
  final int rows;

  private final Tape tape;
  private final int terms;
  private final BitSet tangent = new BitSet();
  private final List<RecurrenceCompiler.Plan> plans;
  private final Map<Integer, Kernels> compiled = new ConcurrentHashMap<>();

  /** So many numbers from one in the state, whose series start at a row. */
  record Stretch(int first, int count, int row) {}

  /** A kernel with its shift and its offset. */
  record Call(Kernel kernel, int shift, int offset) {
    static void all(Call[] calls, double[] work, double[] states, int degree) {
      for (Call call : calls) {
        call.kernel.run(work, states, call.shift, call.offset, degree);
      }
    }
  }

  /** Those that read the states and work out the degree 0, and those for any higher one. */
  record Kernels(Call[] first, Call[] next) {}

  /**
   * @param smooth those of the first variables, whose derivatives carry the vectors
   */
  Linearised(
      List<Formula> formulas,
      List<Formula> smooth,
      Formula further,
      int vectors,
      boolean valuesOnly) {
    size = smooth.size();
    this.vectors = vectors;
    variables = formulas.size();
    terms = valuesOnly ? 1 : Taylor.TERMS;
    // A small system's vectors are written out, to share one loop.
    boolean small =
        vectors * smooth.stream().mapToLong(Formula::size).sum() <= SMALL || vectors == 1;
    int inputs = variables + (small ? vectors : 1) * size;
    tape = new Tape(inputs, valuesOnly);
    int wanted = tape.place(further);
    for (int i = 0; i < inputs; i++) {
      int component = (i - variables) % size;
      Formula rate = i < variables ? formulas.get(i) : change(smooth.get(component), i - component);
      tape.node(Tape.Step.INTEGRATE, tape.place(rate), i, 0);
    }
    watched =
        valuesOnly
            ? new int[0]
            : IntStream.concat(IntStream.of(wanted), IntStream.of(tape.kinks())).toArray();
    tangent.set(variables, inputs, !small);
    for (int i = inputs; i < tape.nodes.size(); i++) {
      tangent.set(i, tape.nodes.get(i).arguments().anyMatch(tangent::get));
    }
    plans =
        Stream.of(false, true)
            .map(ofVector -> RecurrenceCompiler.Plan.of(tape, tangent, ofVector, watched))
            .toList();
    int stride = tape.nodes.size() * terms;
    stretches.add(new Stretch(0, small ? inputs : variables, 0));
    for (int vector = 0; vector < vectors && !small; vector++) {
      stretches.add(
          new Stretch(variables + vector * size, size, vector * stride + variables * terms));
    }
    rows = stride * (small ? 1 : vectors);
  }

  /** How a formula changes along the tangent vector that starts at this variable. */
  private Formula change(Formula formula, int vector) {
    return IntStream.range(0, size)
        .mapToObj(i -> formula.derivative(i).times(Formula.variable(vector + i)))
        .reduce(Formula.ZERO, Formula::plus);
  }

  /** The number of series, which measures the work of a step. */
  int cost() {
    return tape.nodes.size() + (vectors - 1) * tangent.cardinality();
  }

  /** A work array with its constants, and with some further rows. */
  Block work(int lanes, int more) {
    Block work = new Block(rows + more, lanes);
    for (int i = 0; i < tape.nodes.size(); i++) {
      if (tape.nodes.get(i).step() == Tape.Step.CONSTANT) {
        work.fill(i * terms, tape.nodes.get(i).number());
      }
    }
    return work;
  }

  Kernels kernels(int lanes) {
    return compiled.computeIfAbsent(
        lanes,
        unused -> {
          LaneCode code = new LaneCode(lanes);
          code.loop(
              Index.of(0),
              Index.of(stretches.get(0).count),
              i -> code.work.set(i.times(terms), code.states.get(i)));
          if (stretches.size() > 1) {
            code.loop(
                Index.of(0),
                Index.of(vectors),
                vector ->
                    code.loop(
                        Index.of(variables),
                        Index.of(variables + size),
                        i ->
                            code.work.set(
                                vector.times(tape.nodes.size()).plus(i).times(terms),
                                code.states.get(vector.times(size).plus(i)))));
          }
          return new Kernels(
              Stream.concat(Stream.of(new Call(code.finish(), 0, 0)), calls(lanes, true))
                  .toArray(Call[]::new),
              tape.valuesOnly ? new Call[0] : calls(lanes, false).toArray(Call[]::new));
        });
  }

  private Stream<Call> calls(int lanes, boolean first) {
    return Stream.concat(
        Stream.of(plans.get(0).compile(lanes, first)).map(kernel -> new Call(kernel, 0, 0)),
        Stream.of(plans.get(1).compile(lanes, first))
            .flatMap(
                kernel ->
                    IntStream.range(0, vectors)
                        .mapToObj(i -> new Call(kernel, i * tape.nodes.size() * terms, i * size))));
  }
}
