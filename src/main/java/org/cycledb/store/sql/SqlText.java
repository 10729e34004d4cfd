package org.cycledb.store.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Words;
import org.cycledb.io.TextFile;
import org.cycledb.support.Text;

/**
 * A user's SQL with its strings, quoted names and comments blanked out, so that its shape can be
 * judged.
 */
public final class SqlText {
  private static final Pattern QUERY =
      Pattern.compile("[\\s(]*(SELECT|WITH|VALUES|TABLE|EXPLAIN|SHOW)\\b.*", Pattern.DOTALL);
  private static final Pattern PARAMETER = Pattern.compile("(?<![:\\w]):([A-Za-z_]\\w*)");

  /**
   * A number with a point or an exponent. H2 would take it for a decimal, and round quotients to
   * about as many digits as it is written with.
   */
  private static final Pattern FRACTIONAL =
      Pattern.compile(
          "(?<![\\p{L}\\d_$.?])(?:(?:\\d[\\d_]*+\\.[\\d_]*+|\\.\\d[\\d_]*+)(?:[eE][-+]?\\d++)?|\\d[\\d_]*+[eE][-+]?\\d++)");

  /** Such a number as {@link #prepared} writes it, or H2 writes that again. */
  private static final Pattern AS_DOUBLE =
      Pattern.compile("CAST\\((-?[\\d_.]++(?:[eE][-+]?\\d++)?) AS DOUBLE(?: PRECISION)?\\)");

  private static final String WORD = "(?:\\w+\\s*\\.\\s*)?symbols\\b";
  private static final String COMPARED =
      "\\s*(?:[=<>!]{1,2}|(?:NOT\\s+)?(?:I?LIKE|BETWEEN|IN\\s*\\([\\s',]*)|IS\\s+(?:NOT\\s+)?DISTINCT\\s+FROM|WHEN)\\s*";

  /** H2 would turn each word into a number, so that 01 equals 1 and 0001. */
  private static final Pattern BARE_WORD =
      Pattern.compile(
          "(?i)\\b"
              + WORD
              + COMPARED
              + "\\(*([-+]*\\d[-+\\d]*)|(?<![\\w.])(\\d+)\\s*[=<>!]{1,2}\\s*"
              + WORD);

  private static final Pattern BEFORE_WORD = Pattern.compile("(?i)\\b" + WORD + COMPARED + "$");

  private final String text;
  private final String code;

  /** Scans the text. An unclosed quote or comment runs to its end, and H2 reports it. */
  public SqlText(String sql) {
    char[] letters = sql.toCharArray();
    char[] blanked = sql.toCharArray();
    int at = 0;
    while (at < letters.length) {
      int end = endOfQuoted(sql, at);
      if (end == at) {
        letters[at] = letters[at] == '−' ? '-' : letters[at];
        blanked[at] = letters[at];
        at++;
      } else {
        Arrays.fill(blanked, at, end, letters[at] == '-' || letters[at] == '/' ? ' ' : '\'');
        at = end;
      }
    }
    text = new String(letters);
    code = new String(blanked);
  }

  /** Where the string, quoted name or comment that starts here ends; {@code at} if none does. */
  private static int endOfQuoted(String sql, int at) {
    if (sql.startsWith("/*", at)) {
      int depth = 1;
      int end = at + 2;
      while (end < sql.length() && depth > 0) {
        int change = sql.startsWith("/*", end) ? 1 : sql.startsWith("*/", end) ? -1 : 0;
        depth += change;
        end += change == 0 ? 1 : 2;
      }
      return end;
    }
    if (sql.startsWith("--", at) || sql.startsWith("//", at)) {
      int end = at;
      while (end < sql.length() && sql.charAt(end) != '\n' && sql.charAt(end) != '\r') {
        end++;
      }
      return end;
    }
    boolean dollars =
        sql.startsWith("$$", at)
            && (at == 0 || !Character.isJavaIdentifierPart(sql.charAt(at - 1)));
    if (!dollars && "'\"`".indexOf(sql.charAt(at)) < 0) {
      return at;
    }
    String quote = dollars ? "$$" : sql.substring(at, at + 1);
    int close = sql.indexOf(quote, at + quote.length());
    return close < 0 ? sql.length() : close + quote.length();
  }

  /** The statements between the semicolons, without the empty ones. */
  public List<String> statements() {
    List<String> statements = new ArrayList<>();
    int start = 0;
    while (start < code.length()) {
      int end = code.indexOf(';', start) < 0 ? code.length() : code.indexOf(';', start);
      if (!code.substring(start, end).isBlank()) {
        statements.add(text.substring(start, end));
      }
      start = end + 1;
    }
    return statements;
  }

  /** Whether the last thing in it is a semicolon. */
  public boolean terminated() {
    return code.strip().endsWith(";");
  }

  /** The names written as {@code :name}, in order of first use. */
  Set<String> parameters() {
    Set<String> names = new LinkedHashSet<>();
    PARAMETER.matcher(code).results().forEach(match -> names.add(match.group(1)));
    return names;
  }

