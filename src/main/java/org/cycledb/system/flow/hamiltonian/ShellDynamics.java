package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Space;
import org.cycledb.system.flow.Equilibria;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Precision;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A Hamiltonian flow as the engine sees it. Each point moves only along the shell and the section,
 * so the two marginal multipliers never appear.
 */
final class ShellDynamics implements Dynamics {
  private static final int RETURNS = 48;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;
  private final Space space;

  /** Whether each return has as its symbol the name of its fold. */
  private final boolean named;

  private final boolean bySeries;

  ShellDynamics(HamiltonianFlow flow, boolean named, boolean bySeries) {
    this.flow = flow;
    shell = flow.shell;
    this.named = named;
    this.bySeries = bySeries;
    space =
        Space.of(DoubleStream.of(shell.weights).map(weight -> 1 / weight).toArray())
            .dividedBy(flow.section.stabiliser().stream().skip(1).map(Symmetry::affine).toList());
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
    Integrator integrator = detail == Detail.END ? flow.plain : flow.tangent;
    List<Passage> passages =
        points.stream()
            .map(point -> new Passage(flow, integrator, point, Passage.Watcher.NONE))
            .toList();
    integrator.follow(passages, detail == Detail.END ? Precision.ROUNDING : Precision.ROUGH);
    List<@Nullable Leg> legs = new ArrayList<>(points.size());
    for (Passage passage : passages) {
      Passage.Return result = passage.result(null);
      legs.add(result == null ? null : leg(points.get(legs.size()), result, null));
    }
    return legs;
  }

  private Leg leg(double[] start, Passage.Return passage, double @Nullable [] sums) {
    String name = passage.fold().name();
    char symbol = named && name.length() == 1 ? name.charAt(0) : '\0';
    if (passage.tangents().length == 0) {
      return new Leg(start, passage.end(), passage.time(), symbol, null, null, List.of());
    }
    DMatrixRMaj into = new DMatrixRMaj(2, SIZE);
    DMatrixRMaj out = new DMatrixRMaj(SIZE, 2);
    double[] slope = new double[SIZE * SIZE];
    for (int k = 0; k < 2; k++) {
      for (int j = 0; j < SIZE; j++) {
        into.set(k, j, passage.tangents()[k][j] * shell.weights[j] * shell.weights[j]);
        out.set(j, k, passage.images()[k][j]);
        for (int i = 0; i < SIZE; i++) {
          slope[i * SIZE + j] += passage.images()[k][i] * into.get(k, j);
        }
      }
    }
    return new Leg(
        start,
        passage.end(),
        passage.time(),
        symbol,
        slope,
        sums,
        sums == null ? List.of() : List.of(into, out));
  }

