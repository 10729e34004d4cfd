package org.cycledb;

import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.estimation.Method;
import org.cycledb.question.EstimateQuestion;
import org.cycledb.support.Options;
import org.jspecify.annotations.Nullable;

/** The choices of {@link CycleDatabase#limits}. Immutable: each method returns a changed copy. */
public final class EstimateOptions extends Options<EstimateOptions> {
  List<Bounds> cutoffs = List.of();
  List<String> averages = List.of();
  @Nullable Boolean conserved;
  @Nullable Method method;
  boolean dimension;
  boolean harvest;
  boolean allowIncomplete;
  boolean check = true;
  boolean fit = true;

  private EstimateOptions() {}

  /** One estimate, by the best method, from all the stored cycles that are complete. */
  public static EstimateOptions defaults() {
    return new EstimateOptions();
  }

  /** Gives an estimate from the cycles within each of these bounds. */
  public EstimateOptions cutoffs(List<Bounds> bounds) {
    return copy(
        options ->
            options.cutoffs = bounds.stream().filter(each -> !each.equals(Bounds.NONE)).toList());
  }

  /** Also averages these: each is an observable, a formula, or NAME=FORMULA. Nothing is stored. */
  public EstimateOptions averages(List<String> names) {
    return copy(options -> options.averages = names.stream().distinct().toList());
  }

  /**
   * Says that nothing can escape if true, and that something may if false. If null, the system
   * says.
   */
  public EstimateOptions conserved(@Nullable Boolean value) {
    return copy(options -> options.conserved = value);
  }

  /** Uses this method, or if null the one with the narrowest error bars. */
  public EstimateOptions method(@Nullable Method value) {
    return copy(options -> options.method = value);
  }

  /** Also finds the dimensions. */
  public EstimateOptions dimension(boolean value) {
    return copy(options -> options.dimension = value);
  }

  /** First finds whatever cycles the cutoffs lack, by a harvest or else a search. */
  public EstimateOptions harvest(boolean value) {
    return copy(options -> options.harvest = value);
  }

  /** Uses what is stored, with a caveat, even past the coverage. */
  public EstimateOptions allowIncomplete(boolean value) {
    return copy(options -> options.allowIncomplete = value);
  }

  /** Whether to compare each value with a method that uses no cycles, as is the default. */
  public EstimateOptions check(boolean value) {
    return copy(options -> options.check = value);
  }

  /**
   * Whether weights may be fitted to a trajectory, as is the default. If false, it keeps to cycles
   * alone.
   */
  public EstimateOptions fit(boolean value) {
    return copy(options -> options.fit = value);
  }

  EstimateQuestion question() {
    return new EstimateQuestion(
        cutoffs, averages, conserved, method, dimension, allowIncomplete, check, fit);
  }
}
