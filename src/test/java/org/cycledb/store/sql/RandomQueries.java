package org.cycledb.store.sql;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Random queries that use every clause of H2's SELECT. An {@code @} stands before each view's name.
 *
 * <p>Each gives a number {@code n} and a text {@code s}, so that any can stand within any other.
 * Each order ends in those two, so that a limit has one right answer.
 */
final class RandomQueries {
  static final List<String> NUMBERS =
      List.of("period", "duration", "translation", "stability", "log_stability", "alpha", "id");
  static final List<String> TEXTS = List.of("dataset", "symbols");

  private record Source(String sql, List<String> numbers, List<String> texts) {}

  private static final List<Source> VIEWS =
      List.of(
          new Source("@cycles", NUMBERS.subList(0, 6), TEXTS),
          new Source("@cycle_details", NUMBERS, TEXTS),
          new Source("@cycle_details", NUMBERS, TEXTS),
          new Source(
              "@cycle_observables",
              List.of("id", "total", "mean"),
              List.of("dataset", "symbols", "name")),
          new Source(
              "@cycle_multipliers", List.of("id", "position", "log_modulus", "phase"), TEXTS));

  private final SplittableRandom random;

  /** Stored cells, by their columns. */
  private final Map<String, List<Object>> samples;

  RandomQueries(long seed, Map<String, List<Object>> samples) {
    random = new SplittableRandom(seed);
    this.samples = samples;
  }

  String next() {
    Source view = any(VIEWS);
    return switch (random.nextInt(20)) {
      case 0 -> "SELECT * FROM " + view.sql + where(view, 1);
      case 1 ->
          "TABLE %s EXCEPT (SELECT * FROM %<s ORDER BY %s, %s LIMIT 3)"
              .formatted(
                  view.sql,
                  any(view.numbers),
                  String.join(
                      ", ", Stream.concat(view.texts.stream(), view.numbers.stream()).toList()));
      case 2 ->
          "SELECT * EXCEPT (dataset) FROM "
              + view.sql
              + " USE INDEX ()"
              + where(view, 0)
              + any("", " FOR UPDATE", " FOR READ ONLY");
      case 3 -> "SELECT COUNT(*), MIN(%s), MAX(%<s) FROM %s".formatted(any(view.numbers), view.sql);
      case 4 ->
          "WITH w AS ("
              + query(1)
              + ") "
              + select(new Source("w", List.of("w.n"), List.of("w.s")), 0);
      case 5 ->
          "WITH RECURSIVE r(k) AS (VALUES 1 UNION ALL SELECT k + 1 FROM r WHERE k < 4) SELECT k, (SELECT COUNT(*) FROM %s%s AND %s > k) FROM r"
              .formatted(view.sql, where(view, 0), any(view.numbers));
      default -> query(2);
    };
  }

  private String query(int depth) {
    return switch (depth == 0 ? 9 : random.nextInt(10)) {
      case 0, 1 ->
          "("
              + query(depth - 1)
              + ")"
              + any(" UNION ", " UNION ALL ", " EXCEPT ", " INTERSECT ")
              + "("
              + query(depth - 1)
              + ")"
              + any("", " ORDER BY n DESC, s" + limit());

      case 2, 3 ->
          select(new Source("(" + query(depth - 1) + ") d", List.of("d.n"), List.of("d.s")), 0);
      case 4, 5 -> select(join(), 0);
      default -> select(any(VIEWS), depth);
    };
  }

  /** A few rows on one side keep the plain views' joins quick. */
  private Source join() {
    Source view = any(VIEWS);
    String key =
        any(
            view.numbers.contains("id")
                ? List.of("id", "symbols", "dataset")
                : List.of("symbols", "period", "alpha"));
    String few =
        "(SELECT %s, duration t FROM @cycle_details%s ORDER BY MOD(id, 89), id LIMIT 6) a"
            .formatted(key, any("", where(VIEWS.get(1), 0)));
    Source right =
        new Source(
            view.sql + " b",
            view.numbers.stream().map(name -> "b." + name).toList(),
            view.texts.stream().map(name -> "b." + name).toList());
    String on =
        " ON b."
            + key
            + any(" = ", " = ", " IS NOT DISTINCT FROM ", " >= ")
            + "a."
            + key
            + any("", " AND " + condition(right, 0, 0));
    String sql =
        switch (random.nextInt(8)) {
          case 0 -> few + " JOIN " + right.sql + on;
          case 1 -> right.sql + " RIGHT JOIN " + few + on;
          case 2 -> few + " NATURAL JOIN " + right.sql;
          case 3 -> few + " LEFT JOIN " + right.sql + " USING (" + key + ")";
          case 4 ->
              few + " LEFT JOIN (" + right.sql + " JOIN dataset e ON e.name = b.dataset)" + on;
          case 5 -> "(VALUES 1, 2) a (t) CROSS JOIN " + right.sql;
          default -> few + " LEFT JOIN " + right.sql + on;
        };
    return new Source(
        sql, Stream.concat(right.numbers.stream(), Stream.of("a.t")).toList(), right.texts);
  }

