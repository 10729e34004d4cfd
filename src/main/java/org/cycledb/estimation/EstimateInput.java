package org.cycledb.estimation;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.WordVisitor;
import org.cycledb.cycle.Excluded;
import org.cycledb.expansion.Outputs;
import org.cycledb.output.Quantity;
import org.cycledb.system.Estimable;
import org.jspecify.annotations.Nullable;

/**
 * The cycles from which limits are to be estimated, with what is known beforehand.
 *
 * @param cycles in order of stability
 * @param words sends the same cycles, with their words, to a visitor
 * @param formulas those of the averages, by name
 * @param rough the means of those that have a jump or a kink
 * @param closed whether nothing can escape
 * @param mayMove whether its system has translations that are not 0 by construction
 * @param marginal the dataset's marginal cycles
 * @param map the system, if it knows its laminar points
 */
public record EstimateInput(
    CycleColumns cycles,
    Consumer<WordVisitor> words,
    CompleteRange range,
    Outputs outputs,
    Map<String, String> formulas,
    Set<Quantity> rough,
    boolean closed,
    boolean mayMove,
    List<Excluded> marginal,
    @Nullable Estimable map) {
  /** The fixed points at which orbits linger, if they are all that is marginal in a closed map. */
  public List<Estimable.Laminar> laminarPoints() {
    return map == null || !map.closed() || marginal.stream().anyMatch(cycle -> cycle.period() > 1)
        ? List.of()
        : map.laminarPoints();
  }

  /** The same, when the cycles are also known to be complete to this period. */
  public EstimateInput completeTo(int period) {
    return new EstimateInput(
        cycles,
        words,
        new CompleteRange(Math.max(period, range.period()), range.stability(), range.knownLog()),
        outputs,
        formulas,
        rough,
        closed,
        mayMove,
        marginal,
        map);
  }

  /** The greatest of their orders; 0 if there are none. */
  public double order() {
    return laminarPoints().stream().mapToDouble(Estimable.Laminar::order).max().orElse(0);
  }
}
