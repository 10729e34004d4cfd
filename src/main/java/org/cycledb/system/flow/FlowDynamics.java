package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Shooting;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** A flow as the engine sees it: the return map of its section, or of a period of its forcing. */
final class FlowDynamics implements Dynamics {
  private static final int MOST_PROJECTIONS = 12;

  /** Trajectories start this far from a known one, and soon part from it. */
  private static final double JITTER = 1e-3;

  private final Flow flow;
  private final Equations equations;
  private final Equations integrals;
  private final Space space;
  private final @Nullable Partition partition;
  private final @Nullable Trajectory trajectory;
  private final List<List<Leg>> sample = new ArrayList<>();

  /** One that is to be searched needs a trajectory. */
  FlowDynamics(
      Equations equations, @Nullable Partition partition, @Nullable Trajectory trajectory) {
    flow = equations.flow;
    this.equations = equations;
    this.partition = partition;
    this.trajectory = trajectory;
    integrals = flow.integrands().isEmpty() ? flow.plain : new Equations(flow, flow.integrands());
    space = flow.circles.space(DoubleStream.of(flow.weights).map(weight -> 1 / weight).toArray());
    List<double[]> points = trajectory == null ? List.of() : trajectory.points;
    for (int i = 0; trajectory != null && i + 1 < points.size(); i++) {
      if (!trajectory.restarts.get(i + 1)) {
        if (sample.isEmpty() || trajectory.restarts.get(i)) {
          sample.add(new ArrayList<>());
        }
        sample
            .get(sample.size() - 1)
            .add(
                named(
                    Leg.of(points.get(i), points.get(i + 1))
                        .withTime(trajectory.times.get(i + 1) - trajectory.times.get(i))));
      }
    }
  }

