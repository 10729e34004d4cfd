package org.cycledb.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.cycledb.lanes.Index;
import org.cycledb.lanes.Kernel;
import org.cycledb.lanes.LaneCode;
import org.cycledb.lanes.LaneCode.Value;
import org.cycledb.lanes.LaneCode.Variable;

/**
 * Turns a stretch of a {@link Tape} into kernels that work out one term of each of its series. The
 * inner terms of all its convolutions need only earlier degrees, so one loop sums them side by
 * side, and straight-line code does the rest.
 *
 * <p>A kernel's work array holds the series end to end. Those of a tangent vector lie further on by
 * its shift, and that vector's rows in the states by its offset.
 */
final class RecurrenceCompiler {
  /**
   * The sums of one loop fit the processor's registers, and the method stays short enough for Java
   * to keep every vector in those.
   */
  private static final int MOST_SUMS = 14;

  private static final int MOST_NODES = 72;

  /** The operations that a kernel does itself. It calls the others. */
  private static final Set<Operator> INLINE =
      EnumSet.of(Operator.STEP, Operator.ABS, Operator.MIN, Operator.MAX, Operator.SQRT);

  private static final Index ZERO = Index.of(0);

  private final Plan plan;
  private final List<Tape.Node> nodes;
  private final List<Integer> part;
  private final LaneCode code;
  private final boolean first;
  private final Index degree;

  /** Each node's term of the present degree, and every other term that has been read. */
  private final Map<Integer, Value> values = new HashMap<>();

  private final Map<Index, Value> read = new HashMap<>();
  private final Map<Integer, Variable> sums = new HashMap<>();
  private final Map<Object, Value> numbers = new HashMap<>();

  /**
   * The work for the nodes that belong to a tangent vector, or for those that do not.
   *
   * @param kept the nodes whose terms are stored
   */
  record Plan(Tape tape, BitSet shifted, List<List<Integer>> parts, BitSet kept) {
    /** With some nodes whose series are read from outside. */
    static Plan of(Tape tape, BitSet shifted, boolean tangent, int[] watched) {
      List<Tape.Node> nodes = tape.nodes;
      List<List<Integer>> parts = new ArrayList<>();
      int[] partOf = new int[nodes.size()];
      for (int i = 0, sums = 0; i < nodes.size(); i++) {
        if (shifted.get(i) == tangent && nodes.get(i).arguments().findAny().isPresent()) {
          boolean convolves = nodes.get(i).convolves() && !tape.valuesOnly;
          if (parts.isEmpty()
              || (convolves && sums == MOST_SUMS)
              || parts.get(parts.size() - 1).size() == MOST_NODES) {
            parts.add(new ArrayList<>());
            sums = 0;
          }
          parts.get(parts.size() - 1).add(i);
          partOf[i] = parts.size();
          sums += convolves ? 1 : 0;
        }
      }
      BitSet kept = new BitSet();
      IntStream.of(watched).forEach(kept::set);
      for (int i = 0; i < nodes.size(); i++) {
        Tape.Node node = nodes.get(i);
        int user = partOf[i];
        boolean stored = (node.convolves() && !tape.valuesOnly) || isCalled(node);
        node.arguments().filter(used -> stored || partOf[used] != user).forEach(kept::set);
        kept.set(i, kept.get(i) || (node.step() == Tape.Step.DIVIDE && !tape.valuesOnly));
      }
      return new Plan(tape, shifted, parts, kept);
    }

    /** The kernels, in order, for the degree 0 or for any higher one. */
    Kernel[] compile(int lanes, boolean first) {
      return parts.stream()
          .map(part -> new RecurrenceCompiler(this, part, new LaneCode(lanes), first).write())
          .toArray(Kernel[]::new);
    }
  }

  private RecurrenceCompiler(Plan plan, List<Integer> part, LaneCode code, boolean first) {
    this.plan = plan;
    nodes = plan.tape.nodes;
    this.part = part;
    this.code = code;
    this.first = first;
    degree = first ? ZERO : LaneCode.DEGREE;
  }

  private static boolean isCalled(Tape.Node node) {
    return node.step() == Tape.Step.LEVEL && !INLINE.contains(node.function());
  }

  private Kernel write() {
    if (!first) {
      sumInnerTerms();
    }
    for (int i : part) {
      Tape.Node node = nodes.get(i);
      if (node.step() == Tape.Step.INTEGRATE) {
        integrate(node);
      } else if (first && isCalled(node)) {
        call(i, node);
      } else if (!vanishes(i)) {
        Value value = compute(i, node).keep();
        values.put(i, value);
        if (plan.kept.get(i)) {
          code.work.set(row(i, degree), value);
        }
      }
    }
    return code.finish();
  }