  /** The Maslov index and the winding belong to the whole cycle, and are put on its last leg. */
  @Override
  public @Nullable List<Leg> measure(List<double[]> points, List<Leg> near) {
    Integrator integrator = flow.measuring(bySeries);
    boolean transverse = !flow.transverse.isEmpty();
    Windings windings = new Windings(shell, integrator, transverse);
    double[] solutions = transverse ? new double[] {1, 0, 0, 1} : new double[0];
    double[] direction = unstable(near);
    int action = flow.storedObservables().size();
    List<Leg> legs = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      double[][] tangents = flow.section.tangents(points.get(i));
      double[] parts = {shell.dot(direction, tangents[0]), shell.dot(direction, tangents[1])};
      windings.unstable = MathArrays.scale(1 / Vectors.greatest(parts), parts);
      Passage.Return passage =
          new Passage(flow, integrator, points.get(i), windings)
              .withLast(solutions)
              .follow(points.get((i + 1) % points.size()));
      if (passage == null) {
        return null;
      }
      direction =
          Vectors.sum(
              MathArrays.scale(windings.unstable[0], passage.images()[0]),
              windings.unstable[1],
              passage.images()[1]);
      solutions = Arrays.copyOfRange(passage.sums(), action + 2, passage.sums().length);
      double[] sums = new double[flow.layout().observables().size()];
      System.arraycopy(passage.sums(), 1, sums, 0, action + 1);
      if (i + 1 == points.size()) {
        sums[action + 1] =
            Math.rint(windings.planeTurn / Math.PI) + flow.maslovPerCrossing * points.size();
        if (transverse) {
          sums[action + 2] = windings.windingNumber(solutions[0] + solutions[3]);
        }
      }
      legs.add(leg(points.get(i), passage, sums));
    }
    return legs;
  }

  /**
   * The unstable direction at the start. If M has the multipliers Λ and 1/Λ, M − 1/Λ takes any
   * other to it.
   */
  private double[] unstable(List<Leg> legs) {
    double[][] tangents = flow.section.tangents(legs.get(0).start());
    double[][] images = tangents.clone();
    for (Leg leg : legs) {
      Arrays.setAll(images, k -> Vectors.times(Objects.requireNonNull(leg.slope()), images[k]));
    }
    double half = (shell.dot(tangents[0], images[0]) + shell.dot(tangents[1], images[1])) / 2;
    double least = 1 / (half + Math.copySign(Math.sqrt(Math.max(0, half * half - 1)), half));
    Arrays.setAll(
        images, k -> Vectors.sum(images[k], Math.abs(half) > 1 ? -least : 0, tangents[k]));
    return images[shell.dot(images[0], images[0]) > shell.dot(images[1], images[1]) ? 0 : 1];
  }

  @Override
  public double @Nullable [] project(double[] point) {
    return flow.section.project(point);
  }

  /** Half come from any box, and the rest from where trajectories have been, in new directions. */
  @Override
  public double[] start(SplittableRandom random) {
    List<Leg> chain = sample().get(random.nextInt(sample().size()));
    double[] place = chain.get(random.nextInt(chain.size())).start();
    double[] start =
        entering(
            shell.hasBox() && random.nextBoolean()
                ? shell.draw(random)
                : shell.turned(place, random));
    return start == null ? place : start;
  }

  /** The first crossing after a point of the shell; null if there is none. */
  double @Nullable [] entering(double[] point) {
    Leg leg = step(point, Detail.END);
    return leg == null ? null : project(leg.end());
  }

  @Override
  public boolean fills() {
    return true;
  }

  @Override
  public boolean preservesArea() {
    return true;
  }

  @Override
  public double tolerance() {
    return 5e-13;
  }

  @Override
  public double roughness() {
    return Precision.ROUGHNESS;
  }

  @Override
  public double cost() {
    return HamiltonianFlow.STEPS_PER_TURN * flow.tangent.cost();
  }

  @Override
  public int longestTrajectory() {
    return RETURNS;
  }

  @Override
  public Detail trajectoryDetail() {
    return Detail.SLOPE;
  }

  @Override
  public List<List<Leg>> sample() {
    return flow.sample().chains();
  }

  /** Most Hamiltonians are even in the momenta, and then a cycle run backwards is one too. */
  @Override
  public List<Image> symmetries() {
    boolean even =
        Symmetry.probes(shell).stream()
            .allMatch(
                point ->
                    !(Math.abs(shell.excess(shell.reversed(point)) - shell.excess(point))
                        > 1e-9 * shell.scale(point)));
    return even ? List.of(new Image(shell::reversed, true)) : List.of();
  }

  /**
   * Round a saddle beneath the energy there is a cycle in the neck, which trajectories only pass.
   */
  @Override
  public List<List<double[]>> guesses() {
    SplittableRandom random = new SplittableRandom(1);
    List<List<double[]>> guesses = new ArrayList<>();
    Supplier<double[]> starts = () -> shell.hasBox() ? shell.draw(random) : start(random);
    for (double[] rest : Equilibria.from(shell.field, space, starts)) {
      for (Equilibria.Oscillation mode :
          shell.isNearBox(rest)
              ? Equilibria.oscillations(shell.field, space, rest)
              : List.<Equilibria.Oscillation>of()) {
        // The energy rises as the square of the amplitude.
        double rise = shell.excess(mode.at(1e-3, 0)) - shell.excess(rest);
        double amplitude = 1e-3 * Math.sqrt(-shell.excess(rest) / rise);
        if (amplitude < 2) {
          guesses.add(mode.returns(this, amplitude));
        }
      }
    }
    return guesses;
  }

  @Override
  public Comparator<double[]> order() {
    double[] mix = MathArrays.ebeDivide(new double[] {0.81, 0.37, 0.29, 0.11}, shell.weights);
    return Comparator.comparingDouble(point -> shell.dot(point, mix));
  }
}
