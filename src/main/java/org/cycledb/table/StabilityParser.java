package org.cycledb.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Multiplier;
import org.cycledb.support.Numbers;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Reads the stability of a row from whichever columns give it. */
final class StabilityParser {
  /** A multiplier this close to modulus 1, in its logarithm, looks marginal. */
  private static final double MARGINAL = 1e-3;

  /** One that is dropped as marginal, by the table's count, may be this far off. */
  private static final double WORST_MARGINAL = 0.05;

  private static final double AGREEMENT = 1e-3;

  /** A computed index this near to 1, or a logarithm this near to 0, is that and no more. */
  private static final double INDEX_ROUNDING = 1e-9;

  private static final double LOG_ROUNDING = 1e-14;

  private final ColumnMap columns;
  private final boolean reciprocal;
  private boolean unpaired;

  /**
   * How many multipliers of each row are marginal, and whether that is the user's word or the
   * table's usual count.
   */
  record Marginal(int count, boolean given) {}

  /** A row whose cycle has no place in an expansion. */
  static final class NotUnstable extends RuntimeException {
    private static final long serialVersionUID = 1;

    final boolean marginal;
    transient @Nullable Excluded cycle;

    NotUnstable(TableRow.CellFault fault, boolean marginal) {
      super(fault.getMessage(), null, false, false);
      this.marginal = marginal;
    }
  }

  StabilityParser(ColumnMap columns, boolean reciprocal) {
    this.columns = columns;
    this.reciprocal =
        reciprocal || (columns.has(Role.STABILITY_INDEX) && !columns.hasMultipliers());
  }

  /** Takes the most exact of the columns that give the stability, and holds the others to it. */
  void read(Cycle.Builder cycle, TableRow row, double time, Marginal marginal) {
    Map<Integer, Double> logs = new LinkedHashMap<>();
    double stability = Double.NaN;
    boolean negative = false;
    for (int column : columns.of(Role.STABILITY)) {
      stability = Cells.number(row.text(column), row.decimalComma());
      negative = stability < 0;
      if (Double.isFinite(stability)) {
        logs.put(column, Math.log(Math.abs(stability)));
      } else if (Double.isNaN(stability) || !columns.has(Role.LOG_STABILITY)) {
        throw row.fault(
            column,
            TableRow.NOT_A_NUMBER
                + "; give a Λ past 1e308 as log_stability, and a complex one as multipliers");
      }
    }
    for (int column : columns.of(Role.LOG_STABILITY)) {
      logs.put(column, row.number(column));
    }
    for (int column : columns.of(Role.STABILITY_INDEX)) {
      double index = Math.abs(row.number(column));
      negative |= row.number(column) < 0;
      logs.put(
          column,
          Math.abs(index - 1) < INDEX_ROUNDING
              ? 0
              : index < 1 ? -Double.MIN_VALUE : FastMath.acosh(index));
    }
    if (columns.hasMultipliers()) {
      List<Multiplier> kept = withoutMarginal(row, marginal);
      List<Multiplier> expanding = kept.stream().filter(Multiplier::expanding).toList();
      if (reciprocal && kept.size() > expanding.size()) {
        throw row.fault(
            firstMultiplierColumn(),
            "starts a list that has contracting multipliers already. Leave out `reciprocal`");
      }
      unpaired |=
          Math.abs(Math.sin(expanding.stream().mapToDouble(Multiplier::phase).sum())) > AGREEMENT;
      cycle.multipliers(reciprocal ? withReciprocals(kept) : kept);
      negative |= Math.cos(expanding.stream().mapToDouble(Multiplier::phase).sum()) < 0;
      logs.put(
          firstMultiplierColumn(), expanding.stream().mapToDouble(Multiplier::logModulus).sum());
    }
    for (int column : columns.of(Role.EXPONENT)) {
      logs.put(column, time * row.number(column));
    }
    Map.Entry<Integer, Double> chosen = logs.entrySet().iterator().next();
    double log = chosen.getValue();
    if (!(log > LOG_ROUNDING)) {
      throw new NotUnstable(
          row.fault(
              chosen.getKey(),
              String.format(
                  "gives a cycle that is not unstable: |Λ| is %s, but must exceed 1, and most rows"
                      + " are like it. If the column is an exponent, pass `columns` exponent=%s;"
                      + " else remove those rows",
                  Numbers.rounded(Math.exp(log), 6), chosen.getKey() + 1)),
          (log == 0 || Math.abs(Math.abs(stability) - 1) < 2 * LOG_ROUNDING)
              && !columns.hasMultipliers());
    }
    if (reciprocal && !columns.hasMultipliers()) {
      cycle.multipliers(withReciprocals(List.of(new Multiplier(log, negative ? Math.PI : 0))));
    }

    for (Map.Entry<Integer, Double> other : logs.entrySet()) {
      if (Math.abs(other.getValue() - log) > AGREEMENT * Math.max(1, log)) {
        throw row.fault(
            other.getKey(),
            String.format(
                "gives ln|Λ| = %s, but %s gives %s. Choose one with `columns`",
                Numbers.rounded(other.getValue(), 6),
                row.shape().describe(chosen.getKey()),
                Numbers.rounded(log, 6)));
      }
    }
    if (Double.isFinite(stability)) {
      cycle.stability(stability, log);
    } else {
      cycle.logStability(log, negative);
    }
  }

