package org.cycledb.question;

import java.util.List;
import java.util.function.BiFunction;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Ladder;
import org.cycledb.expansion.Caveat;
import org.cycledb.support.Numbers;
import org.cycledb.support.Workers;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Symbolic;
import org.cycledb.thermodynamics.ThermodynamicValues;
import org.cycledb.thermodynamics.Thermodynamics;

/** The pressure or the fluctuations of a dataset, from the cycles that an estimate would use. */
public record ThermodynamicQuestion(
    EstimateQuestion estimate, Datasets datasets, DatasetRef ref, int threads) {
  /** Past this, the weights are those of one cycle to all digits, or overflow. */
  private static final double GREATEST = 1000;

  /** Refuses a q or a β that is out of range, before a harvest is spent on it. */
  public static void check(String name, List<Double> values) {
    for (double value : values) {
      if (!(Math.abs(value) <= GREATEST)) {
        throw InputException.of(
            "%s is %s, but must be from -1000 to 1000.", name, Numbers.format(value));
      }
    }
  }

  /** The same for the order of a cumulant. */
  public static void check(int order) {
    if (order < 1 || order > Thermodynamics.HIGHEST_ORDER) {
      throw InputException.of(
          "the order is %s, but must be from 1 to %s.", order, Thermodynamics.HIGHEST_ORDER);
    }
  }

  public List<ThermodynamicValues> pressure(List<Double> q) {
    return ask(
        (formalism, dataset) ->
            formalism.pressure(
                q,
                q.stream().anyMatch(each -> each < 0 || each > 1)
                    ? dataset.system().map(DynamicalSystem::hiddenStretch).orElse(0.0)
                    : 0));
  }

  public List<ThermodynamicValues> cumulants(int order) {
    return ask((formalism, dataset) -> formalism.cumulants(order));
  }

  public List<ThermodynamicValues> deviations(List<Double> beta) {
    return ask((formalism, dataset) -> formalism.deviations(beta));
  }

  private List<ThermodynamicValues> ask(
      BiFunction<Thermodynamics, OpenDataset, List<ThermodynamicValues>> question) {
    return estimate
        .ask(
            datasets,
            ref,
            threads,
            made -> {
              Thermodynamics formalism = formalism(made);
              return Workers.call(threads, () -> question.apply(formalism, made.dataset()));
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private Thermodynamics formalism(EstimateQuestion.Estimated made) {
    OpenDataset dataset = made.dataset();
    EstimateInput input = made.input().completeTo(fullPeriod(dataset, made.input().cycles()));
    if (input.cycles().durations().hasGaps()) {
      throw InputException.of(
          "some cycles of %s have neither a period nor a duration. Import the table again with"
              + " one.",
          dataset.name());
    }
    boolean sound = made.answerable() && !made.limits().caveats().contains(Caveat.DOUBLE_ZERO);
    return new Thermodynamics(
        input, sound ? Ladder.of(input, made.limits()) : List.of(), made.limits(), dataset::note);
  }

  /** The greatest period to which every word of a full alphabet is there, whatever the bounds. */
  private static int fullPeriod(OpenDataset dataset, CycleColumns cycles) {
    Symbolic words = dataset.as(Symbolic.class).orElse(null);
    if (words == null || words.fullAlphabet().length() < 2 || words.missingFixedPoints() > 0) {
      return 0;
    }
    int period = 0;
    for (double expected = words.primeCycles(1);
        cycles.count(Bounds.ofPeriod(period + 1)) == expected;
        expected += words.primeCycles(period + 1)) {
      period++;
    }
    return period;
  }
}