  /**
   * The one query in the text, with these parameters numbered from 1; an {@link InputException} if
   * it holds anything else.
   */
  String query(List<String> parameters) {
    List<String> statements = statements();
    if (statements.isEmpty()) {
      throw new InputException("there is no SQL to run. Try: SELECT * FROM cycles LIMIT 5");
    }
    if (statements.size() > 1) {
      throw new InputException(
          "the SQL has a second statement, "
              + Text.quote(statements.get(1).strip())
              + ". SQL here is read-only and takes one query at a time.");
    }
    if (!QUERY.matcher(code.toUpperCase(Locale.ROOT).replace(';', ' ')).matches()) {
      throw new InputException(
          "the SQL is not a query, at "
              + Text.quote(statements.get(0).strip())
              + ". SQL here is read-only: start with SELECT or WITH.");
    }
    return new SqlText(new SqlText(statements.get(0)).prepared())
        .replacing(
            PARAMETER,
            name ->
                parameters.contains(name.group(1))
                    ? "?" + (parameters.indexOf(name.group(1)) + 1)
                    : name.group());
  }

  /** The text as a condition that cannot reach outside the parentheses put round it. */
  String condition() {
    int depth = 0;
    for (int i = 0; i < code.length(); i++) {
      depth += code.charAt(i) == '(' ? 1 : code.charAt(i) == ')' ? -1 : 0;
      if (depth < 0 || code.charAt(i) == ';' || code.charAt(i) == '?') {
        throw InputException.of(
            "`where` takes one condition, but has a stray '%s' at position %s of %s.",
            code.charAt(i), i + 1, Text.quote(text));
      }
    }
    if (code.isBlank()) {
      throw new InputException("`where` is empty. Try `where` \"period <= 12\".");
    }
    return prepared();
  }

  private String prepared() {
    if (IntStream.range(0, text.length())
        .anyMatch(i -> code.charAt(i) != ' ' && TextFile.isGarbled(text.substring(i, i + 1)))) {
      throw new InputException("the SQL is not UTF-8, outside its comments. Save it as UTF-8.");
    }
    SqlText full =
        new SqlText(
            new SqlText(withFullWords())
                .replacing(FRACTIONAL, number -> "CAST(" + number.group() + " AS DOUBLE)"));
    return new RowValues(full.text, full.code).safe();
  }

  /** The text with each match outside its strings and comments replaced. */
  private String replacing(Pattern pattern, Function<MatchResult, String> replacement) {
    StringBuilder changed = new StringBuilder();
    int copied = 0;
    for (Matcher found = pattern.matcher(code); found.find(); copied = found.end()) {
      changed.append(text, copied, found.start()).append(replacement.apply(found));
    }
    return changed.append(text, copied, text.length()).toString();
  }

  /** A label or a message of H2's, without the casts that were put round its numbers. */
  static String asTyped(String written) {
    return AS_DOUBLE.matcher(written).replaceAll("$1");
  }

  /** Whether it asks for a plan. */
  boolean explains() {
    return code.strip().regionMatches(true, 0, "EXPLAIN", 0, "EXPLAIN".length());
  }

  /** A column's name as it should print. H2 has put all that was not quoted in capitals. */
  String label(String given) {
    String quoted = '"' + given.replace("\"", "\"\"") + '"';
    Pattern alias =
        Pattern.compile(
            String.format(
                "(?i:\\bAS)\\s*%1$s|[\\w)]\\s+(?<!(?i:SELECT|DISTINCT|BY|WHERE|AND|OR)\\s)%1$s\\s*(,|(?i:FROM)|$)",
                Pattern.quote(quoted)));
    boolean chosen =
        given.equals(given.toUpperCase(Locale.ROOT))
            ? alias.matcher(text).find()
            : text.contains(quoted);
    return chosen || (given.chars().anyMatch(letter -> letter > 127) && code.contains(given))
        ? given
        : asTyped(given).toLowerCase(Locale.ROOT);
  }

  /** The text with each word that is written as tables print it, such as '0^{9}+', written out. */
  private String withFullWords() {
    Matcher bare = BARE_WORD.matcher(code);
    if (bare.find()) {
      String word = bare.group(1) == null ? bare.group(2) : bare.group(1);
      throw InputException.of(
          "the word %s has no quotes, so it would be compared as a number, which many words equal."
              + " Write it as '%s'.",
          word, word);
    }
    StringBuilder full = new StringBuilder();
    boolean words = code.toLowerCase(Locale.ROOT).contains("symbols");
    for (int at = 0; at < text.length(); ) {
      int end = Math.max(at + 1, endOfQuoted(text, at));
      String part = text.substring(at, end);
      boolean power =
          words
              && part.startsWith("'")
              && part.contains("^")
              && (part.matches("'([^^\\[]*[^^\\[']\\^\\{\\d+\\})+[^^]*")
                  || BEFORE_WORD.matcher(code).region(Math.max(0, at - 2000), at).find());
      full.append(power ? Words.expand(part) : part);
      at = end;
    }
    return full.toString();
  }
}
