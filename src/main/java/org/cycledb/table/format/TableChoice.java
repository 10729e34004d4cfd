package org.cycledb.table.format;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.FirstFew;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Grid;
import org.cycledb.table.sheet.Records;
import org.cycledb.table.sheet.Role;

/** Chooses among a file's tables: as the user says, or else the only one that gives a stability. */
final class TableChoice {

  private TableChoice() {}

  static Grid among(List<Grid> tables, List<Integer> wanted) {
    if (tables.isEmpty()) {
      throw new InputException(
          "it is empty of tables that can be read. Save the numbers as plain arrays or as CSV; for"
              + " a MATLAB table, use writetable.");
    }
    List<Integer> all = IntStream.rangeClosed(1, tables.size()).boxed().toList();
    List<Integer> likely = all.stream().filter(i -> givesStability(tables.get(i - 1))).toList();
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
    if (table.shape().columns() > Records.MOST_COLUMNS) {
      throw Grid.beyond(Records.MOST_COLUMNS + " columns, with one cycle to a row,");
    }
    List<Integer> others = all.stream().filter(number -> !chosen.contains(number)).toList();
    return others.isEmpty()
        ? table
        : table.noting(
            "these of its tables are not read: " + list(tables, others) + ". Choose with `table`.");
  }

  static boolean givesStability(Grid table) {
    return table.header().stream().anyMatch(Role::namesStability);
  }

  private static String list(List<Grid> tables, List<Integer> numbers) {
    FirstFew list = new FirstFew(20);
    numbers.forEach(number -> list.accept(() -> number + ", " + describe(tables.get(number - 1))));
    return list.list();
  }

  private static String describe(Grid table) {
    List<String> first = table.header().isEmpty() ? table.rows().get(0) : table.header();
    String cells = Text.quote(String.join(", ", first.subList(0, Math.min(first.size(), 40))));
    return "at %s, with %s rows like %s"
        .formatted(Text.printable(table.place()), table.rows().size(), cells);
  }
}
