package org.cycledb.system.intermittent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.formula.Interval;
import org.cycledb.output.Row;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleSink;
import org.cycledb.system.Estimable;
import org.cycledb.system.LineMap;
import org.cycledb.system.NamedValues;
import org.cycledb.system.Observables;
import org.cycledb.system.Splittable;
import org.cycledb.system.Symbolic;

/**
 * The map f(x) = x(1 + 2|2x|^α) on the cell [−1/2, 1/2], with the symbols {@code -}, {@code 0} and
 * {@code +}.
 *
 * <p>Dettmann and Cvitanović, "Cycle expansions for intermittent diffusion",
 * arXiv:chao-dyn/9708011.
 */
public final class IntermittentMap implements Splittable, Symbolic, LineMap, Estimable {
  public static final String KIND = "intermittent";

  /** The table of excursions and the path of the walk both grow with the longest word. */
  private static final double LONGEST_WORD = 2e6;

  /** Words that start with a run shorter than this have subtrees worth sharing among threads. */
  private static final int SHARED_RUNS = 12;

  private final double alpha;
  private final ExcursionTable table;

  /** The map at this α, which must exceed −1. */
  public IntermittentMap(double alpha) {
    if (!(alpha > -1 && alpha <= 1e6)) {
      throw InputException.of(
          "alpha is %s, but must be greater than -1 and at most 1e6. Try 0.5.",
          Numbers.format(alpha));
    }
    this.alpha = alpha + 0.0;
    this.table = new ExcursionTable(this.alpha);
  }

  double alpha() {
    return alpha;
  }

  /** With u = |x|, the excess is (2u)^(1 + α). */
  @Override
  public List<Laminar> laminarPoints() {
    Interval exits = new Interval(new Preimage(alpha, -1).point() / 2, 0.5);
    Side both =
        new Side(
            0,
            alpha,
            0,
            Math.pow(2, 1 + alpha),
            exits,
            u -> Math.pow(2 * u, 1 + alpha),
            u -> 2 * (1 + alpha) * Math.pow(2 * u, alpha));
    return List.of(new Laminar('0', 0, 0, List.of(both)));
  }

  @Override
  public String ontoBranches() {
    return fullAlphabet();
  }

  @Override
  public List<String> variables() {
    return List.of("x");
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables observables) {
    OrbitSums quick = new OrbitSums(alpha, table, observables);
    return cycle ->
        quick.of(cycle).or(() -> solve(cycle).map(orbit -> observables.sums(orbit.points())));
  }

  @Override
  public Identity identity() {
    return NamedValues.identity(KIND, parameters(), alpha);
  }

  @Override
  public Layout layout() {
    return new Layout(1, List.of());
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("alpha", alpha);
  }

  @Override
  public boolean conserved() {
    return true;
  }

  @Override
  public boolean driftless() {
    return true;
  }

  @Override
  public List<String> caveats() {
    return alpha < 1
        ? List.of()
        : List.of(
            "for alpha ≥ 1 the true D is 0, and so is the Lyapunov exponent. An expansion gives a"
                + " truncation, which falls slowly towards 0 as the cutoff grows.");
  }

  @Override
  public String fullAlphabet() {
    return "-0+";
  }

  @Override
  public int missingFixedPoints() {
    return alpha == 0 ? 0 : 1;
  }

  @Override
  public double estimateCycles(Bounds bounds) {
    double longest = longestPeriod(bounds);
    double count =
        Math.min(
            Symbolic.countByStability(1, bounds.maxStability()),
            Symbolic.countByPeriod(3, bounds.maxPeriod()));
    if (longest > LONGEST_WORD) {
      throw InputException.of(
          "at alpha = %s, %s admits about %s cycles, and words of about %s symbols, past the limit"
              + " of %s. Lower the bound, or add `maxPeriod`.",
          Numbers.format(alpha),
          bounds.describe(),
          Numbers.rounded(count, 2),
          Numbers.rounded(longest, 2),
          Numbers.brief(LONGEST_WORD));
    }
    return count;
  }

  @Override
  public double estimateBytesPerCycle(Bounds bounds) {
    // Runs of zeros compress some eighty-fold, and the mean period is a fraction of the longest.
    return 90 + longestPeriod(bounds) / 80 * Math.max(0, alpha / (alpha + 10));
  }

  /** Of 0ⁿ+, from Λ ≈ (2αn)^(1 + 1/α), or of +ⁿ, whichever is longer. */
  private double longestPeriod(Bounds bounds) {
    double log = Math.log(bounds.maxStability());
    double laminar = alpha > 0 ? Math.expm1(log * alpha / (1 + alpha)) / (2 * alpha) : 0;
    return Math.min(bounds.maxPeriod(), Math.max(laminar, log / Math.log(3 + 2 * alpha)));
  }

