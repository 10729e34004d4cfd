package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.output.Uncertain;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Iterated;

/**
 * The escape rate of an open billiard in time, from trajectories that are counted in collisions.
 *
 * <p>The number of survivors at a time oscillates for long, as the flights are all much alike. But
 * the sum of exp(γT) over the survivors of n collisions, each with its own time T, soon stops
 * changing with n, if γ is the escape rate. So γ makes that sum the same at an early and a late n,
 * and the same weights give the other means. The errors are from leaving out each of some groups of
 * trajectories in turn.
 */
final class BilliardEscape {
  private static final int GROUPS = 40;
  private static final int PILOT = 100_000;
  private static final int FEWEST_SURVIVORS = 20;

  /** The start is forgotten when M trajectories have dwindled to this power of M. */
  private static final double SETTLED = 0.72;

  private final long early;
  private final long late;
  private final List<Survivor> before = new ArrayList<>();
  private final List<Survivor> after = new ArrayList<>();
  private final Escapes escapes = new Escapes();

  private final List<String> averages;

  /** Its sums are of the stretching, and then of each observable. */
  private record Survivor(int group, double time, double[] sums) {}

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
          (end == early ? before : after).add(survivor(ensemble, i));
        }
      }
    }
    ensemble.advanceTo(steps);
    IntStream.range(0, size).forEach(i -> escapes.add(ensemble.escapeStep(i)));
    return this;
  }

  private Survivor survivor(Iterated.Ensemble ensemble, int ray) {
    double[] sums = new double[1 + averages.size()];
    Arrays.setAll(
        sums,
        i ->
            i == 0
                ? ensemble.stretch(ray, 0)
                : ensemble.sum(ray, DiskEnsemble.FIRST_OBSERVABLE + i - 1));
    return new Survivor(ray % GROUPS, ensemble.sum(ray, DiskEnsemble.TIME), sums);
  }

  private void add(BilliardEscape other) {
    before.addAll(other.before);
    after.addAll(other.after);
    escapes.add(other.escapes);
  }

  private Measurement at(long steps) {
    Uncertain[] rates = new Uncertain[3 + averages.size()];
    Arrays.fill(rates, Uncertain.NONE);
    if (steps >= late && after.size() >= FEWEST_SURVIVORS) {
      double[] all = rates(-1);
      List<double[]> parts = IntStream.range(0, GROUPS).mapToObj(this::rates).toList();
      IntToDoubleFunction squares =
          i -> parts.stream().mapToDouble(part -> Math.pow(part[i] - all[i], 2)).sum();
      Arrays.setAll(
          rates,
          i -> Uncertain.of(all[i], Math.sqrt(squares.applyAsDouble(i) * (GROUPS - 1) / GROUPS)));
    }
    Simulation simulation = Measurement.Spread.NONE.with(steps, escapes.survivors(steps), rates[0]);
    Map<String, Uncertain> means = new LinkedHashMap<>();
    averages.forEach(name -> means.put(name, rates[3 + means.size()]));
    return BilliardRates.measurement(simulation, List.of(), rates[2], rates[1], means);
  }

  /** The escape rate, the free time, the Lyapunov exponent and the means, without one group. */
  private double[] rates(int omitted) {
    double rate = 0;
    for (int step = 0; ; step++) {
      double[] first = weigh(before, omitted, rate);
      double[] second = weigh(after, omitted, rate);
      double time = second[1] - first[1];
      double change = Math.log(first[0] / second[0]) / time;
      if (!(Math.abs(change) > 1e-9 * rate) || step == 50) {
        double[] rates =
            IntStream.range(0, first.length)
                .mapToDouble(i -> (second[i] - first[i]) / time)
                .toArray();
        rates[0] = rate;
        rates[1] = time / (late - early);
        return rates;
      }
      rate += change;
    }
  }

  /** The sum of the weights, and under them the means of the time and of the survivors' sums. */
  private double[] weigh(List<Survivor> survivors, int omitted, double rate) {
    double[] sums = new double[3 + averages.size()];
    for (Survivor survivor : survivors) {
      double weight = survivor.group == omitted ? 0 : Math.exp(rate * survivor.time);
      sums[0] += weight;
      sums[1] += weight * survivor.time;
      for (int i = 2; i < sums.length; i++) {
        sums[i] += weight * survivor.sums[i - 2];
      }
    }
    Arrays.setAll(sums, i -> i == 0 ? sums[0] : sums[i] / sums[0]);
    return sums;
  }
}
