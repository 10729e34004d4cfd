package org.cycledb.system.flow.hamiltonian;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Program;
import org.cycledb.numerics.Vectors;
import org.cycledb.support.Numbers;
import org.cycledb.system.SystemFile;
import org.cycledb.system.flow.Field;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** The surface of one energy, with the equations of motion on it. */
final class EnergyShell {
  static final int SIZE = 4;

  /** The places of q₁, q₂, p₁ and p₂ among the variables, as a flow's file may have them. */
  private static final int[][] ORDERS = {{0, 1, 2, 3}, {0, 2, 1, 3}};

  private static final int MOST_STEPS = 40;
  private static final int DRAWS = 400;
  private static final int DEEPEST = 12;

  final Field field;

  /** One over the size of the positions or of the momenta, for each variable. */
  final double[] weights = new double[SIZE];

  /** The places of q₁, q₂, p₁ and p₂. */
  final int[] order;

  private final SystemFile file;

  /** Empty if the file has a start instead. */
  private final List<Interval> box;

  private final double[] start;

  /** H − E; null for a flow, whose energy is known only by its gradient. */
  private final @Nullable Program excess;

  private final @Nullable GaussIntegrator quadrature;

  EnergyShell(SystemFile file, List<String> variables) {
    this.file = file;
    if (variables.size() != SIZE) {
      throw file.fault(
          "variables",
          "has "
              + variables.size()
              + " names, but must have two positions and then their two momenta");
    }
    if (file.has("box") == file.has("start")) {
      throw file.fault("box", "or else 'start' must say where the motion is. Give one of them");
    }
    order = canonicalOrder(file).orElse(ORDERS[0]);
    box = file.has("box") ? file.ranges("box", SIZE) : List.of();
    start =
        box.isEmpty()
            ? file.numbers("start", SIZE)
            : box.stream().mapToDouble(Interval::middle).toArray();
    for (int half = 0; half < SIZE; half += 2) {
      double size = Math.max(size(order[half]), size(order[half + 1]));
      weights[order[half]] = weights[order[half + 1]] = size > 0 ? 1 / size : 1;
    }
    if (file.has("hamiltonian")) {
      Formula energy =
          Field.continuous(file, "hamiltonian", List.of(file.formula("hamiltonian", variables)))
              .get(0);
      if (energy.piecewise()) {
        throw file.fault(
            "hamiltonian",
            "has a kink, at which the force jumps. Smooth it, as with sqrt(x^2 + 1e-4) for abs(x)");
      }
      if (!file.has("energy")) {
        throw file.fault("energy", "is missing. Add the value of the Hamiltonian on the cycles");
      }
      excess = Program.of(List.of(energy.less(file.number("energy", 0))));
      quadrature = null;
      field =
          new Field(
              List.of(
                  energy.derivative(2),
                  energy.derivative(3),
                  Formula.constant(-1).times(energy.derivative(0)),
                  Formula.constant(-1).times(energy.derivative(1))));
    } else {
      excess = null;
      quadrature = new GaussIntegratorFactory().legendre(8, 0, 1);
      field = new Field(file.formulas("flow", variables));
    }
  }

  private double size(int variable) {
    return box.isEmpty() ? Math.abs(start[variable]) : box.get(variable).abs().high();
  }

  /**
   * The order of the variables in which a file's flow has Hamilton's form; empty if it has none, or
   * has angles, forcing or no start to fix its energy.
   */
  static Optional<int[]> canonicalOrder(SystemFile file) {
    if (!file.has("flow")
        || Stream.of("hamiltonian", "wrap", "forcing_period", "box").anyMatch(file::has)
        || file.names("variables").size() != SIZE) {
      return Optional.empty();
    }
    List<Formula> rates = file.formulas("flow", file.names("variables"));
    double[] start = file.numbers("start", SIZE);
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> points =
        Stream.generate(
                () ->
                    DoubleStream.of(start)
                        .map(
                            x ->
                                x
                                    + random.nextDouble(0.01, 0.1)
                                        * (Math.abs(x) + 0.1 * Vectors.greatest(start)))
                        .toArray())
            .limit(3)
            .toList();
    return Stream.of(ORDERS)
        .filter(unused -> rates.stream().noneMatch(Formula::jumps))
        .filter(
            order -> points.stream().allMatch(point -> hasSymmetricHessian(rates, order, point)))
        .findFirst();
  }

  /** ∂H/∂q = −p′ and ∂H/∂p = q′ are a gradient only if their own derivatives are symmetric. */
  private static boolean hasSymmetricHessian(List<Formula> rates, int[] order, double[] point) {
    double[][] hessian = new double[SIZE][SIZE];
    for (int i = 0; i < SIZE * SIZE; i++) {
      int row = i / SIZE;
      hessian[row][i % SIZE] =
          (row < 2 ? -1 : 1)
              * rates.get(order[(row + 2) % SIZE]).derivative(order[i % SIZE]).value(point);
    }
    return IntStream.range(0, SIZE * SIZE)
        .allMatch(
            i -> {
              double entry = hessian[i / SIZE][i % SIZE];
              return Math.abs(entry - hessian[i % SIZE][i / SIZE]) <= 1e-11 * Math.abs(entry);
            });
  }

  double[] gradient(double[] point) {
    double[] velocity = field.velocity(point);
    double[] gradient = new double[SIZE];
    for (int i = 0; i < 2; i++) {
      gradient[order[i]] = -velocity[order[i + 2]];
      gradient[order[i + 2]] = velocity[order[i]];
    }
    return gradient;
  }

