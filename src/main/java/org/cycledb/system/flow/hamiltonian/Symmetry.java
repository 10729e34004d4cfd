package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Taylor;
import org.cycledb.orbit.Affine;
import org.cycledb.support.Numbers;
import org.cycledb.system.SystemFile;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/**
 * A linear change of the variables, with or without a shift, that keeps the motion as it is.
 *
 * @param name its key in the file; empty for one that is only a product of those
 * @param columns the image of each unit vector
 */
record Symmetry(String name, double[][] columns, double[] shift) {
  private static final int MOST = 96;
  private static final double SAME = 1e-9;

  static final Symmetry IDENTITY =
      new Symmetry("", MatrixUtils.createRealIdentityMatrix(SIZE).getData(), new double[SIZE]);

  /** The group that a file's symmetries generate, from the identity on. */
  static List<Symmetry> group(
      SystemFile file, List<String> variables, EnergyShell shell, Formula clock) {
    List<Symmetry> named = new ArrayList<>();
    file.section("symmetries")
        .ifPresent(
            table ->
                table
                    .keys()
                    .forEach(name -> named.add(read(table, name, variables, shell, clock))));
    List<Symmetry> group = new ArrayList<>(List.of(IDENTITY));
    for (int i = 0; i < group.size(); i++) {
      for (Symmetry generator : named) {
        Symmetry product = generator.after(group.get(i));
        if (group.stream().noneMatch(known -> known.isSame(product, shell))) {
          group.add(product);
        }
      }
      if (group.size() > MOST) {
        throw file.fault(
            "symmetries", "must make a finite group, of at most " + MOST + " elements");
      }
    }
    group.replaceAll(
        each -> named.stream().filter(own -> own.isSame(each, shell)).findFirst().orElse(each));
    return group;
  }

  private static Symmetry read(
      SystemFile table, String name, List<String> variables, EnergyShell shell, Formula clock) {
    List<Formula> formulas = table.formulas(name, variables);
    UnaryOperator<double[]> written =
        point -> formulas.stream().mapToDouble(each -> each.value(point)).toArray();
    double[] shift = written.apply(new double[SIZE]);
    double[][] columns = new double[SIZE][];
    Arrays.setAll(
        columns,
        j ->
            formulas.stream()
                .mapToDouble(each -> each.derivative(j).value(shell.origin()))
                .toArray());
    Symmetry symmetry = new Symmetry(name, columns, shift);
    for (double[] point : probes(shell)) {
      double[] image = symmetry.apply(point);
      if (!(shell.distance(image, written.apply(point)) < SAME)) {
        throw table.fault(name, "must be linear in the variables, as a turn or a reflection is");
      }
      double change = shell.excess(image) - shell.excess(point);
      double scale = shell.scale(point);
      if (Math.abs(change) > SAME * scale || !symmetry.keeps(clock, point)) {
        throw table.fault(
            name,
            "is no symmetry: it changes "
                + (Math.abs(change) > SAME * scale
                    ? "the Hamiltonian by " + Numbers.rounded(change, 3)
                    : "the clock")
                + " at "
                + DoubleStream.of(point).mapToObj(x -> Numbers.rounded(x, 4)).toList()
                + ". Mend it, with exact numbers such as sqrt(3)/2, or remove it");
      }
    }
    for (int i = 0; i < SIZE * SIZE; i++) {
      double before = shell.area(IDENTITY.columns[i / SIZE], IDENTITY.columns[i % SIZE]);
      if (Math.abs(shell.area(columns[i / SIZE], columns[i % SIZE]) - before) > SAME) {
        throw table.fault(
            name, "must change the momenta as it does the positions, and not reverse time");
      }
    }
    return symmetry;
  }

  /** A few points in no special place. */
  static List<double[]> probes(EnergyShell shell) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(
            () ->
                MathArrays.ebeAdd(
                    shell.origin(),
                    MathArrays.ebeDivide(random.doubles(SIZE, -0.5, 0.5).toArray(), shell.weights)))
        .limit(8)
        .toList();
  }

  boolean keeps(Formula formula, double[] point) {
    double before = formula.value(point);
    return !(Math.abs(formula.value(apply(point)) - before) > SAME * Math.abs(before));
  }

  private boolean isSame(Symmetry other, EnergyShell shell) {
    double[] probe = MathArrays.ebeDivide(new double[] {0.31, 0.73, 0.17, 0.59}, shell.weights);
    return shell.distance(apply(probe), other.apply(probe)) < SAME;
  }

  Symmetry after(Symmetry first) {
    return new Symmetry(
        "", Stream.of(first.columns).map(this::turn).toArray(double[][]::new), apply(first.shift));
  }

  Symmetry inverse() {
    double[][] back = MatrixUtils.inverse(MatrixUtils.createRealMatrix(columns)).getData();
    return new Symmetry("", back, MathArrays.scale(-1, new Symmetry("", back, shift).turn(shift)));
  }

  double[] apply(double[] point) {
    return MathArrays.ebeAdd(turn(point), shift);
  }

  /** The image of a tangent vector. */
  double[] turn(double[] vector) {
    double[] image = new double[SIZE];
    for (int j = 0; j < SIZE; j++) {
      for (int i = 0; i < SIZE; i++) {
        image[i] += columns[j][i] * vector[j];
      }
    }
    return image;
  }

  /** A formula's value at the image of the point. */
  Formula pull(Formula formula) {
    List<Formula> variables = IntStream.range(0, SIZE).mapToObj(Formula::variable).toList();
    return formula.of(
        IntStream.range(0, SIZE)
            .mapToObj(i -> Taylor.weighted(variables, j -> columns[j][i]).less(-shift[i]))
            .toList());
  }

  /** Whether it mirrors the positions, which come first in a file that has symmetries. */
  boolean mirrors() {
    return columns[0][0] * columns[1][1] < columns[0][1] * columns[1][0];
  }

  Affine affine() {
    return new Affine(CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null), shift, mirrors());
  }
}