  private void integrate(Tape.Node node) {
    if (plan.tape.valuesOnly) {
      code.states.set(
          (plan.shifted.get(node.b()) ? LaneCode.OFFSET : ZERO).plus(node.b()), value(node.a()));
    } else if (!vanishes(node.a())) {
      code.work.set(
          row(node.b(), degree.plus(1)),
          first ? value(node.a()) : value(node.a()).times(reciprocal(1)));
    }
  }

  @SuppressWarnings("EnumOrdinal") // The generated code lives no longer than the process.
  private void call(int i, Tape.Node node) {
    Index a = row(node.a(), ZERO);
    Index result = row(i, ZERO);
    switch (node.function()) {
      case SIN -> code.call(LaneFunctions.class, "sine", a, result);
      case COS -> code.call(LaneFunctions.class, "cosine", a, result);
      default ->
          code.call(
              LaneFunctions.class,
              "apply",
              Index.of(node.function().ordinal()),
              a,
              row(node.b(), ZERO),
              result);
    }
  }

  /**
   * For j from 1 to k − 1: aⱼ·bₖ₋ⱼ for a product, bⱼ·yₖ₋ⱼ for a quotient y, and j·aⱼ·bₖ₋ⱼ for a
   * function.
   */
  private void sumInnerTerms() {
    List<Integer> convolved = part.stream().filter(i -> nodes.get(i).convolves()).toList();
    if (convolved.isEmpty()) {
      return;
    }
    Value zero = code.constant(0).keep();
    convolved.forEach(i -> sums.put(i, zero.keep()));
    code.loop(
        Index.of(1),
        degree,
        rising -> {
          Index falling = degree.plus(rising.times(-1));
          Map<Integer, Value> slopes = new HashMap<>();
          for (int i : convolved) {
            Tape.Node node = nodes.get(i);
            Value early =
                node.step() == Tape.Step.FUNCTION
                    ? slopes.computeIfAbsent(
                        node.a(), a -> term(a, rising).times(code.number(rising)).keep())
                    : term(node.step() == Tape.Step.DIVIDE ? i : node.a(), rising);
            sum(i).add(early.times(term(node.b(), falling)));
          }
        });
    read.clear();
  }

  private Value compute(int i, Tape.Node node) {
    int a = node.a();
    int b = node.b();
    return switch (node.step()) {
      case ADD -> vanishes(a) ? value(b) : vanishes(b) ? value(a) : value(a).plus(value(b));
      case SUBTRACT -> vanishes(b) ? value(a) : value(a).minus(value(b));
      case SCALE -> value(a).times(constant(node.number()));
      case DIVIDE ->
          first ? value(a).over(value(b)) : value(a).minus(endTerms(i, i, b)).over(term(b, ZERO));
      case MULTIPLY ->
          first ? value(a).times(value(b)) : value(a).times(term(b, ZERO)).plus(endTerms(i, a, b));
      case FUNCTION ->
          first
              ? value((int) node.number())
              : value(a).times(term(b, ZERO)).plus(reciprocal(0).times(sum(i)));
      default ->
          switch (node.function()) {
            case STEP -> value(a).atLeast(constant(0));
            case ABS -> value(a).abs();
            case MIN -> value(a).min(value(b));
            case MAX -> value(a).max(value(b));
            default -> value(a).sqrt().plus(constant(0));
          };
    };
  }

  /** A node's inner sum, plus the first term of one series times the newest of another. */
  private Value endTerms(int node, int early, int late) {
    return term(early, ZERO).times(value(late)).plus(sum(node));
  }

  private Variable sum(int node) {
    return Objects.requireNonNull(sums.get(node));
  }

  /** One over the degree plus this. */
  private Value reciprocal(int more) {
    return numbers.computeIfAbsent(more, unused -> code.reciprocal(degree.plus(more)).keep());
  }

  private Value constant(double number) {
    return numbers.computeIfAbsent(number, unused -> code.constant(number).keep());
  }

  /** Whether a node's term of the present degree is 0 in any case. */
  private boolean vanishes(int i) {
    Tape.Step step = nodes.get(i).step();
    return !first && (step == Tape.Step.CONSTANT || step == Tape.Step.LEVEL);
  }

  /** A node's term of the present degree. */
  private Value value(int i) {
    if (vanishes(i) || nodes.get(i).step() == Tape.Step.CONSTANT) {
      return constant(first ? nodes.get(i).number() : 0);
    }
    Value known = values.get(i);
    return known == null ? term(i, degree) : known;
  }

  private Value term(int i, Index which) {
    return read.computeIfAbsent(row(i, which), row -> code.work.get(row).keep());
  }

  private Index row(int i, Index which) {
    Index row = which.plus(i * (plan.tape.valuesOnly ? 1 : Taylor.TERMS));
    return plan.shifted.get(i) ? row.plus(LaneCode.SHIFT) : row;
  }
}
