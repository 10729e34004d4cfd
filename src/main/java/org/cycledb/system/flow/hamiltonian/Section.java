package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.flow.Poincare;
import org.cycledb.system.flow.Step;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The surface on which returns start, with its images under the symmetries. A return ends on any of
 * those, and the symmetry folds it back.
 */
final class Section {
  private static final int MOST_STEPS = 30;

  /** The different images. */
  final List<Image> images = new ArrayList<>();

  private final EnergyShell shell;
  private final Program heights;
  private final Program own;

  /**
   * @param side positive where a crossing counts
   * @param folds the symmetries that take it to the section itself
   */
  record Image(Formula height, Formula side, List<Symmetry> folds) {}

  Section(EnergyShell shell, Formula height, Formula side, List<Symmetry> group) {
    this.shell = shell;
    List<double[]> probes = Symmetry.probes(shell);
    for (Symmetry symmetry : group) {
      Image image = new Image(symmetry.pull(height), symmetry.pull(side), new ArrayList<>());
      Image same =
          images.stream()
              .filter(
                  known ->
                      agree(known.height, image.height, probes)
                          && agree(known.side, image.side, probes))
              .findFirst()
              .orElse(image);
      if (same.folds.isEmpty()) {
        images.add(same);
      }
      same.folds.add(symmetry);
    }
    heights =
        Program.of(
            Stream.concat(
                    images.stream().map(Image::height),
                    images.stream().map(image -> rate(image.height)))
                .toList());
    own =
        Program.of(
            Stream.concat(IntStream.range(0, SIZE).mapToObj(height::derivative), Stream.of(height))
                .toList());
  }

  private Formula rate(Formula formula) {
    return IntStream.range(0, SIZE)
        .mapToObj(i -> formula.derivative(i).times(shell.field.formulas.get(i)))
        .reduce(Formula.constant(0), Formula::plus);
  }

  private static boolean agree(Formula one, Formula other, List<double[]> probes) {
    return probes.stream()
        .noneMatch(
            point ->
                Math.abs(one.value(point) - other.value(point))
                    > 1e-9 * Math.abs(one.value(point)));
  }

  /** The symmetries that keep the section itself. */
  List<Symmetry> stabiliser() {
    return images.get(0).folds;
  }

  /** Its images, as a trajectory meets them. */
  Poincare.Surfaces surfaces() {
    double[] point = new double[SIZE];
    return new Poincare.Surfaces() {
      @Override
      public double[] heightsAndRates(Step step, double moment) {
        double[] values = new double[2 * images.size()];
        step.at(moment, point);
        heights.run(point, values);
        return values;
      }

      @Override
      public double height(Step step, int surface, double moment) {
        return heightsAndRates(step, moment)[surface];
      }

      @Override
      public boolean counts(Step step, int surface, double moment) {
        step.at(moment, point);
        return images.get(surface).side.value(point) > 0;
      }
    };
  }

  /** The gradient of the height, and then the height. */
  private double[] local(double[] point) {
    double[] values = new double[SIZE + 1];
    own.run(point, values);
    return values;
  }

  double[] normal(double[] point) {
    return Arrays.copyOf(local(point), SIZE);
  }

  /**
   * The point of both the shell and the section near another; null if the flow does not rise there.
   */
  double @Nullable [] project(double[] near) {
    double[] point = near;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] local = local(point);
      double[] normal = Arrays.copyOf(local, SIZE);
      double[] first = shell.uphill(shell.gradient(point));
      double[] second = shell.uphill(normal);
      double excess = shell.excess(point);
      double a = shell.dot(first, first);
      double b = shell.dot(first, second);
      double c = shell.dot(second, second);
      double[] next =
          Vectors.sum(
              Vectors.sum(point, (b * local[SIZE] - c * excess) / (a * c - b * b), first),
              (b * excess - a * local[SIZE]) / (a * c - b * b),
              second);
      double move = shell.distance(point, next);
      point = next;
      if (!(move > 1e-9)) {
        boolean counts =
            move <= 1e-9
                && Vectors.dot(normal, shell.field.velocity(point)) > 0
                && images.get(0).side.value(point) > 0;
        return counts ? point : null;
      }
    }
    return null;
  }

  /** Two vectors of unit length at right angles, along both the shell and the section. */
  double[][] tangents(double[] point) {
    List<double[]> frame = new ArrayList<>();
    for (double[] gradient : List.of(shell.gradient(point), normal(point))) {
      frame.add(unit(across(shell.uphill(gradient), frame)));
    }
    while (frame.size() < SIZE) {
      double[] longest = new double[SIZE];
      for (int i = 0; i < SIZE; i++) {
        double[] axis = new double[SIZE];
        axis[i] = 1 / shell.weights[i];
        double[] rest = across(axis, frame);
        longest = shell.dot(rest, rest) > shell.dot(longest, longest) ? rest : longest;
      }
      frame.add(unit(longest));
    }
    return new double[][] {frame.get(2), frame.get(3)};
  }

  private double[] across(double[] vector, List<double[]> frame) {
    double[] rest = vector;
    for (double[] known : frame) {
      rest = Vectors.sum(rest, -shell.dot(rest, known), known);
    }
    return rest;
  }

  private double[] unit(double[] vector) {
    return MathArrays.scale(1 / Math.sqrt(shell.dot(vector, vector)), vector);
  }
}
