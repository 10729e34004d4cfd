package org.cycledb.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.testing.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the indexed views to the plain ones, which read the rows. */
class RandomQueryTest {
  private static final List<String> NUMBERS =
      List.of("period", "duration", "translation", "stability", "log_stability", "alpha");

  @TempDir Path folder;
  private final SplittableRandom random = new SplittableRandom(22);
  private final List<List<Object>> samples = new ArrayList<>();

  @Test
  @Tag("long")
  void randomQueriesGiveThePlainViewsAnswers() throws Exception {
    compare(30);
  }

  @Tag("long")
  @Test
  void soDoThousands() throws Exception {
    compare(2000);
  }

  private void compare(int rounds) throws Exception {
    Cli cli = new Cli(folder);
    // Older blocks, several blocks to a dataset, long words, and cycles that lack a word or a
    // period.
    Stores.unpack("/release-1.0.0/cycles.mv.db.gz", cli.database());
    cli.csv("harvest --alpha 0.5 --max-stability 5e4").rows();
    cli.csv("harvest --system lorentz-gas --max-period 3").rows();
    cli.csv(
            "import --dataset odd",
            cli.write("t.csv", "word,Lambda,T\nλμ,-3,0.5\nλ,1e300,2\nAb,4,2"))
        .rows();
    cli.csv("import --dataset wordless", cli.write("u.csv", "Lambda\n3\n-7")).rows();
    CycleDatabase database = CycleDatabase.at(cli.database());
    database.sql(
        "SELECT "
            + String.join(", ", NUMBERS)
            + ", dataset, symbols FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY dataset ORDER BY"
            + " MOD(id * 7919, 1009), id) n FROM public.cycle_details) WHERE n < 30",
        cells -> samples.add(new ArrayList<>(cells)));

    assertThat(agreeing(database, rounds)).as("queries with rows").isGreaterThan(rounds / 2);

    for (String edit :
        List.of(
            "DELETE FROM cycle WHERE MOD(id, 5) = 0",
            "UPDATE cycle SET period = period + 3, stability = -2 * stability, symbols = '0+' WHERE"
                + " MOD(id, 97) = 1")) {
      assertThat(Stores.execute(cli.database(), edit)).isPositive();
      assertThat(agreeing(database, rounds / 4)).isPositive();
    }
  }

  private int agreeing(CycleDatabase database, int count) {
    int answered = 0;
    for (int i = 0; i < count; i++) {
      String query = query();
      List<String> plain = answer(database, query.replace("@", "public."));
      assertThat(answer(database, query.replace("@", ""))).as(query).isEqualTo(plain);
      answered += plain.isEmpty() ? 0 : 1;
    }
    return answered;
  }

  private static List<String> answer(CycleDatabase database, String query) {
    List<String> rows = new ArrayList<>();
    database.sql(query, cells -> rows.add(cells.toString()));
    return query.contains("ORDER BY") ? rows : rows.stream().sorted().toList();
  }

  private String query() {
    String where = " WHERE " + condition(2);
    String column = any(NUMBERS);
    String direction = any(List.of("", " DESC", " NULLS LAST", " DESC NULLS FIRST"));
    String limit = " LIMIT " + random.nextInt(1, 40) + any(List.of("", "", " OFFSET 3"));
    return switch (random.nextInt(9)) {
      case 0 -> "SELECT * FROM @cycles" + where;
      case 1 ->
          "SELECT COUNT(*), MIN(%s), MAX(%<s) FROM @cycles".formatted(column)
              + any(List.of("", where));
      case 2 ->
          "SELECT %s, COUNT(*), MAX(symbols) FROM @cycles%s GROUP BY %1$s"
              .formatted(any(List.of("period", "dataset", "translation", "alpha")), where);
      case 3 ->
          "SELECT " + column + " FROM @cycles" + where + " ORDER BY " + column + direction + limit;
      case 4 ->
          "SELECT id, symbols, residual FROM @cycle_details"
              + where
              + " ORDER BY "
              + any(List.of(column, "ABS(stability)", "symbols", "1"))
              + direction
              + ", id"
              + limit;
      case 5 ->
          "SELECT DISTINCT " + column + " FROM @cycles" + where + " ORDER BY 1" + direction + limit;
      case 6 ->
          "SELECT a.id, b.id FROM (SELECT * FROM @cycle_details"
              + where
              + " ORDER BY id LIMIT 15) a LEFT JOIN @cycle_details b ON b.%s = a.%<s AND b.period < 7"
                  .formatted(any(List.of("symbols", "id", "stability")));
      case 7 ->
          "SELECT dataset, symbols FROM @cycles WHERE %s IN (SELECT MAX(%<s) FROM @cycles%s)"
              .formatted(column, where);
      default ->
          "SELECT MAX(%s) FROM @cycles%s UNION ALL SELECT MIN(%1$s) FROM @cycles"
              .formatted(column, where);
    };
  }

  private String condition(int depth) {
    if (depth > 0 && random.nextInt(3) > 0) {
      return "("
          + condition(depth - 1)
          + any(List.of(" AND ", " AND ", " OR ", " AND NOT "))
          + condition(depth - 1)
          + ")";
    }
    int place = random.nextInt(NUMBERS.size() + 2);
    boolean number = place < NUMBERS.size();
    String column = number ? NUMBERS.get(place) : place == NUMBERS.size() ? "dataset" : "symbols";
    return column
        + switch (random.nextInt(7)) {
          case 0 -> " BETWEEN " + value(place) + " AND " + value(place);
          case 1 -> " IN (" + value(place) + ", " + value(place) + ", " + value(place) + ")";
          case 2 ->
              number
                  ? any(List.of(" IS NULL", " IS NOT NULL"))
                  : " LIKE " + value(place).replaceFirst("^'(.).*", "'$1%'");
          default ->
              any(
                      List.of(
                          " = ",
                          " = ",
                          " < ",
                          " <= ",
                          " > ",
                          " >= ",
                          " <> ",
                          " IS NOT DISTINCT FROM "))
                  + value(place);
        };
  }

  /** One that is stored, or is near one, in any of the ways that a number can be written. */
  private String value(int place) {
    Object value = any(samples).get(place);
    if (value instanceof Number number) {
      return any(
          List.of(
              "" + number,
              "CAST(" + number + " AS DOUBLE)",
              "" + (number.doubleValue() + 0.5),
              "" + number.intValue()));
    }
    return value == null ? "NULL" : "'" + value + "'";
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
