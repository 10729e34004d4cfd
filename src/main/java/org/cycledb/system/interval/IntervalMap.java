package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Piece;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.SearchSink;
import org.cycledb.output.Quantity;
import org.cycledb.output.Row;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleSink;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.LineMap;
import org.cycledb.system.NecklaceWalk;
import org.cycledb.system.Observables;
import org.cycledb.system.Searchable;
import org.cycledb.system.Splittable;
import org.cycledb.system.Symbolic;
import org.cycledb.system.SystemFile;
import org.jspecify.annotations.Nullable;

/** A piecewise monotone map of an interval, from a system file. */
public final class IntervalMap extends DefinedSystem
    implements Splittable, Symbolic, LineMap, Estimable, Searchable {
  public static final String KIND = "interval-map";

  /** A slope below this is that of a critical point, but for rounding. */
  private static final double FLAT = 1e-6;

  private static final List<String> VARIABLES = List.of("x");

  private static final long USUAL_STEPS = 1_000_000;

  private final SystemFile file;
  private final Interval domain;

  /** From left to right. */
  private final List<Branch> branches;

  private final Map<Character, Branch> bySymbol = new HashMap<>();

  private final boolean cutHere;
  private final QuickSolver quick;

  private volatile @Nullable Expansivity expansivity;
  private @Nullable List<Branch> joined;

  /** What is left of a map with countably many branches; null for any other. */
  private final @Nullable SteepTail tail;

  public IntervalMap(SystemFile file) {
    super(file, KIND, VARIABLES, 1);
    file.allowOnly("name domain parameters observables branch formula lift cuts jumps_at_edge");
    this.file = file;
    domain = file.interval("domain");
    List<Piece> slivers = new ArrayList<>();
    branches = Branches.read(file, domain, slivers);
    branches.forEach(branch -> bySymbol.put(branch.symbol.charAt(0), branch));
    tail = slivers.isEmpty() ? null : new SteepTail(slivers);
    cutHere = !file.has("branch");
    quick = new QuickSolver(domain, observables());
  }

  private Expansivity expansivity() {
    Expansivity known = expansivity;
    if (known == null) {
      known = tail == null ? Expansivity.of(branches, domain) : Expansivity.ofCountable(branches);
      expansivity = known;
    }
    return known;
  }

  @Override
  public boolean closed() {
    double covered =
        branches.stream().mapToDouble(branch -> branch.span.width()).sum()
            + (tail == null ? 0 : tail.width());
    return covered >= domain.width() * (1 - 2 * Branch.TOUCH * branches.size());
  }

  @Override
  public boolean severalAttractors() {
    return closed() && !allOnto(joined()) && new Attractors(branches, domain).several();
  }

  @Override
  public boolean chaosBesideSink() {
    return closed()
        && !expansivity().proven()
        && new Attractors(branches, domain).chaosBesideSink();
  }

  @Override
  public double multiplier(Excluded cycle) {
    return cycle.point().size() == 1
        ? new Attractors(branches, domain).multiplier(cycle)
        : Double.NaN;
  }

  @Override
  public List<Laminar> laminarPoints() {
    List<Laminar> points = MarginalPoints.of(joined(), domain);
    return points.isEmpty() || expansivity().proven() ? points : List.of();
  }

  @Override
  public String ontoBranches() {
    return closed() && tail == null && allOnto(joined()) ? WordCycles.spell(joined()) : "";
  }

  private boolean allOnto(List<Branch> some) {
    return some.stream().allMatch(branch -> branch.image.equals(domain));
  }

  private synchronized List<Branch> joined() {
    if (joined == null) {
      joined = allOnto(branches) ? branches : Branches.joined(branches, domain);
    }
    return joined;
  }

  @Override
  public int fixedPoints(char symbol) {
    UnaryOperator<String> joining = joining();
    return (int)
        branches.stream()
            .filter(branch -> joining.apply(branch.symbol).charAt(0) == symbol)
            .mapToDouble(branch -> branch.jump)
            .distinct()
            .count();
  }

  @Override
  public UnaryOperator<String> joining() {
    Attractors whole = new Attractors(joined(), domain);
    UnaryOperator<String> joining = UnaryOperator.identity();
    for (Branch branch : branches) {
      String symbol = whole.nearest(branch.span.middle()).symbol;
      UnaryOperator<String> others = joining;
      joining =
          symbol.equals(branch.symbol)
              ? others
              : word -> others.apply(word).replace(branch.symbol, symbol);
    }
    return joining;
  }

  @Override
  public double unresolved(Bounds cutoff) {
    return allOnto(joined()) ? 0 : new EndOrbits(joined(), domain).unresolved(cutoff);
  }

  @Override
  public boolean hasCriticalPoint() {
    return branches.stream().anyMatch(branch -> branch.logFloor < Math.log(FLAT));
  }

  @Override
  public double slopeSpread() {
    double most =
        branches.stream().mapToDouble(branch -> branch.logMost(branch.span)).max().orElseThrow();
    return most - branches.stream().mapToDouble(branch -> branch.logFloor).min().orElseThrow();
  }

  @Override
  public double longestJump() {
    return branches.stream().mapToDouble(branch -> Math.abs(branch.jump)).max().orElseThrow();
  }

  @Override
  public Map<Quantity, Uncertain> byOperator(Observables averages, boolean dimension) {
    return tail == null && expansivity().proven()
        ? TransferOperator.averages(branches, domain, averages, dimension)
        : Map.of();
  }

  /** The stored point is pulled back once round its word, which loses no digits. */
  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    return cycle -> {
      double[] point = cycle.point();
      String word = Objects.toString(cycle.symbols(), "");
      if (word.length() < 2 || point.length != 1) {
        return solve(cycle).map(orbit -> chosen.sums(orbit.points()));
      }
      double[] sums = new double[chosen.size()];
      for (int i = word.length() - 1; i >= 0; i--) {
        Branch branch = bySymbol.get(word.charAt(i));
        if (branch == null) {
          return Optional.empty();
        }
        point[0] = branch.inverse().quickly(point[0]);
        chosen.add(point, sums);
      }
      boolean closes = Math.abs(point[0] - cycle.point()[0]) <= WordSolver.NEAR * domain.width();
      return closes ? Optional.of(sums) : solve(cycle).map(orbit -> chosen.sums(orbit.points()));
    };
  }

  @Override
  public List<Row> branches() {
    return branches.stream().map(Branch::row).toList();
  }

  @Override
  public String fullAlphabet() {
    boolean full =
        tail == null
            && branches.stream()
                .allMatch(branch -> branch.image.equals(domain) && branch.logFloor > 0);
    return full ? branches.stream().map(branch -> branch.symbol).collect(Collectors.joining()) : "";
  }

  @Override
  public int missingFixedPoints() {
    return (int)
        branches.stream()
            .filter(branch -> words().solve(List.of(branch), 1, cycle -> {}).isEmpty())
            .count();
  }

  @Override
  public double estimateCycles(Bounds bounds) {
    requireProvable(bounds);
    double byPeriod = Symbolic.countByPeriod(expansivity().growth(), bounds.maxPeriod());
    return expansivity().proven()
        ? Math.min(
            byPeriod, Symbolic.countByStability(expansivity().dimension(), bounds.maxStability()))
        : byPeriod;
  }

  private void requireProvable(Bounds bounds) {
    if (tail != null) {
      tail.requireBeyond(bounds, expansivity().logSlack(), datasetName());
    }
    if (!bounds.limitsPeriod() && !expansivity().proven()) {
      Branch flattest =
          Collections.min(branches, Comparator.comparingDouble(branch -> branch.logFloor));
      throw InputException.of(
          "a stability harvest of %s cannot be proven complete: the slope of the branch %s may fall"
              + " to %s, and no power of the map is shown to expand, so a long cycle could be"
              + " barely unstable. Use `maxPeriod`, alone or as well, or search for its cycles.",
          datasetName(), flattest.symbol, Numbers.rounded(Math.exp(flattest.logFloor), 3));
    }
  }

  @Override
  public void find(Bounds bounds, Shard shard, CycleSink sink) {
    requireProvable(bounds);
    if (cutHere) {
      List<String> first =
          branches.stream().limit(8).map(each -> each.symbol + " on " + each.span).toList();
      String list = String.join(", ", first) + (branches.size() > 8 ? ", and so on." : ".");
      sink.note(datasetName() + " is cut into " + branches.size() + " branches: " + list);
    }
    if (!expansivity().proven()) {
      new Attractors(branches, domain).stableCycles().forEach(sink::exclude);
    }
    WordCycles exact = words();
    double slack = expansivity().logSlack();
    // Letters at either side that are too steep for what is left of the bound are never tried.
    double[] fromLeft =
        branches.stream()
            .mapToDouble(
                branch ->
                    Double.isFinite(slack) ? branch.logFloor - slack : Double.NEGATIVE_INFINITY)
            .toArray();
    double[] toRight = fromLeft.clone();
    Arrays.parallelPrefix(fromLeft, Math::min);
    for (int i = toRight.length - 2; i >= 0; i--) {
      toRight[i] = Math.min(toRight[i], toRight[i + 1]);
    }
    // Words run backwards in time, so that each letter pulls an interval back.
    NecklaceWalk.walk(
        new NecklaceWalk.Tree<Cylinder>() {
          /**
           * A Lyndon word ends in a greater letter than its first. Starting from those keeps a run
           * of one letter off its own, perhaps marginal, fixed point.
           */
          @Override
          public @Nullable Cylinder start(int letter) {
            if (letter + 1 == branches.size() || tooSteep(letter)) {
              return null;
            }
            return new Cylinder(
                    branches.get(letter + 1).span.hull(branches.get(branches.size() - 1).span), 0)
                .after(branches.get(letter));
          }

          private boolean tooSteep(int letter) {
            return branches.get(letter).logFloor - slack > bounds.logLimit();
          }

          @Override
          public int follower(Cylinder state, int letter) {
            double left = bounds.logLimit() - state.logLeast();
            int low = letter;
            for (int high = fromLeft.length; low < high && fromLeft[low] > left; ) {
              int middle = (low + high) >>> 1;
              low = fromLeft[middle] > left ? middle + 1 : low;
              high = fromLeft[middle] > left ? high : middle;
            }
            return low < toRight.length && toRight[low] > left ? toRight.length : low;
          }

          @Override
          public @Nullable Cylinder extend(Cylinder state, int letter) {
            return state.after(branches.get(letter));
          }

          @Override
          public double logLeast(Cylinder state) {
            return Double.isFinite(slack) ? state.logLeast() - slack : Double.NEGATIVE_INFINITY;
          }

          @Override
          public boolean doubles() {
            return !Double.isFinite(slack);
          }

          @Override
          public void close(int[] backwards) {
            if (tooSteep(backwards[0])) {
              return;
            }
            List<Branch> word = new ArrayList<>(backwards.length);
            for (int i = backwards.length - 1; i >= 0; i--) {
              word.add(branches.get(backwards[i]));
            }
            String text = WordCycles.spell(word);
            int shift = Words.leastShift(text);
            Collections.rotate(word, -shift);
            if (doubles()
                || !quick.solve(word, text.substring(shift) + text.substring(0, shift), sink)) {
              exact
                  .solve(word, bounds.maxPeriod(), sink)
                  .forEach(orbit -> sink.accept(orbit.cycle()));
            }
          }
        },
        branches.size(),
        bounds,
        shard,
        sink);
  }

  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    List<Branch> word =
        symbols
            .toString()
            .chars()
            .mapToObj(letter -> bySymbol.get((char) letter))
            .filter(Objects::nonNull)
            .toList();
    return word.size() == symbols.toString().length()
        ? words().solve(word, word.size(), cycle -> {}).stream().findFirst()
        : Optional.empty();
  }

  /** A cycle that shares its word with another has no symbols, and is known by its point. */
  @Override
  public Optional<Orbit> solve(Cycle like) {
    Symbols symbols = like.symbols();
    if (symbols != null || like.point().length != 1) {
      return symbols == null ? Optional.empty() : solve(symbols);
    }
    List<Branch> word = new ArrayList<>();
    for (double x = like.point()[0]; word.size() < like.period(); ) {
      Branch nearest = new Attractors(branches, domain).nearest(x);
      word.add(nearest);
      x = nearest.value(nearest.span.clamp(x));
    }
    List<Branch> root = word.subList(0, Words.root(WordCycles.spell(word)).length());
    return words().solve(root, like.period(), cycle -> {}).stream()
        .filter(orbit -> orbit.cycle().period() == like.period())
        .filter(orbit -> PointIndex.compare(orbit.cycle().point(), like.point()) == 0)
        .findFirst();
  }

  private WordCycles words() {
    return new WordCycles(datasetName(), domain, observables(), expansivity().proven(), cutHere);
  }

  @Override
  public List<double[][]> graph(int points) {
    List<double[][]> graphs = new ArrayList<>();
    for (Branch branch : branches) {
      Interval span = branch.span;
      double[] xs = new double[points];
      Arrays.setAll(xs, i -> span.clamp(span.low() + span.width() * i / (points - 1)));
      graphs.add(new double[][] {xs, Arrays.stream(xs).map(branch::value).toArray()});
    }
    return graphs;
  }

  @Override
  public Launcher launcher(Observables chosen) {
    StepTable table = new StepTable(branches, domain, tail);

    return (trajectories, random) -> new IntervalEnsemble(table, chosen, trajectories, random);
  }

  @Override
  public double hiddenStretch() {
    return tail == null
            && branches.stream().allMatch(branch -> Double.isFinite(branch.logMost(branch.span)))
        ? 0
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean proves(Bounds bounds) {
    return bounds.limitsPeriod() || tail != null || expansivity().proven();
  }

  @Override
  public Goal complete(Goal goal) {
    return goal.inSteps(datasetName(), USUAL_STEPS);
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new IntervalMap(file.at(parameters));
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    return new IntervalDynamics(branches, domain, words());
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    if (!expansivity().proven()) {
      new Attractors(branches, domain).stableCycles().forEach(sink::exclude);
    }
    return Searchable.super.search(goal, sink);
  }
}