  /** H − E at a point. With no formula for H, it is the change on the way from the start. */
  double excess(double[] point) {
    if (excess != null) {
      double[] value = new double[1];
      excess.run(point, value);
      return value[0];
    }
    double[] way = MathArrays.ebeSubtract(point, start);
    DoubleUnaryOperator rate = share -> Vectors.dot(gradient(Vectors.sum(start, share, way)), way);
    return integral(rate, 0, 1, gauss(rate, 0, 1), 1e-14 * (scale(start) + scale(point)), 0);
  }

  private double integral(
      DoubleUnaryOperator rate, double from, double to, double whole, double tolerance, int depth) {
    double middle = (from + to) / 2;
    double first = gauss(rate, from, middle);
    double second = gauss(rate, middle, to);
    return depth == DEEPEST || !(Math.abs(first + second - whole) > tolerance)
        ? first + second
        : integral(rate, from, middle, first, tolerance, depth + 1)
            + integral(rate, middle, to, second, tolerance, depth + 1);
  }

  private double gauss(DoubleUnaryOperator rate, double from, double to) {
    return (to - from)
        * Objects.requireNonNull(quadrature)
            .integrate(x -> rate.applyAsDouble(from + (to - from) * x));
  }

  /** About how much the energy changes over the variables' sizes, near a point. */
  double scale(double[] point) {
    return Vectors.greatest(MathArrays.ebeDivide(gradient(point), weights));
  }

  /** The point of the file's start, or the middle of its box. */
  double[] origin() {
    return start.clone();
  }

  /** The sum of the products of two vectors' components, in units of each variable's size. */
  double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < SIZE; i++) {
      sum += one[i] * other[i] * weights[i] * weights[i];
    }
    return sum;
  }

  double distance(double[] from, double[] to) {
    double[] way = MathArrays.ebeSubtract(to, from);
    return Math.sqrt(dot(way, way));
  }

  /** The direction in which a function with this gradient rises fastest, in those units. */
  double[] uphill(double[] gradient) {
    return MathArrays.ebeDivide(MathArrays.ebeDivide(gradient, weights), weights);
  }

  /**
   * The point of the shell near another; null if there is none.
   *
   * @param momenta whether to leave its positions as they are
   */
  double @Nullable [] project(double[] near, boolean momenta) {
    double[] point = near;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] gradient = gradient(point);
      double[] way = uphill(gradient);
      if (momenta) {
        way[order[0]] = way[order[1]] = 0;
      }
      double length = Math.sqrt(dot(way, way));
      double move = -excess(point) / Vectors.dot(gradient, way) * length;
      point = Vectors.sum(point, Math.max(-0.5, Math.min(0.5, move)) / length, way);
      if (Math.abs(move) < 1e-9) {
        return point;
      }
    }
    return null;
  }

  boolean hasBox() {
    return !box.isEmpty();
  }

  /** A random point of the shell in the box or, with no box, beside the start. */
  double[] draw(SplittableRandom random) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    for (int draw = 0; draw < (seen.getMin() < 0 && seen.getMax() > 0 ? 100 : 1) * DRAWS; draw++) {
      double[] near = new double[SIZE];
      for (int i = 0; i < SIZE; i++) {
        near[i] =
            box.isEmpty()
                ? start[i] + 1e-7 * random.nextDouble(-1, 1) / weights[i]
                : box.get(i).low() + random.nextDouble() * box.get(i).width();
      }
      double[] point = project(near, !box.isEmpty());
      point = point == null && draw >= DRAWS / 2 ? project(near, false) : point;
      if (point != null && isNearBox(point)) {
        return point;
      }
      DoubleStream.of(excess(near)).filter(Double::isFinite).forEach(seen);
    }
    double energy = file.number("energy", 0);
    throw file.fault(
        excess == null ? "start" : "energy",
        excess == null || seen.getCount() == 0
            ? "has no motion at or near "
                + (box.isEmpty() ? "the 'start'" : "the 'box'")
                + ". Move that"
            : String.format(
                "is %s, which cannot be reached from the '%s', where the Hamiltonian is from %s to"
                    + " %s. Change the one or the other",
                Numbers.rounded(energy, 6),
                box.isEmpty() ? "start" : "box",
                Numbers.rounded(energy + seen.getMin(), 4),
                Numbers.rounded(energy + seen.getMax(), 4)));
  }

  boolean isNearBox(double[] point) {
    return IntStream.range(0, box.size())
        .allMatch(i -> box.get(i).widen(0.25 / weights[i]).contains(point[i]));
  }

  /** A point with the same positions as one of the shell, and momenta in a random direction. */
  double[] turned(double[] point, SplittableRandom random) {
    double[] near = point.clone();
    for (int i = 2; i < SIZE; i++) {
      near[order[i]] = random.nextGaussian() / weights[order[i]] / 2;
    }
    return Objects.requireNonNullElse(project(near, true), point);
  }

  /** The same point with its momenta reversed. */
  double[] reversed(double[] point) {
    double[] image = point.clone();
    image[order[2]] *= -1;
    image[order[3]] *= -1;
    return image;
  }

  /** The rate of the action, p·q′. */
  Formula actionRate() {
    return Formula.variable(order[2])
        .times(field.formulas.get(order[0]))
        .plus(Formula.variable(order[3]).times(field.formulas.get(order[1])));
  }

  /** A formula that rises through 0 wherever the distance from the origin is greatest. */
  Formula farthest() {
    return Formula.constant(-1)
        .times(
            Formula.variable(order[0])
                .times(field.formulas.get(order[0]))
                .plus(Formula.variable(order[1]).times(field.formulas.get(order[1]))));
  }

  /** The symplectic product. */
  double area(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < 2; i++) {
      sum += one[order[i]] * other[order[i + 2]] - one[order[i + 2]] * other[order[i]];
    }
    return sum;
  }
}