  private static List<Multiplier> withReciprocals(List<Multiplier> expanding) {
    List<Multiplier> all = new ArrayList<>(expanding);
    for (Multiplier each : expanding) {
      double phase = Math.abs(each.phase()) == Math.PI ? Math.PI : 0 - each.phase();
      all.add(new Multiplier(-each.logModulus(), phase));
    }
    return all;
  }

  /** How many of a row's multipliers look marginal; empty if none expands, as then all may. */
  OptionalInt countMarginal(TableRow row) {
    double[] logs = multipliers(row).stream().mapToDouble(Multiplier::logModulus).toArray();
    return DoubleStream.of(logs).anyMatch(log -> log >= MARGINAL)
        ? OptionalInt.of(
            (int) DoubleStream.of(logs).filter(log -> Math.abs(log) < MARGINAL).count())
        : OptionalInt.empty();
  }

  /** Whether a complex multiplier that expands has been met without its conjugate. */
  boolean metUnpaired() {
    return unpaired;
  }

  private List<Multiplier> withoutMarginal(TableRow row, Marginal marginal) {
    List<Multiplier> all = multipliers(row);
    if (all.size() == 1 && row.text(firstMultiplierColumn()).matches("\\([^\\s,]+, [^\\s,]+\\)")) {
      throw row.fault(
          firstMultiplierColumn(),
          "may be two multipliers or one complex number. Write [a, b] for two, and a+bi for one");
    }
    for (int i = 0; i < marginal.count && !all.isEmpty(); i++) {
      Multiplier nearest =
          Collections.min(
              all, Comparator.comparingDouble(multiplier -> Math.abs(multiplier.logModulus())));
      if (!marginal.given && Math.abs(nearest.logModulus()) > WORST_MARGINAL) {
        throw row.fault(
            firstMultiplierColumn(),
            "starts a list with fewer marginal multipliers than the "
                + marginal.count
                + " of most rows. Mend the row, or give the number with `marginal`");
      }
      all.remove(nearest);
    }
    if (all.stream().allMatch(multiplier -> multiplier.logModulus() < 1e-6)) {
      return List.of();
    }
    if (all.stream()
        .anyMatch(
            multiplier -> Math.abs(multiplier.logModulus()) < (marginal.given ? 1e-12 : 1e-6))) {
      throw row.fault(
          firstMultiplierColumn(),
          "starts a list with more marginal multipliers than "
              + marginal.count
              + ", so the cycle is not unstable in every other direction. Remove the row, or give"
              + " the number with `marginal`");
    }
    return all;
  }

  private List<Multiplier> multipliers(TableRow row) {
    List<Multiplier> all = new ArrayList<>();
    for (int column : columns.of(Role.MULTIPLIERS)) {
      List<double[]> values = Cells.complexes(row.text(column), row.decimalComma());
      if (values.isEmpty()
          || values.stream().anyMatch(value -> Double.isInfinite(value[0] + value[1]))) {
        throw row.fault(column, "is not a real or complex number, or a list of them");
      }
      for (double[] value : values) {
        if (value[0] == 0
            && value[1] == 0
            && columns.of(Role.MULTIPLIERS).indexOf(column) % 2 == 1) {
          throw row.fault(
              column,
              "is a multiplier of 0. If the columns are real and imaginary parts, map them as"
                  + " complex_multipliers");
        }
        all.add(Multiplier.of(value[0], value[1]));
      }
    }
    double[] parts = row.numbers(columns.of(Role.COMPLEX_MULTIPLIERS));
    for (int i = 0; i < parts.length; i += 2) {
      all.add(Multiplier.of(parts[i], parts[i + 1]));
    }
    return all;
  }

  private int firstMultiplierColumn() {
    return columns
        .of(columns.has(Role.MULTIPLIERS) ? Role.MULTIPLIERS : Role.COMPLEX_MULTIPLIERS)
        .get(0);
  }
}