  @Override
  public void find(Bounds bounds, Shard shard, CycleSink sink) {
    if (alpha > 0) {
      sink.exclude(Excluded.of(false, "0", 1, new double[1], new double[1]));
    }
    if (alpha == 0 && shard.index() == 1 && bounds.admits(1, Math.log(3))) {
      sink.accept(cycle(Symbols.of("0"), 1, 0, Math.log(3)));
    }
    Excursion[] excursions = table.upTo(bounds.logLimit() * JumpWalk.SLACK, bounds.maxPeriod());
    // Of a cycle and its mirror image, the walk takes the one whose longest run ends in `+`.
    List<int[]> tasks = new ArrayList<>();
    for (int zeros = 0; zeros < excursions.length; zeros++) {
      int first = 2 * zeros + 1;
      int width = zeros < SHARED_RUNS ? 1 : first + 1;
      for (int second = 0; second <= first; second += width) {
        tasks.add(new int[] {first, second, second + width - 1});
      }
    }
    // The early tasks hold most of the work, so threads draw them one at a time.
    AtomicInteger drawn = new AtomicInteger();
    IntStream.range(0, tasks.size())
        .parallel()
        .forEach(
            unused -> {
              int[] task = tasks.get(drawn.getAndIncrement());
              new JumpWalk(this, excursions, bounds, shard, sink).run(task[0], task[1], task[2]);
            });
  }

  Cycle cycle(Symbols symbols, int period, int translation, double logStability) {
    Cycle.Builder cycle = Cycle.builder().symbols(symbols).period(period).translation(translation);
    // Where every slope on the cycle is 3 + 2α, the closed form keeps 243 from becoming 242.99….
    return (alpha == 0 || period == 1
            ? cycle.stability(Math.pow(3 + 2 * alpha, period))
            : cycle.logStability(logStability, false))
        .build();
  }

  /** Steps through every symbol and uses no interpolation, so it is a check on the finder. */
  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    String word = symbols.toString();
    if (!word.matches("[-0+]+") || (word.equals("0") && alpha != 0)) {
      return Optional.empty();
    }
    int length = word.length();
    int lastJump = Math.max(word.lastIndexOf('+'), word.lastIndexOf('-'));
    double[][] points = new double[length][1];
    int[] letters = JumpWords.parse(word);
    double logStability = 0;
    double point = 0;
    double step = 1;
    for (int pass = 0; pass < 500 && Math.abs(step) > 1e-15 && letters.length > 0; pass++) {
      double landing = point;
      int at = lastJump;
      logStability = 0;
      for (int letter : letters) {
        int sign = JumpWords.sign(letter);
        Preimage preimage = new Preimage(alpha, sign * landing);
        for (int i = 0; i <= JumpWords.zeros(letter); i++) {
          if (i > 0) {
            preimage.stepBack();
          }
          landing = sign * preimage.point();
          points[Math.floorMod(at--, length)][0] = landing / 2;
        }
        logStability += preimage.logSlope();
      }
      step = landing - point;
      point = Math.max(-1, Math.min(1, point - step / Math.expm1(-logStability)));
    }
    if (!Double.isFinite(logStability)) {
      return Optional.empty();
    }
    int translation = Arrays.stream(letters).map(JumpWords::sign).sum();
    return Optional.of(
        new Orbit(
            cycle(symbols, length, translation, logStability), List.of("x"), List.of(points)));
  }

  @Override
  public List<double[][]> graph(int points) {
    double edge = new Preimage(alpha, -1).point() / 2;
    double[] ends = {-0.5, -edge, edge, 0.5};
    List<double[][]> branches = new ArrayList<>();
    for (int branch = 0; branch < 3; branch++) {
      double[][] graph = new double[2][points];
      for (int i = 0; i < points; i++) {
        double x = ends[branch] + (ends[branch + 1] - ends[branch]) * i / (points - 1);
        graph[0][i] = x;
        graph[1][i] = x + Math.copySign(Math.pow(Math.abs(2 * x), 1 + alpha), x) - (branch - 1);
      }
      branches.add(graph);
    }
    return branches;
  }

  @Override
  public List<Row> branches() {
    List<double[][]> ends = graph(2);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Interval span = new Interval(ends.get(i)[0][0], ends.get(i)[0][1]);
      rows.add(LineMap.branch(fullAlphabet().substring(i, i + 1), span, -0.5, 0.5, i - 1));
    }
    return rows;
  }

  @Override
  public Launcher launcher(Observables averages) {
    TabulatedPower power = new TabulatedPower(alpha);
    return (trajectories, random) ->
        new IntermittentEnsemble(power, alpha, averages, trajectories, random);
  }

  @Override
  public double hiddenStretch() {
    return alpha < 0 ? Double.POSITIVE_INFINITY : 0;
  }
}
