package org.cycledb.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Linearised.Call;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.Index;
import org.cycledb.lanes.Kernel;
import org.cycledb.lanes.LaneCode;
import org.cycledb.lanes.LaneCode.Value;
import org.cycledb.lanes.LaneCode.Variable;

/**
 * The Taylor series in time of the solution of x′ = f(x) and of tangent vectors v′ = f′(x)·v, by
 * recurrences on the formulas' operations. The method is that of Jorba and Zou,
 * doi:10.1080/10586458.2005.10128904. At a kink the series are those of the side on which they
 * start.
 */
public final class Taylor {
  /** The greatest degree of any series. */
  public static final int ORDER = 20;

  static final int TERMS = ORDER + 1;

  /** So many series are summed side by side. */
  private static final int SUMMED = 12;

  /** The degrees whose terms are measured: 0, the last but one, the last, and 1. */
  private static final int MEASURED = 4;

  private final Linearised formulas;
  private final Map<Integer, Sums> compiled = new ConcurrentHashMap<>();

  /** The row of each series of the state. */
  private final int[] starts;

  /** The further rows of the work array: the times, the sizes of the terms, and the weights. */
  private final int times;

  private final int sizes;
  private final int weights;

  /** The kernels that measure the series, that sum them, and that sum the point's rates. */
  private record Sums(Call[] sizes, Call[] values, Call[] rates) {}

  /**
   * For the rate of each variable, and a further formula whose series is wanted. None may jump.
   *
   * @param size how many of the variables, from the first, a tangent vector has a component for
   */
  public Taylor(List<Formula> rates, Formula further, int size, int vectors) {
    formulas = new Linearised(rates, rates.subList(0, size), further, vectors, false);
    starts =
        formulas.stretches.stream()
            .flatMapToInt(part -> IntStream.range(0, part.count()).map(i -> part.row() + i * TERMS))
            .toArray();
    times = formulas.rows;
    sizes = times + 1;
    weights = sizes + 2 * MEASURED;
  }

  /** The sum of some formulas, each times a weight. */
  public static Formula weighted(List<Formula> formulas, IntToDoubleFunction weight) {
    return IntStream.range(0, formulas.size())
        .mapToObj(i -> Formula.constant(weight.applyAsDouble(i)).times(formulas.get(i)))
        .reduce(Formula.ZERO, Formula::plus);
  }

  /** The number of series, which measures the work of a step. */
  public int cost() {
    return formulas.cost();
  }

  public int kinks() {
    return formulas.watched.length - 1;
  }

  /** Room for all the series of so many lanes, for one thread. */
  public Series series(int lanes) {
    return new Series(lanes);
  }

  private Sums compile(int lanes) {
    Kernel measure = sizes(lanes);
    List<Call> measures = new ArrayList<>(List.of(new Call(measure, 0, sizes)));
    for (int vector = 0; vector < formulas.vectors; vector++) {
      measures.add(
          new Call(measure, starts[formulas.variables + vector * formulas.size], sizes + MEASURED));
    }
    return new Sums(
        measures.toArray(Call[]::new),
        horner(lanes, formulas.stretches, false),
        horner(lanes, List.of(new Linearised.Stretch(0, formulas.size, 0)), true));
  }

  /** Adds to some rows the weighed sizes of a vector's terms of the degrees that are measured. */
  private Kernel sizes(int lanes) {
    LaneCode code = new LaneCode(lanes);
    List<Index> degrees =
        List.of(Index.of(0), LaneCode.DEGREE.plus(-1), LaneCode.DEGREE, Index.of(1));
    List<Variable> sums =
        IntStream.range(0, MEASURED)
            .mapToObj(i -> code.work.get(LaneCode.OFFSET.plus(i)).keep())
            .toList();
    code.loop(
        Index.of(0),
        Index.of(formulas.size),
        component -> {
          Value weight = code.work.get(component.plus(weights)).keep();
          Index start = component.times(TERMS).plus(LaneCode.SHIFT);
          for (int i = 0; i < MEASURED; i++) {
            sums.get(i).add(code.work.get(start.plus(degrees.get(i))).abs().times(weight));
          }
        });
    IntStream.range(0, MEASURED).forEach(i -> code.work.set(LaneCode.OFFSET.plus(i), sums.get(i)));
    return code.finish();
  }

  private Call[] horner(int lanes, List<Linearised.Stretch> stretches, boolean rates) {
    Map<Integer, Kernel> byCount = new HashMap<>();
    List<Call> calls = new ArrayList<>();
    for (Linearised.Stretch stretch : stretches) {
      // The last part overlaps the one before it, so that one kernel serves them all.
      int parts = (stretch.count() + SUMMED - 1) / SUMMED;
      int count = (stretch.count() + parts - 1) / parts;
      Kernel kernel = byCount.computeIfAbsent(count, unused -> horner(lanes, count, rates));
      for (int part = 0; part < parts; part++) {
        int from = Math.min(part * count, stretch.count() - count);
        calls.add(new Call(kernel, stretch.row() + from * TERMS, stretch.first() + from));
      }
    }
    return calls.toArray(Call[]::new);
  }

