package org.cycledb.simulation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Billiard;
import org.cycledb.system.DiskEnsemble;

/** Turns what a closed billiard does in each collision into rates in time. */
final class BilliardRates {
  /** With its space, the second is the name of no observable. */
  private static final List<String> SUMS = List.of("free_time", " spread");

  private BilliardRates() {}

  static List<Measurement> measure(Ensembles ensembles, Billiard billiard, List<String> averages) {
    long[] steps =
        ensembles.options().steps.stream().mapToLong(Long::longValue).distinct().sorted().toArray();
    List<String> sums = Stream.concat(SUMS.stream(), averages.stream()).toList();
    EnsembleSums total = ensembles.tally(new Plan(2, 1, sums, steps, steps, 1));
    return ensembles.options().steps.stream()
        .map(count -> inTime(total.at(count, true), billiard.meanFreeTime(), billiard.isLattice()))
        .toList();
  }

  /**
   * The lattice's symmetry makes D the same in every direction, so both components serve to measure
   * it.
   */
  private static Measurement inTime(Measurement raw, double freeTime, boolean lattice) {
    Uncertain diffusion =
        over(raw.means().getOrDefault(SUMS.get(DiskEnsemble.SPREAD), Uncertain.NONE), 4 * freeTime);
    Simulation first = raw.simulation();
    List<Measurement.Spread> components =
        raw.components.stream()
            .map(
                each -> new Measurement.Spread(each.msd(), diffusion, over(each.drift(), freeTime)))
            .toList();
    Map<String, Uncertain> means = new LinkedHashMap<>(raw.means());
    SUMS.forEach(means::remove);
    means.replaceAll((name, mean) -> over(mean, freeTime));
    return measurement(
        (lattice ? components.get(0) : Measurement.Spread.NONE)
            .with(first.steps(), first.survivors(), Uncertain.NONE),
        false,
        lattice ? components : List.of(),
        over(raw.lyapunov(), freeTime),
        raw.means().getOrDefault(SUMS.get(DiskEnsemble.TIME), Uncertain.NONE),
        means);
  }

  /** A billiard's exponents are opposite. */
  static Measurement measurement(
      Simulation simulation,
      boolean open,
      List<Measurement.Spread> components,
      Uncertain lyapunov,
      Uncertain freeTime,
      Map<String, Uncertain> averages) {
    Map<String, Uncertain> means =
        new LinkedHashMap<>(Map.of(SUMS.get(DiskEnsemble.TIME), freeTime));
    means.putAll(averages);
    return new Measurement(
        simulation,
        open,
        components,
        lyapunov,
        List.of(lyapunov, Uncertain.of(-lyapunov.value(), lyapunov.error())),
        means);
  }

  private static Uncertain over(Uncertain value, double divisor) {
    return Uncertain.of(value.value() / divisor, value.error() / divisor);
  }
}