  private Leg named(Leg leg) {
    return partition == null ? leg : leg.withSymbol(partition.symbol(leg.start()));
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public @Nullable Leg step(double[] point, Detail detail) {
    return steps(List.of(point), detail).get(0);
  }

  @Override
  public List<@Nullable Leg> steps(List<double[]> points, Detail detail) {
    boolean tangents = detail == Detail.SLOPE || detail == Detail.ALL;
    // Without the tangents, a leg that never returns is given up at less cost.
    List<@Nullable Leg> scouted =
        detail == Detail.SLOPE && flow.size > 3 ? steps(points, Detail.END) : null;
    List<Run> runs = new ArrayList<>(points.size());
    List<Run> sent = new ArrayList<>(points.size());
    for (double[] point : points) {
      Run run =
          tangents ? new SlopedRun(equations, point, detail == Detail.ALL) : integrals.from(point);
      if (scouted == null || scouted.get(runs.size()) != null) {
        sent.add(run);
      }
      runs.add(run.aimAtSection());
    }
    (tangents ? equations : integrals)
        .follow(sent, detail == Detail.SLOPE ? Precision.ROUGH : Precision.ROUNDING);
    List<@Nullable Leg> legs = new ArrayList<>(points.size());
    for (Run run : runs) {
      legs.add(run.arrived() ? leg(points.get(legs.size()), run, detail) : null);
    }
    return legs;
  }

  private @Nullable Leg leg(double[] start, Run run, Detail detail) {
    double[] end = run.point();
    double time = flow.autonomous() ? run.time : flow.forcing;
    char symbol = partition == null ? '\0' : partition.symbol(start);
    double[] sums = detail == Detail.SUMS || detail == Detail.ALL ? run.sums() : null;
    if (!(run instanceof SlopedRun sloped)) {
      return new Leg(start, end, time, symbol, null, sums, List.of());
    }
    List<DMatrixRMaj> factors = sloped.factors();
    double[] slope = sloped.slope(factors);
    if (flow.autonomous()) {
      double[] velocity = flow.field.velocity(end);
      double[] normal = flow.field.normal(end);
      // So slow a crossing is an equilibrium or a tangency.
      if (!(Vectors.dot(normal, velocity) * time
          > 1e-6 * Vectors.greatest(MathArrays.ebeDivide(normal, flow.weights)))) {
        return null;
      }
      slope = Poincare.intoSection(slope, velocity, normal);
    }
    return new Leg(start, end, time, symbol, slope, sums, sums == null ? List.of() : factors);
  }

  @Override
  public double roughness() {
    return Precision.ROUGHNESS;
  }

  /** On to the section, where the flow rises through it. */
  @Override
  public double @Nullable [] project(double[] near) {
    double[] point = near;
    for (int step = 0; step < MOST_PROJECTIONS && flow.autonomous(); step++) {
      double[] normal = flow.field.normal(point);
      double[] way = flow.survey().onLevel(MathArrays.ebeDivide(normal, flow.weights));
      double[] move = MathArrays.scale(flow.field.height(point) / Vectors.dot(normal, way), way);
      double size = flow.norm(move);
      point = size < 1e-13 * (1 + flow.norm(point)) ? point : MathArrays.ebeSubtract(point, move);
      if (size < 1e-7) {
        return Vectors.dot(normal, flow.field.velocity(point)) > 0 ? flow.reduced(point) : null;
      }
    }
    return flow.autonomous() ? null : flow.reduced(point);
  }

  @Override
  public double[] start(SplittableRandom random) {
    List<double[]> points = Objects.requireNonNull(trajectory).points;
    double[] known = points.get(random.nextInt(points.size()));
    Run run =
        flow.plain.from(
            flow.box.isEmpty() ? flow.survey().jitter(known, JITTER, random) : flow.inBox(random));
    return run.toSection() && flow.holds(run.point()) ? flow.reduced(run.point()) : known;
  }

  @Override
  public double @Nullable [] next(Leg leg, SplittableRandom random) {
    return flow.holds(leg.end()) ? flow.reduced(leg.end()) : null;
  }

  @Override
  public boolean holds(Solution solved) {
    return solved.points().stream().allMatch(flow::holds);
  }

  @Override
  public boolean countsReturns() {
    return flow.countsReturns();
  }

  @Override
  public double tolerance() {
    return 3e-14;
  }

  @Override
  public double cost() {
    return Objects.requireNonNull(trajectory).stepsPerTurn() * equations.cost();
  }

  @Override
  public int legsPerRound() {
    return Objects.requireNonNull(trajectory).points.size();
  }

  @Override
  public int longestTrajectory() {
    return flow.box.isEmpty() ? Integer.MAX_VALUE : Trajectory.MOST_IN_BOX;
  }

  @Override
  public List<List<Leg>> sample() {
    return sample;
  }

  @Override
  public List<Image> symmetries() {
    return Symmetries.of(flow).stream().map(symmetry -> new Image(symmetry, false)).toList();
  }

  @Override
  public Comparator<double[]> order() {
    return Comparator.comparingDouble(space::key);
  }

  /**
   * Those round the equilibria in a box. The cycles of an attractor are all shadowed by its
   * trajectories.
   */
  @Override
  public List<List<double[]>> guesses() {
    if (flow.box.isEmpty()) {
      return List.of();
    }
    SplittableRandom random = new SplittableRandom(1);
    List<List<double[]>> guesses = new ArrayList<>();
    for (double[] rest : Equilibria.from(flow.field, space, () -> flow.inBox(random))) {
      if (!flow.autonomous()) {
        Shooting.of(new Sliced())
            .fromPoints(
                IntStream.range(0, Sliced.SLICES).mapToObj(i -> Sliced.at(rest, i)).toList())
            .ifPresent(legs -> guesses.add(List.of(Arrays.copyOf(legs.get(0).start(), flow.size))));
      }
      for (Equilibria.Oscillation mode :
          flow.autonomous()
              ? Equilibria.oscillations(flow.field, space, rest)
              : List.<Equilibria.Oscillation>of()) {
        DoubleStream.of(0.01, 0.03, 0.1, 0.2, 0.4)
            .forEach(size -> guesses.add(mode.returns(this, size)));
      }
    }
    return guesses;
  }

  /**
   * A period of the forcing, in slices too short to stretch much. The last coordinate counts them.
   */
  private final class Sliced implements Dynamics {
    static final int SLICES = 32;

    static double[] at(double[] point, int slice) {
      double[] state = Arrays.copyOf(point, point.length + 1);
      state[point.length] = slice;
      return state;
    }

    @Override
    public Space space() {
      return flow.circles.space(
          IntStream.rangeClosed(0, flow.size)
              .mapToDouble(i -> i < flow.size ? space.range(i) : 1)
              .toArray());
    }

    @Override
    public @Nullable Leg step(double[] point, Detail detail) {
      int size = flow.size;
      SlopedRun run = new SlopedRun(equations, point, true);
      run.state[size] = point[size] * flow.forcing / SLICES;
      if (!run.advance(flow.forcing / SLICES)) {
        return null;
      }
      double[] own = run.slope(run.factors());
      double[] slope = new double[(size + 1) * (size + 1)];
      IntStream.range(0, size)
          .forEach(row -> System.arraycopy(own, row * size, slope, row * (size + 1), size));
      return Leg.of(point, at(run.point(), (int) (Math.round(point[size]) + 1) % SLICES))
          .withSlope(slope)
          .withSums();
    }

    @Override
    public double[] start(SplittableRandom random) {
      return at(flow.inBox(random), 0);
    }
  }
}
