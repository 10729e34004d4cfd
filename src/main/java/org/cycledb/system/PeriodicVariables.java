package org.cycledb.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.orbit.Space;
import org.cycledb.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Which variables of a system live on circles, and its formulas without the wrapping. */
public final class PeriodicVariables {
  /** As a fraction of a circle: a solved point this near the seam is on it. */
  private static final double SEAM = 1e-12;

  /** The formulas, whose values may lie outside the cell. */
  public final List<Formula> lifts = new ArrayList<>();

  /** The positions of the variables that wrap. Their windings are the translation. */
  public final int[] wrapped;

  private final double[] lows;

  /** 0 for a variable that does not wrap. */
  private final double[] lengths;

  /**
   * From the file's {@code wrap}, and from any mod at the top of the formulas of a map, one for
   * each variable.
   */
  public PeriodicVariables(SystemFile file, List<Formula> formulas) {
    List<String> variables = file.names("variables");
    Optional<SystemFile> told = file.section("wrap");
    told.ifPresent(section -> section.allowOnly(String.join(" ", variables)));
    lows = new double[variables.size()];
    lengths = new double[variables.size()];
    for (Formula formula : formulas) {
      int i = lifts.size();
      String name = variables.get(i);
      Optional<Formula.Wrap> written = formula.asWrap();
      double own = written.map(Formula.Wrap::length).orElse(0.0);
      lifts.add(written.map(Formula.Wrap::lift).orElse(formula));
      lows[i] = written.map(Formula.Wrap::low).orElse(0.0);
      lengths[i] = own;
      if (told.isPresent() && told.get().has(name)) {
        lengths[i] = told.get().number(name, 0);
        if (!(lengths[i] > 0) || (own > 0 && Math.abs(own / lengths[i] - 1) > SEAM)) {
          String right =
              own > 0
                  ? Numbers.rounded(own, 8) + ", as its formula's mod does"
                  : "a positive length";
          String wrong = Numbers.rounded(lengths[i], 8);
          throw told.get().fault(name, "wraps at " + wrong + ", but must wrap at " + right);
        }
      }
    }
    wrapped = IntStream.range(0, lengths.length).filter(i -> lengths[i] > 0).toArray();
  }

  /** Where a variable lives; null if it is not on a circle. */
  public @Nullable Interval cell(int variable) {
    return lengths[variable] == 0
        ? null
        : new Interval(lows[variable], lows[variable] + lengths[variable]);
  }

  /** Brings a point into the cell, and adds the turns that this takes to any windings given. */
  public void wrap(double[] point, double @Nullable [] windings) {
    for (int component = 0; component < wrapped.length; component++) {
      int i = wrapped[component];
      double turns = Math.floor((point[i] - lows[i]) / lengths[i]);
      point[i] -= lengths[i] * turns;
      if (windings != null) {
        windings[component] += turns;
      }
    }
  }

  /** The same for a solved point, which on the seam always takes its lower side. */
  public void reduce(double[] point) {
    wrap(point, null);
    for (int i : wrapped) {
      if (Math.abs(difference(i, point[i], lows[i])) < SEAM * lengths[i]) {
        point[i] = lows[i];
      }
    }
  }

  /** A point as {@link #reduce} leaves it. */
  public double[] reduced(double[] point) {
    double[] copy = wrapped.length == 0 ? point : point.clone();
    reduce(copy);
    return copy;
  }

  /** The variables' space, if they have these sizes. */
  public Space space(double[] sizes) {
    Space space = Space.of(sizes);
    for (int i : wrapped) {
      space = space.wrapped(i, lengths[i]);
    }
    return space;
  }

  /** The shortest way from one value of a variable to another. */
  public double difference(int variable, double to, double from) {
    double length = lengths[variable];
    return length == 0 ? to - from : to - from - length * Math.rint((to - from) / length);
  }

  /** The length of its circle; 0 if it has none. */
  public double length(int variable) {
    return lengths[variable];
  }
}