  /** Sums so many series, or their derivatives, by Horner's rule. */
  private Kernel horner(int lanes, int count, boolean rates) {
    LaneCode code = new LaneCode(lanes);
    Value time = code.work.get(Index.of(times)).keep();
    Value zero = code.constant(0).keep();
    List<Variable> sums = Stream.generate(zero::keep).limit(count).toList();
    code.loop(
        Index.of(0),
        LaneCode.DEGREE.plus(rates ? 0 : 1),
        done -> {
          Index degree = LaneCode.DEGREE.plus(done.times(-1));
          for (int i = 0; i < count; i++) {
            Value term = code.work.get(degree.plus(LaneCode.SHIFT).plus(i * TERMS));
            sums.get(i)
                .set(time.times(sums.get(i)).plus(rates ? term.times(code.number(degree)) : term));
          }
        });
    IntStream.range(0, count).forEach(i -> code.states.set(LaneCode.OFFSET.plus(i), sums.get(i)));
    return code.finish();
  }

  /** The series of the states in a block: the variables, and then each tangent vector. */
  public final class Series {
    private final int lanes;
    private final Block work;
    private final double[] terms;
    private final Linearised.Kernels recurrences;
    private final Sums sums;
    private int order = ORDER;

    private Series(int lanes) {
      this.lanes = lanes;
      work = formulas.work(lanes, weights + formulas.size - times);
      terms = work.numbers;
      recurrences = formulas.kernels(lanes);
      sums = compiled.computeIfAbsent(lanes, Taylor.this::compile);
    }

    /** Sets the weight of each component in the sizes of the terms. */
    public void weigh(double[] values) {
      work.fill(weights, values);
    }

    /** Fills them in to an even order, from the states at the time 0. */
    public void expand(Block states, int toOrder) {
      order = toOrder;
      // Only a variable gets a term of the last degree, so another series may have one of a higher
      // order's.
      for (int node : formulas.watched) {
        Arrays.fill(terms, (node * TERMS + order) * lanes, (node * TERMS + order + 1) * lanes, 0);
      }
      Call.all(recurrences.first(), terms, states.numbers, 0);
      for (int degree = 1; degree < order; degree++) {
        Call.all(recurrences.next(), terms, states.numbers, degree);
      }
      Arrays.fill(terms, sizes * lanes, weights * lanes, 0);
      Call.all(sums.sizes, terms, states.numbers, order);
    }

    /**
     * The size of the point's last term, or of the one before it, over that of its first.
     *
     * @param back 0 for the last
     */
    public double tailOfPoint(int lane, int back) {
      return work.get(sizes + 2 - back, lane) / (work.get(sizes, lane) + Double.MIN_NORMAL);
    }

    /** The same for all the tangent vectors together; 0 if there are none. */
    public double tailOfVectors(int lane, int back) {
      return work.get(sizes + MEASURED + 2 - back, lane)
          / (work.get(sizes + MEASURED, lane) + Double.MIN_NORMAL);
    }

    /** The size of the point's last term over that of its velocity. */
    public double tailOfVelocity(int lane) {
      return work.get(sizes + 2, lane) / (work.get(sizes + MEASURED - 1, lane) + Double.MIN_NORMAL);
    }

    public double term(int lane, int variable, int degree) {
      return work.get(starts[variable] + degree, lane);
    }

    /** Moves each state to its own time. */
    public void advance(double[] durations, Block states) {
      System.arraycopy(durations, 0, terms, times * lanes, lanes);
      Call.all(sums.values, terms, states.numbers, order);
    }

    /** Sets some rows to the point's rates at the end of that advance. */
    public void rates(Block states, int first) {
      for (Call call : sums.rates) {
        call.kernel().run(terms, states.numbers, call.shift(), first + call.offset(), order);
      }
    }

    /** Sets a state, or as much of its start as the array holds, to that of a lane at a time. */
    public void at(int lane, double time, double[] state) {
      for (int i = 0; i < state.length; i++) {
        state[i] = at(lane, i, time);
      }
    }

    /** One number of that state. */
    public double at(int lane, int place, double time) {
      return sum(starts[place] * lanes + lane, time);
    }

    /** The further formula at a time or, from 1 on, one that changes sign at a kink. */
    public double watched(int lane, int which, double time) {
      return sum(formulas.watched[which] * TERMS * lanes + lane, time);
    }

    /** Its rate. */
    public double watchedRate(int lane, int which, double time) {
      int start = formulas.watched[which] * TERMS * lanes + lane;
      double square = time * time;
      double even = 0;
      double odd = 0;
      for (int k = order; k > 0; k -= 2) {
        even = even * square + k * terms[start + k * lanes];
        odd = odd * square + (k - 1) * terms[start + (k - 1) * lanes];
      }
      return odd + time * even;
    }

    /**
     * By Horner's rule on the even and the odd terms apart, which the processor runs side by side.
     */
    private double sum(int start, double time) {
      double square = time * time;
      double even = 0;
      double odd = 0;
      for (int at = start + order * lanes; at > start; at -= 2 * lanes) {
        even = even * square + terms[at];
        odd = odd * square + terms[at - lanes];
      }
      return terms[start] + time * (odd + time * even);
    }
  }
}
