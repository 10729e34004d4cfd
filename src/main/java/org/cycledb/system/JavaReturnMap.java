package org.cycledb.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Attractor;
import org.cycledb.orbit.Differences;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.ReturnMap;
import org.cycledb.orbit.Search;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.jspecify.annotations.Nullable;

/** A system whose {@link ReturnMap} is the caller's own code. No kind restores it. */
final class JavaReturnMap extends DefinedSystem implements Searchable, Iterated {
  private static final long USUAL_STEPS = 1_000_000;
  private static final int SURVEYED = 64;
  private static final int SETTLING = 200;
  private static final int FOLLOWED = 600;

  private final SystemFile file;
  private final Function<Map<String, Double>, ReturnMap> maker;
  private final ReturnMap code;
  final Space space;
  private volatile @Nullable Survey survey;

  /**
   * @param closed whether the trajectories that lasted for a while all went on
   * @param points those of such trajectories
   * @param turn the mean time of a return
   */
  private record Survey(boolean closed, List<double[]> points, double[] middle, double turn) {}

  JavaReturnMap(SystemFile file, Function<Map<String, Double>, ReturnMap> maker) {
    this(file, maker, maker.apply(file.parameters()));
  }

  private JavaReturnMap(
      SystemFile file, Function<Map<String, Double>, ReturnMap> maker, ReturnMap code) {
    super(file, "java-map", file.names("variables"), code.space().circles().length);
    file.allowOnly("name variables parameters observables");
    this.file = file;
    this.maker = maker;
    this.code = code;
    space = code.space();
    if (space.dimension() != variables().size()) {
      throw file.fault(
          "variables",
          "must have a name for each of the "
              + space.dimension()
              + " coordinates of the map's space");
    }
  }

  private Survey survey() {
    Survey known = survey;
    if (known == null) {
      SplittableRandom random = new SplittableRandom(1);
      List<double[]> points = new ArrayList<>();
      DoubleSummaryStatistics times = new DoubleSummaryStatistics();
      double[] sum = new double[space.dimension()];
      boolean leaks = false;
      for (int start = 0; start < SURVEYED; start++) {
        double[] point = code.start(random);
        for (int step = 0; step < FOLLOWED; step++) {
          Leg leg = follow(point, ReturnMap.Detail.END);
          if (leg == null) {
            leaks |= step > SETTLING;
            break;
          }
          times.accept(leg.time());
          sum = Vectors.sum(sum, 1, point);
          point = reduced(leg.end());
          if (step > SETTLING) {
            points.add(point);
          }
        }
      }
      if (times.getCount() == 0) {
        throw InputException.of(
            "none of %s starts of %s has a return. Mend its start or its step.",
            SURVEYED, datasetName());
      }
      known =
          new Survey(
              !leaks && !points.isEmpty(),
              points,
              Vectors.sum(new double[sum.length], 1.0 / (double) times.getCount(), sum),
              times.getAverage());
      survey = known;
    }
    return known;
  }

  /** The code's own leg, once it is seen to be sound. */
  private @Nullable Leg follow(double[] point, ReturnMap.Detail detail) {
    Leg leg = code.step(point.clone(), detail);
    int size = space.dimension();
    double[] slope = leg == null ? null : leg.slope();
    if (leg != null
        && (leg.end().length != size
            || !(leg.time() > 0)
            || (slope != null && slope.length != size * size))) {
      throw InputException.of(
          "a return of %s from %s must have a positive time, %s coordinates at its end, and %s"
              + " numbers in any slope.",
          datasetName(), Arrays.toString(point), size, size * size);
    }
    return leg == null || !(Vectors.greatest(leg.end()) < 1e100)
        ? null
        : new Leg(point, leg.end(), leg.time(), leg.symbol(), slope, null, List.of());
  }

  /** With its slope, by differences if the code gives none. */
  @Nullable Leg sloped(double[] point) {
    Leg leg = follow(point, ReturnMap.Detail.SLOPE);
    return leg == null || leg.slope() != null
        ? leg
        : Differences.sloped(leg, space, moved -> follow(moved, ReturnMap.Detail.END));
  }

