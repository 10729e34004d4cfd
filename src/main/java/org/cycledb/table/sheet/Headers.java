package org.cycledb.table.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits the names in a line to a table's columns, where a name may have several words, and row
 * numbers none.
 */
public final class Headers {
  static final String ROW_NUMBER = "(row number)";

  private static final int MOST_WORDS = 4;

  private Headers() {}

  /** A name for each column of these rows; null if there is no sure way. */
  public static @Nullable List<String> fit(String line, char delimiter, List<List<String>> rows) {
    int width = rows.get(0).size();
    List<String> words = Records.split(line, delimiter);
    List<String> first = rows.stream().map(row -> row.get(0)).toList();
    // pandas prints the labels of rows that were sorted or chosen under no name.
    boolean labelled =
        delimiter == ' '
            && first.stream().distinct().count() == first.size()
            && first.stream()
                .allMatch(
                    cell ->
                        cell.matches("0|[1-9]\\d*")
                            && line.startsWith(" ".repeat(cell.length() + 1)));
    boolean numbered = counting(first) || (labelled && merged(words).size() == width - 1);
    if (delimiter != ' ' || line.contains("\"")) {
      return words.size() == width
          ? words
          : words.size() == width - 1 && numbered ? afterNumbers(words) : null;
    }
    List<String> phrases = List.of(line.strip().split("\\s{2,}|\\t", -1));
    List<String> merged = merged(words);
    // With as many words as columns, only a gap round a known name, or row numbers, speak against
    // them.
    boolean spaced = phrases.size() > 1 && phrases.equals(merged);
    boolean doubtful =
        merged.size() < words.size()
            && (spaced || (numbered && rows.size() > 2 && merged.get(0).equals(words.get(0))));
    boolean indented =
        numbered
            && rows.size() > 2
            && phrases.size() == width - 1
            && phrases.size() > 1
            && line.startsWith("  ")
            && Role.ofHeader(words.get(0))
                .filter(role -> role != Role.PERIOD && role != Role.SYMBOLS)
                .isPresent();
    List<List<String>> readings =
        doubtful || indented ? List.of(phrases, merged) : List.of(words, phrases, merged);
    Stream<List<String>> whole = readings.stream().filter(names -> names.size() == width);
    Stream<List<String>> shorter =
        readings.stream().filter(names -> numbered && names.size() == width - 1);
    return Stream.concat(whole, shorter.map(Headers::afterNumbers)).findFirst().orElse(null);
  }

  /** Whether the cells count the rows, from 0 or 1. */
  static boolean counting(List<String> cells) {
    return IntStream.of(0, 1)
        .anyMatch(
            start ->
                IntStream.range(0, cells.size())
                    .allMatch(row -> cells.get(row).equals(Integer.toString(start + row))));
  }

  private static List<String> afterNumbers(List<String> names) {
    return Stream.concat(Stream.of(ROW_NUMBER), names.stream()).toList();
  }

  /** With the words of each usual name, such as "Floquet multiplier", put together. */
  private static List<String> merged(List<String> words) {
    List<String> names = new ArrayList<>();
    for (int at = 0; at < words.size(); ) {
      int end = Math.min(words.size(), at + MOST_WORDS);
      while (end > at + 1
          && (Role.key(words.get(at)).isEmpty()
              || Role.ofHeader(String.join(" ", words.subList(at, end))).isEmpty())) {
        end--;
      }
      names.add(String.join(" ", words.subList(at, end)));
      at = end;
    }
    return names;
  }
}
