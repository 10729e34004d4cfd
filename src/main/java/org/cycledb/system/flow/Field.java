package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.formula.Taylor;
import org.cycledb.system.SystemFile;
import org.cycledb.system.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * A flow's velocity and its section, from formulas or from Java. They take a state that starts with
 * the point and, if there is forcing, goes on with the time.
 */
public final class Field {
  /** The formulas of the velocity; empty if it is written in Java. */
  public final List<Formula> formulas;

  /**
   * The section of the file or, with none, that on which a fixed mix of the variables is greatest.
   */
  final Formula section;

  /** Whether the time is a variable too. */
  final boolean forced;

  private final int size;
  private final boolean mixed;
  private final Program rates;
  private final Program slopes;
  private final Program heightAndNormal;

  /** An autonomous field of formulas, whose crossings are its user's to look for. */
  public Field(List<Formula> formulas) {
    this(formulas, null, formulas.size(), false, null);
  }

  /** That of a file, in the variables with these names. */
  static Field of(
      SystemFile file,
      SystemFile structure,
      List<String> names,
      int size,
      @Nullable VectorField java) {
    if (java != null && file.has("flow")) {
      throw file.fault("flow", "is what the Java code replaces. Remove it");
    }
    return new Field(
        java == null ? continuous(file, "flow", file.formulas("flow", size, names)) : List.of(),
        structure.has("section")
            ? continuous(structure, "section", List.of(structure.formula("section", names))).get(0)
            : null,
        size,
        names.size() > size,
        java);
  }

  private Field(
      List<Formula> formulas,
      @Nullable Formula given,
      int size,
      boolean forced,
      @Nullable VectorField java) {
    this.formulas = formulas;
    this.size = size;
    this.forced = forced;
    mixed = given == null;
    section = given == null ? Taylor.weighted(formulas, Field::weight) : given;
    heightAndNormal =
        Program.of(
            mixed
                ? List.of()
                : Stream.concat(
                        IntStream.range(0, size).mapToObj(section::derivative), Stream.of(section))
                    .toList());

    if (java == null) {
      rates = Program.of(formulas);
      slopes =
          Program.of(
              IntStream.range(0, size * size)
                  .mapToObj(i -> formulas.get(i / size).derivative(i % size))
                  .toList());
    } else {
      rates =
          (state, results) ->
              java.velocity(forced ? state[size] : 0, Arrays.copyOf(state, size), results);
      slopes =
          (state, results) -> {
            double[][] rows = new double[size][size];
            java.jacobian(forced ? state[size] : 0, Arrays.copyOf(state, size), rows);
            Arrays.setAll(results, i -> rows[i / size][i % size]);
          };
    }
  }

  /** The formulas of a key, unless one of them jumps. */
  public static List<Formula> continuous(SystemFile file, String key, List<Formula> formulas) {
    if (formulas.stream().anyMatch(Formula::jumps)) {
      throw file.fault(
          key,
          "has a jump, from sign, floor or mod, across which the tangent equations do not hold."
              + " Smooth it, as with tanh(50*x) for sign(x). A kink, from abs, min or max, is"
              + " fine");
    }
    return formulas;
  }

  private static double weight(int variable) {
    return -1 / (1 + 2.3 * variable * variable);
  }

  public double[] velocity(double[] state) {
    double[] values = new double[size];
    rates.run(state, values);
    return values;
  }

  /** The derivatives of each rate in turn. */
  public double[] jacobian(double[] state) {
    double[] values = new double[size * size];
    slopes.run(state, values);
    return values;
  }

  /** The section's formula, which is 0 on it. */
  double height(double[] state) {
    double[] values = mixed ? velocity(state) : ofSection(state);
    return mixed
        ? IntStream.range(0, size).mapToDouble(i -> weight(i) * values[i]).sum()
        : values[size];
  }

  /** The gradient of the height. */
  double[] normal(double[] state) {
    if (!mixed) {
      return Arrays.copyOf(ofSection(state), size);
    }
    double[] jacobian = jacobian(state);
    double[] normal = new double[size];
    for (int i = 0; i < jacobian.length; i++) {
      normal[i % size] += weight(i / size) * jacobian[i];
    }
    return normal;
  }

  private double[] ofSection(double[] state) {
    double[] values = new double[size + 1];
    heightAndNormal.run(state, values);
    return values;
  }
}