  private String select(Source source, int depth) {
    String number = any(source.numbers);
    String text = any(source.texts);
    String from = " FROM " + source.sql + any("", where(source, depth), where(source, depth));
    String both = any(number, number, "ABS(" + number + ")") + " n, " + text + " s" + from;
    String direction = any("", " DESC", " NULLS LAST", " DESC NULLS FIRST");
    String byOutput = " ORDER BY " + any("n" + direction + ", s", "2" + direction + ", 1");
    String byAny = any(byOutput, " ORDER BY " + any(source.numbers) + direction + ", n, s");
    return switch (random.nextInt(14)) {
      case 0 -> "SELECT " + any("", "ALL ", "DISTINCT ") + both;
      case 1 -> "SELECT DISTINCT " + both + byOutput + limit();
      case 2 -> "SELECT DISTINCT ON (" + text + ") " + both + byOutput + limit();
      case 3 ->
          "SELECT TOP "
              + random.nextInt(1, 9)
              + any(" ", " PERCENT ", " WITH TIES ")
              + both
              + byAny;
      case 4 ->
          "SELECT %s n, %s s%s GROUP BY %2$s%s"
                  .formatted(
                      any("COUNT(*)", "MAX(" + number + ")", "COUNT(DISTINCT " + number + ")"),
                      text,
                      from,
                      any("", " HAVING COUNT(*) > 1"))
              + byOutput
              + limit();
      case 5 ->
          "SELECT "
              + both
              + " QUALIFY "
              + any("n > 2", "RANK() OVER (PARTITION BY " + text + " ORDER BY " + number + ") > 1")
              + byAny
              + limit();
      case 6 ->
          "SELECT COUNT(*) OVER v n, %s s%s WINDOW v AS (ORDER BY %s)".formatted(text, from, number)
              + byAny
              + limit();
      case 7 -> "SELECT ROWNUM() n, 'row' s" + from + " ORDER BY n DESC" + limit();
      case 8 -> "SELECT " + both + byAny;
      default -> "SELECT " + both + byAny + limit();
    };
  }

  private String limit() {
    int rows = random.nextInt(30);
    int skipped = random.nextInt(25);
    return any(
        " LIMIT " + rows,
        " LIMIT " + rows,
        " LIMIT " + skipped + ", " + rows,
        " LIMIT " + rows + " OFFSET " + skipped,
        " OFFSET " + skipped + " ROWS",
        any("", " OFFSET " + skipped + " ROWS")
            + " FETCH NEXT "
            + rows
            + any("", " PERCENT")
            + " ROWS "
            + any("ONLY", "WITH TIES"));
  }

  private String where(Source source, int subqueries) {
    return " WHERE " + condition(source, random.nextInt(3), subqueries);
  }

  private String condition(Source source, int depth, int subqueries) {
    if (depth > 0) {
      return "("
          + condition(source, depth - 1, subqueries)
          + any(" AND ", " AND ", " OR ", " AND NOT ")
          + condition(source, depth - 1, 0)
          + ")";
    }
    boolean number = random.nextInt(3) > 0;
    String column = any(number ? source.numbers : source.texts);
    String inner =
        subqueries == 0 ? "" : "SELECT " + (number ? "n" : "s") + " FROM (" + query(0) + ")";
    return switch (random.nextInt(subqueries == 0 ? 10 : 14)) {
      case 0 -> column + " BETWEEN " + value(column) + " AND " + value(column);
      case 1, 2 ->
          column + " IN (" + value(column) + ", " + value(column) + ", " + value(column) + ")";
      case 3 ->
          column
              + (number
                  ? any(" IS NULL", " IS NOT NULL")
                  : " LIKE " + value(column).replaceFirst("^'(.).*", "'$1%'"));
      case 4 -> column + " = ANY(ARRAY[" + value(column) + "])";
      case 10 -> column + any(" IN (", " NOT IN (", " >= ALL (") + inner + ")";
      case 11 -> column + " <= (" + inner + " ORDER BY 1 DESC LIMIT 1)";
      case 12 ->
          "symbols LIKE '0_' AND "
              + any("", "NOT ")
              + "EXISTS (SELECT 1 FROM @cycle_multipliers m WHERE m.symbols = "
              + source.sql.substring(1)
              + ".symbols AND m.position = 2)";
      case 13 ->
          "symbols LIKE '0_' AND 3 < (SELECT i.period FROM @cycles i WHERE i.dataset = "
              + source.sql.substring(1)
              + ".dataset ORDER BY i.log_stability DESC, i.period LIMIT 1)";
      default ->
          column
              + any(" = ", " = ", " < ", " <= ", " > ", " >= ", " <> ", " IS NOT DISTINCT FROM ")
              + value(column);
    };
  }

  /** One that is stored, or is near one, in any of the ways that a number can be written. */
  private String value(String column) {
    String name = column.replaceFirst(".*\\.", "");
    Object value =
        any(samples.getOrDefault(name, samples.get(name.equals("s") ? "symbols" : "duration")));
    if (value instanceof Number number) {
      return any(
          "" + number,
          "" + number,
          "CAST('" + number + "' AS " + any("DECFLOAT", "REAL") + ")",
          "" + (number.doubleValue() + 0.5),
          "" + (long) Math.min(1e18, number.doubleValue()));
    }
    return value == null ? "NULL" : "'" + value + "'";
  }

  private String any(String... choices) {
    return any(List.of(choices));
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
