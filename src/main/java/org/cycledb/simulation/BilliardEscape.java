package org.cycledb.simulation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cycledb.output.Uncertain;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Iterated;

/**
 * The escape rate of an open billiard in time, from trajectories that are counted in collisions.
 * The number of survivors at a time oscillates for long, as the flights are all much alike. So the
 * rates come from the {@link Balance} of the survivors of two numbers of collisions.
 */
final class BilliardEscape {
  private static final int PILOT = 100_000;
  private static final int FEWEST_SURVIVORS = 20;

  /** The start is forgotten when M trajectories have dwindled to this power of M. */
  private static final double SETTLED = 0.72;

  private final long early;
  private final long late;
  private final Survivors before = new Survivors();
  private final Survivors after = new Survivors();
  private final Escapes escapes = new Escapes();

  private final List<String> averages;

  private BilliardEscape(long early, long late, List<String> averages) {
    this.averages = averages;
    this.early = early;
    this.late = late;
  }

  static List<Measurement> measure(Ensembles ensembles, List<String> averages) {
    SimulateOptions options = ensembles.options();
    long longest = Collections.max(options.steps);
    // A pilot, from other starts, shows how the survivors dwindle.
    Escapes pilot = new Escapes();
    Iterated.Ensemble ensemble =
        ensembles.launcher().launch(PILOT, new SplittableRandom(~options.seed));
    ensemble.advanceTo(4);
    IntStream.range(0, PILOT).forEach(i -> pilot.add(ensemble.escapeStep(i)));
    int last = pilot.survivors(4) > 1000 ? 4 : pilot.survivors(3) > 100 ? 3 : 2;
    double loss = Math.log((pilot.survivors(last - 1) + 1.0) / (pilot.survivors(last) + 0.5));
    long early =
        1 + Math.max(1, Math.round((1 - SETTLED) * Math.log((double) options.trajectories) / loss));
    BilliardEscape total =
        new BilliardEscape(early, early + Math.max(1, Math.round(1 / loss)), averages);
    ensembles.each(
        (each, size) ->
            new BilliardEscape(total.early, total.late, averages).follow(each, size, longest),
        total::add);
    return options.steps.stream().map(total::at).toList();
  }

  private BilliardEscape follow(Iterated.Ensemble ensemble, int size, long steps) {
    for (long end : new long[] {early, late}) {
      ensemble.advanceTo(Math.min(end, steps));
      for (int i = 0; i < size; i++) {
        if (ensemble.escapeStep(i) == 0) {
          (end == early ? before : after).add(i, sums(ensemble, i));
        }
      }
    }
    ensemble.advanceTo(steps);
    IntStream.range(0, size).forEach(i -> escapes.add(ensemble.escapeStep(i)));
    return this;
  }

  /** Those of the time, of the stretching, and then of each observable. */
  private double[] sums(Iterated.Ensemble ensemble, int ray) {
    double[] sums = new double[2 + averages.size()];
    sums[0] = ensemble.sum(ray, DiskEnsemble.TIME);
    sums[1] = ensemble.stretch(ray, 0);
    for (int i = 0; i < averages.size(); i++) {
      sums[2 + i] = ensemble.sum(ray, DiskEnsemble.FIRST_OBSERVABLE + i);
    }
    return sums;
  }

  private void add(BilliardEscape other) {
    before.add(other.before);
    after.add(other.after);
    escapes.add(other.escapes);
  }

  private Measurement at(long steps) {
    Optional<Balance> balance =
        steps >= late && after.size() >= FEWEST_SURVIVORS
            ? Optional.of(Balance.of(before, after, sums -> 0, Windows::time, 0))
            : Optional.empty();
    IntFunction<Uncertain> rate =
        place ->
            balance
                .map(each -> each.rate(sums -> sums[place], Windows::time))
                .orElse(Uncertain.NONE);
    Map<String, Uncertain> means = new LinkedHashMap<>();
    averages.forEach(name -> means.put(name, rate.apply(2 + means.size())));
    return BilliardRates.measurement(
        Measurement.Spread.NONE.with(
            steps, escapes.survivors(steps), balance.map(Balance::root).orElse(Uncertain.NONE)),
        true,
        List.of(),
        rate.apply(1),
        balance.map(each -> each.perStep(Windows::time, late - early)).orElse(Uncertain.NONE),
        means);
  }
}
