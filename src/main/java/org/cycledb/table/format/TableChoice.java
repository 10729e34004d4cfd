package org.cycledb.table.format;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Role;

/** Chooses among a file's tables: as the user says, or else the only one that gives a stability. */
final class TableChoice {
  private static final int MOST_LISTED = 20;

  private TableChoice() {}

  static Grid among(List<Grid> tables, List<Integer> wanted) {
    if (tables.isEmpty()) {
      throw new InputException(
          "it is empty of tables that can be read. Save the numbers as plain arrays or as CSV; for"
              + " a MATLAB table, use writetable.");
    }
    List<Integer> all = IntStream.rangeClosed(1, tables.size()).boxed().toList();
    List<Integer> likely =
        all.stream()
            .filter(
                number ->
                    tables.get(number - 1).header().stream()
                        .anyMatch(
                            name -> Role.ofHeader(name).filter(Role::givesStability).isPresent()))
            .toList();
    List<Integer> chosen = !wanted.isEmpty() ? wanted : likely.size() == 1 ? likely : all;
    if ((wanted.isEmpty() && chosen.size() > 1) || !all.containsAll(chosen)) {
      throw InputException.of(
          "its tables are %s. Choose with `table` %s, or join several, as in 1,2.",
          list(tables, all), likely.isEmpty() ? 1 : likely.get(0));
    }
    Grid table =
        chosen.stream()
            .map(number -> tables.get(number - 1))
            .reduce(Grid::followedBy)
            .orElseThrow();
    List<Integer> others = all.stream().filter(number -> !chosen.contains(number)).toList();
    return others.isEmpty()
        ? table
        : table.remarking(
            "these of its tables are not read: " + list(tables, others) + ". Choose with `table`.");
  }

  private static String list(List<Grid> tables, List<Integer> numbers) {
    return numbers.stream()
        .limit(MOST_LISTED)
        .map(
            number -> {
              Grid table = tables.get(number - 1);
              return String.format(
                  "%s, at %s, with %s rows like %s",
                  number,
                  Text.printable(table.place()),
                  table.rows().size(),
                  Text.quote(
                      String.join(
                          ", ", table.header().isEmpty() ? table.rows().get(0) : table.header())));
            })
        .collect(Collectors.joining("; ", "", numbers.size() > MOST_LISTED ? "; and more" : ""));
  }
}
