package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Guesses;
import org.cycledb.orbit.Space;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/** The equilibria of a flow, by Newton's method, and the small oscillations round them. */
public final class Equilibria {
  /** As a share of each range. In the Lorenz flow a few hundred turns come this near the origin. */
  private static final double NEAR = 0.12;

  private static final int STARTS = 20;
  private static final int MOST_STEPS = 30;
  private static final int PHASES = 16;

  private Equilibria() {}

  /**
   * The motion centre + a·(cosine·cos ωt + sine·sin ωt) of the linear equations, whose size is
   * about a.
   */
  public record Oscillation(double[] centre, double[] cosine, double[] sine, double period) {
    public double[] at(double amplitude, double phase) {
      return Vectors.sum(
          Vectors.sum(centre, amplitude * Math.cos(phase), cosine),
          amplitude * Math.sin(phase),
          sine);
    }

    /** Where it would cross the section. */
    public List<double[]> returns(Dynamics map, double amplitude) {
      double[] times = new double[PHASES];
      Arrays.fill(times, period / PHASES);
      return Guesses.returnsOf(
          map,
          IntStream.range(0, PHASES)
              .mapToObj(i -> at(amplitude, 2 * Math.PI * (i + 0.37) / PHASES))
              .toList(),
          times,
          period / PHASES / 3);
    }
  }

  /**
   * The greatest sum of the positive rates at any that the motion comes near; 0 if there is none.
   */
  static double greatestStretch(Flow flow) {
    Space space = flow.dynamics(List.of()).space();
    Set<double[]> slowest =
        new TreeSet<>(Comparator.comparingDouble(state -> flow.norm(flow.field.velocity(state))));
    flow.survey().paths.forEach(slowest::addAll);
    return slowest.stream()
        .limit(STARTS)
        .flatMap(
            state ->
                near(flow.field, space, state)
                    .filter(found -> space.distance(found, state) < NEAR)
                    .stream())
        .mapToDouble(
            point ->
                eigen(flow.field, space, point)
                    .map(
                        eigen ->
                            Stream.of(eigen.getEigenvalues())
                                .mapToDouble(rate -> Math.max(0, rate.getReal()))
                                .sum())
                    .orElse(Double.POSITIVE_INFINITY))
        .max()
        .orElse(0);
  }

  /** The different ones that some starts lead to. Any forcing is held as it is at the time 0. */
  public static List<double[]> from(Field field, Space space, Supplier<double[]> starts) {
    List<double[]> found = new ArrayList<>();
    Stream.generate(starts)
        .limit(3 * STARTS)
        .flatMap(start -> near(field, space, start).stream())
        .filter(point -> found.stream().allMatch(other -> space.distance(point, other) > 1e-6))
        .forEach(found::add);
    return found;
  }

  private static Optional<double[]> near(Field field, Space space, double[] start) {
    int size = space.dimension();
    double[] point = Arrays.copyOf(start, size);
    double[] ranges = IntStream.range(0, size).mapToDouble(space::range).toArray();
    for (int step = 0; step < MOST_STEPS && space.distance(point, start) < 1; step++) {
      double[] velocity =
          MathArrays.ebeDivide(field.velocity(Arrays.copyOf(point, size + 1)), ranges);
      RealMatrix jacobian = jacobian(field, space, point);
      if (!Double.isFinite(jacobian.getNorm1() + Vectors.greatest(velocity))) {
        break;
      } else if (Vectors.greatest(velocity) <= 1e-11 * jacobian.getNorm1()) {
        return Optional.of(point);
      }
      double[] move =
          new SingularValueDecomposition(jacobian)
              .getSolver()
              .solve(new ArrayRealVector(velocity))
              .toArray();
      point = Vectors.sum(point, -1, MathArrays.ebeMultiply(move, ranges));
    }
    return Optional.empty();
  }

  /** In units of the ranges. */
  private static RealMatrix jacobian(Field field, Space space, double[] point) {
    int size = space.dimension();
    double[] slopes = field.jacobian(Arrays.copyOf(point, size + 1));
    RealMatrix jacobian = MatrixUtils.createRealMatrix(size, size);
    for (int i = 0; i < slopes.length; i++) {
      jacobian.setEntry(
          i / size, i % size, slopes[i] * space.range(i % size) / space.range(i / size));
    }
    return jacobian;
  }

  private static Optional<EigenDecompositionNonSymmetric> eigen(
      Field field, Space space, double[] point) {
    try {
      return Optional.of(new EigenDecompositionNonSymmetric(jacobian(field, space, point)));
    } catch (MathRuntimeException degenerate) {
      return Optional.empty();
    }
  }

  /** One for each complex pair of rates. */
  public static List<Oscillation> oscillations(Field field, Space space, double[] centre) {
    List<Oscillation> modes = new ArrayList<>();
    EigenDecompositionNonSymmetric eigen = eigen(field, space, centre).orElse(null);
    for (int mode = 0; eigen != null && mode < centre.length; mode++) {
      double frequency = eigen.getEigenvalue(mode).getImaginary();
      Complex[] vector = eigen.getEigenvector(mode).toArray();
      double size = Stream.of(vector).mapToDouble(Complex::norm).max().orElseThrow();
      if (frequency > 0) {
        modes.add(
            new Oscillation(
                centre,
                IntStream.range(0, centre.length)
                    .mapToDouble(i -> vector[i].getReal() * space.range(i) / size)
                    .toArray(),
                IntStream.range(0, centre.length)
                    .mapToDouble(i -> -vector[i].getImaginary() * space.range(i) / size)
                    .toArray(),
                2 * Math.PI / frequency));
      }
    }
    return modes;
  }
}
