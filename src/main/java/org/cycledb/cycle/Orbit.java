package org.cycledb.cycle;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.cycledb.output.Row;
import org.cycledb.support.Lists;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * A cycle with its points.
 *
 * @param cycle the cycle
 * @param coordinates the names of a point's coordinates
 * @param points in order of time, from the first symbol; empty if they cannot be worked out
 */
public record Orbit(Cycle cycle, List<String> coordinates, List<double[]> points) {
  /** Every row repeats the word, so a longer one is given with its runs as powers. */
  private static final int LONGEST_FULL_WORD = 5000;

  /** What {@code show} prints: a row for each point, or one if none is known. */
  public List<Row> rows() {
    String word = Objects.toString(cycle.symbols(), "");
    Row whole =
        new Row()
            .set(
                "symbols",
                word.isEmpty()
                    ? null
                    : word.length() > LONGEST_FULL_WORD ? Text.abbreviate(word) : word)
            .set("period", cycle.period() == 0 ? null : cycle.period())
            .set("duration", cycle.duration())
            .set("translation", cycle.translation())
            .set("stability", cycle.stability())
            .set("log_stability", cycle.logStability());
    boolean spelled = !word.isEmpty() && word.length() == points.size();
    return Lists.view(
        Math.max(1, points.size()),
        step -> {
          Row row =
              new Row()
                  .append(whole)
                  .set("step", points.isEmpty() ? null : step)
                  .set("symbol", spelled ? word.substring(step, step + 1) : null);
          for (int i = 0; i < coordinates.size(); i++) {
            String name = coordinates.get(i);
            boolean taken =
                name.matches("dataset|symbols?|period|duration|translation|(log_)?stability|step");
            row.set(taken ? "point_" + name : name, points.get(step)[i]);
          }
          double[] more = cycle.moreTranslations();
          for (int i = 0; i < more.length; i++) {
            row.set("translation_" + (i + 2), more[i]);
          }
          return row;
        });
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Orbit that
        && cycle.equals(that.cycle)
        && coordinates.equals(that.coordinates)
        && Arrays.deepEquals(points.toArray(), that.points.toArray());
  }

  @Override
  public final int hashCode() {
    return cycle.hashCode();
  }

  @Override
  public final String toString() {
    return cycle + " through " + coordinates + " = " + Arrays.deepToString(points.toArray());
  }
}