  private double[] reduced(double[] point) {
    double[] copy = point.clone();
    for (int i = 0; i < copy.length; i++) {
      double circle = space.circle(i);
      // A point on the seam always takes its lower side.
      double turns = circle == 0 ? 0 : Math.floor(copy[i] / circle + 1e-12);
      copy[i] = circle == 0 ? copy[i] : Math.max(0, copy[i] - circle * turns);
    }
    return copy;
  }

  /**
   * Where a trajectory goes on, with a little noise, since a slope of 2 loses all of an orbit's
   * digits.
   */
  double[] next(Leg leg, SplittableRandom random) {
    double[] point = reduced(leg.end());
    double[] middle = survey().middle;
    Arrays.setAll(point, i -> point[i] + (middle[i] - point[i]) * 1e-14 * random.nextDouble());
    return point;
  }

  /** On the attractor, if it has one. */
  double[] start(SplittableRandom random) {
    if (!closed()) {
      return code.start(random);
    }
    List<double[]> points = survey().points;
    double[] point = points.get(random.nextInt(points.size()));
    return Vectors.sum(point, 1e-7 * random.nextDouble(), Vectors.sum(survey().middle, -1, point));
  }

  @Override
  public boolean closed() {
    return survey().closed;
  }

  @Override
  public Goal complete(Goal goal) {
    return goal.steps() > 0 ? goal : goal.withSteps(USUAL_STEPS);
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new JavaReturnMap(file.at(parameters), maker);
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    return new Own(any -> true);
  }

  @Override
  public Predicate<Solution> onAttractor() {
    return closed() ? new Attractor(space, survey().points)::visits : any -> true;
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    SplittableRandom random = new SplittableRandom(1);
    Stream.generate(() -> start(random)).limit(20).forEach(this::requireTrueSlope);
    return new Search(new Own(onAttractor()), datasetName(), goal, sink).run();
  }

  private void requireTrueSlope(double[] point) {
    Leg own = sloped(point);
    Leg other =
        own == null
            ? null
            : Differences.sloped(own, space, moved -> follow(moved, ReturnMap.Detail.END));
    double[] given = own == null ? null : own.slope();
    double[] measured = other == null ? null : other.slope();
    if (given != null
        && measured != null
        && Vectors.greatest(Vectors.sum(given, -1, measured)) > 1e-4 * Vectors.greatest(measured)) {
      throw InputException.of(
          "the slope of %s at %s is %s, where differences of its ends give %s. Mend it, or leave it"
              + " out.",
          datasetName(), Arrays.toString(point), Arrays.toString(given), Arrays.toString(measured));
    }
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    return cycle -> solve(cycle).map(orbit -> chosen.sums(orbit.points()));
  }

  @Override
  public double circle(int variable) {
    return space.circle(variable);
  }

  @Override
  public int exponents() {
    return space.dimension();
  }

  @Override
  public Launcher launcher(Observables averages) {
    return timedLauncher(averages).launcher();
  }

  @Override
  public TimedLauncher timedLauncher(Observables averages) {
    int size = space.dimension();
    TangentFrames frames = ReturnEnsemble.frames(space, averages);
    return new TimedLauncher(
        unit -> (count, random) -> new ReturnEnsemble(this, frames, averages, unit, count, random),
        survey().turn,
        100.0 * size * size + 200);
  }

  private final class Own implements Dynamics {
    private final Predicate<Solution> visited;

    Own(Predicate<Solution> visited) {
      this.visited = visited;
    }

    @Override
    public Space space() {
      return space;
    }

    @Override
    public @Nullable Leg step(double[] point, Detail detail) {
      Leg leg =
          detail == Detail.END || detail == Detail.SUMS ? follow(point, Detail.END) : sloped(point);
      return leg == null || detail == Detail.END || detail == Detail.SLOPE
          ? leg
          : leg.withSums(observables().sums(List.of(point)));
    }

    @Override
    public double[] start(SplittableRandom random) {
      return JavaReturnMap.this.start(random);
    }

    @Override
    public double[] project(double[] point) {
      return reduced(point);
    }

    @Override
    public double[] next(Leg leg, SplittableRandom random) {
      return JavaReturnMap.this.next(leg, random);
    }

    @Override
    public boolean fills() {
      return !closed() || space.circles().length == space.dimension();
    }

    @Override
    public boolean holds(Solution solved) {
      return visited.test(solved);
    }
  }
}
