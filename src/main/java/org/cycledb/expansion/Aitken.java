package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cycledb.cycle.Bounds;
import org.cycledb.support.Numbers;

/** Aitken's δ² process: t₃ − (t₃ − t₂)² / (t₃ − 2t₂ + t₁), the limit of a geometric approach. */
public final class Aitken {
  /**
   * A slower approach would put the limit more than nine last steps away, where scatter decides it.
   */
  private static final double SLOWEST_RATIO = 0.9;

  private Aitken() {}

  /**
   * Gives each result the limit of D from its cutoff and the two before it; NaN, with a note, where
   * the process does not apply.
   */
  public static void extrapolate(List<Expansion> results, Consumer<String> notes) {
    List<Bounds> cutoffs = results.stream().map(Expansion::cutoff).toList();
    double[] values = results.stream().mapToDouble(Expansion::diffusion).toArray();
    boolean byStability = cutoffs.stream().mapToDouble(Bounds::maxStability).distinct().count() > 1;
    Map<Integer, List<Integer>> sequences = new HashMap<>();

    List<String> uneven = new ArrayList<>();
    List<String> rough = new ArrayList<>();
    boolean tried = false;
    for (int row = 0; row < values.length; row++) {
      List<Integer> rows =
          sequences.computeIfAbsent(
              byStability ? cutoffs.get(row).maxPeriod() : 0, unused -> new ArrayList<>());
      rows.add(row);
      results.get(row).diffusionAitken = Double.NaN;
      if (rows.size() < 3) {
        continue;
      }
      tried = true;
      List<Integer> three = rows.subList(rows.size() - 3, rows.size());
      double[] at =
          three.stream()
              .map(cutoffs::get)
              .mapToDouble(cutoff -> byStability ? cutoff.maxStability() : cutoff.maxPeriod())
              .toArray();
      if (at[1] <= at[0] || Math.abs(at[2] / at[1] / (at[1] / at[0]) - 1) > 1e-3) {
        uneven.add(Numbers.brief(at[2]));
        continue;
      }
      results.get(row).diffusionAitken =
          limit(values[three.get(0)], values[three.get(1)], values[row]);
      if (Double.isNaN(results.get(row).diffusionAitken())) {
        rough.add(Numbers.brief(at[2]));
      }
    }
    if (!tried) {
      notes.accept(
          "diffusion_aitken is empty, as it takes three cutoffs. Try `maxStability` 1e3:1e5:x10.");
    }
    if (!uneven.isEmpty()) {
      notes.accept(
          "diffusion_aitken is empty at "
              + list(uneven)
              + ", where the last three cutoffs are not geometric and rising. Try `maxStability`"
              + " 1e3:1e5:x10.");
    }
    if (!rough.isEmpty()) {
      notes.accept(
          "diffusion_aitken is empty at "
              + list(rough)
              + ", where D does not converge smoothly: its steps change sign or barely shrink.");
    }
  }

  static double limit(double first, double second, double third) {
    double before = second - first;
    double last = third - second;
    if (Math.abs(before) + Math.abs(last) <= 1e-12 * Math.abs(third)) {
      return third;
    }
    double ratio = last / before;
    return ratio >= 0 && ratio <= SLOWEST_RATIO
        ? third - last * last / (last - before)
        : Double.NaN;
  }

  private static String list(List<String> cutoffs) {
    return cutoffs.size() <= 5
        ? String.join(", ", cutoffs)
        : cutoffs.size() + " cutoffs from " + cutoffs.get(0);
  }
}
