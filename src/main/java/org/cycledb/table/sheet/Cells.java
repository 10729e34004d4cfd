package org.cycledb.table.sheet;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.io.TextFile;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** Reads numbers as solvers and spreadsheets write them. */
public final class Cells {
  /** Fortran drops the letter when an exponent has three digits. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d*\\.\\d+)([+-]\\d{3})");

  /** NumPy writes every number of a complex array so, even a time. */
  private static final Pattern REAL =
      Pattern.compile("\\(?([-+]?[\\d.]++(?:e[-+]\\d++)?+)[-+]-?0(?:\\.0*+)?(?:e\\+00)?j\\)?");

  private static final Pattern PAIR =
      Pattern.compile("\\(\\s*([^,\\s]+)\\s*,\\s*([^,\\s]+)\\s*\\)");
  private static final Pattern COMPLEX =
      Pattern.compile("(.*?[\\d.])?([+-](?:[\\d.,]+(?:[eEdD][+-]?\\d+)?))\\*?(?:im|[ijI])");
  private static final Pattern LIST_ITEM = Pattern.compile("\\([^()]*\\)|[^\\s;,\\[\\]{}()]+");
  private static final Pattern LIST_ITEM_WITH_COMMAS =
      Pattern.compile("\\([^()]*\\)|[^\\s;\\[\\]{}()]+");

  /** A power of ten as TeX, Mathematica and typeset text have it. */
  private static final Pattern POWER =
      Pattern.compile(
          "(?:([-+]?[\\d.,]{1,400}+)\\s*(?:[×x*·]"
              + "|\\\\times|\\\\cdot)\\s*|([-+]?))"
              + "10\\s*(?:\\^|\\*\\*)[{(]?\\s*([-+]?\\d{1,4})\\s*[})]?");

  /** Starts a cell whose value a reader does not have. */
  private static final String UNREAD = "{not read: it ";

  private static final Pattern CONJUGATES =
      Pattern.compile(
          "([-+]?[\\d.]++(?:[eE][-+]?\\d++)?+)?\\s*+(?:±|∓|\\+/-)\\s*+(?:([\\d.]++(?:[eE][-+]?\\d++)?+)\\s*+\\*?[ijI]|[ijI]\\s*+\\*?([\\d.]++(?:[eE][-+]?\\d++)?+))");

  private Cells() {}

  /** A cell that is refused, with these sentences, if its column is read. */
  public static String unread(String cause) {
    return UNREAD + cause + "}";
  }

  /** Why a cell has no value that can be trusted, and what to do; null if it has one. */
  public static @Nullable String whyUnread(String cell) {
    return cell.startsWith(UNREAD)
        ? cell.substring(UNREAD.length(), cell.length() - 1)
        : TextFile.isGarbled(cell)
            ? "is "
                + Text.quote(cell)
                + ", with bytes that are not UTF-8. Save it as UTF-8, or for a text file name its"
                + " code page, as with `encoding` windows-1252."
            : null;
  }

  /** The number in a cell, or NaN if it holds none. One too large for a double is infinite. */
  public static double number(String cell, boolean decimalComma) {
    char[] letters = Numbers.plainMinus(cell).toCharArray();
    char mark = decimalComma ? ',' : '.';
    for (int i = 0; i < letters.length; i++) {
      char letter = letters[i];
      if (letter == mark) {
        letters[i] = '.';
      } else if ((letter == 'D' || letter == 'd' || letter == 'E' || letter == 'e')
          && i < letters.length - 1) {
        letters[i] = 'e';
      } else if ((letter < '0' || letter > '9') && letter != '-' && letter != '+') {
        Matcher real = cell.endsWith("j)") || cell.endsWith("0j") ? REAL.matcher(cell) : null;
        if (real != null && real.matches()) {
          return number(real.group(1), decimalComma);
        }
        return cell.matches("(?i)[-+]?(inf(inity)?|\\\\infty\\{\\}|∞)")
            ? (cell.startsWith("-") ? -1 : 1) * Double.POSITIVE_INFINITY
            : typeset(cell, decimalComma);
      }
    }
    String text = new String(letters);
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      Matcher bare = BARE_EXPONENT.matcher(text);
      return bare.matches() ? Double.parseDouble(bare.group(1) + "e" + bare.group(2)) : Double.NaN;
    }
  }

  private static double typeset(String cell, boolean decimalComma) {
    if (cell.length() > 500
        || cell.chars().noneMatch(letter -> "^`*$⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(letter) >= 0)) {
      return Double.NaN;
    }
    String text =
        Numbers.plainMinus(
                Normalizer.normalize(
                    cell.replaceFirst("[⁻⁰¹²³⁴-⁹]+$", "^$0"), Normalizer.Form.NFKC))
            .replaceFirst("^\\$(.*)\\$$", "$1");
    Matcher power = POWER.matcher(text);
    text =
        power.matches()
            ? (power.group(1) == null ? power.group(2) + "1" : power.group(1))
                + "e"
                + power.group(3)
            : withoutMarks(text);
    return text.matches("[-+\\d.,eE]+") ? number(text, decimalComma) : Double.NaN;
  }

  /** Mathematica's 2.5`20*^3 is 2.5e3. */
  private static String withoutMarks(String text) {
    return text.replaceAll("`{1,2}[\\d.]*", "").replace("*^", "e");
  }

  /** Whether it holds a real or a complex number, or several, or stands for one. */
  public static boolean isNumeric(String cell) {
    if (cell.startsWith(UNREAD)) {
      return true;
    }
    if (isNumber(cell) || cell.length() > 2000 || !cell.matches(".*\\d\\.\\d.*|.*\\d[ij]\\)?")) {
      return isNumber(cell);
    }
    int count = complexes(cell, false).size();
    return count == 1 || (count > 1 && cell.matches("[\\[(][^\\[\\]]*[\\])]"));
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell, cell.indexOf(',') >= 0));
  }

  /**
   * The real and complex numbers in a cell, such as {@code 2.5}, {@code 1+2i}, {@code (1,2)}, the
   * pair {@code 1 ± 2i} or a list of them, each as a pair; none if it holds anything else.
   */
  public static List<double[]> complexes(String cell, boolean decimalComma) {
    double real = number(cell, decimalComma);
    if (!Double.isNaN(real)) {
      return List.of(new double[] {real, 0});
    }
    List<double[]> values = new ArrayList<>();
    String text =
        CONJUGATES
            .matcher(withoutMarks(Numbers.plainMinus(withoutTuple(cell))))
            .replaceAll(" $1+$2$3i $1-$2$3i")
            .replaceAll("\\s([+-])\\s+", "$1");
    Matcher items = (decimalComma ? LIST_ITEM_WITH_COMMAS : LIST_ITEM).matcher(text);
    while (items.find()) {
      double[] value =
          items.group().length() > 200
              ? new double[] {Double.NaN, 0}
              : complex(items.group(), decimalComma);
      if (Double.isNaN(value[0]) || Double.isNaN(value[1])) {
        return List.of();
      }
      values.add(value);
    }
    return values;
  }

  /** Round brackets hold a list unless they hold one number or two, which may be a complex one. */
  private static String withoutTuple(String cell) {
    boolean list =
        cell.matches(
            "\\((?:[^()]*+\\([^()]*+\\))++[^()]*+\\)|\\([^(),]*+,(?:\\s*+|[^(),]*+,[^()]*+)\\)");
    return list ? cell.substring(1, cell.length() - 1) : cell;
  }

  private static double[] complex(String item, boolean decimalComma) {
    Matcher pair = PAIR.matcher(item);
    if (pair.matches()) {
      return new double[] {number(pair.group(1), false), number(pair.group(2), false)};
    }
    String bare = item.replaceAll("[()\\s]", "");
    Matcher complex = COMPLEX.matcher(bare.matches("[+-].*") ? bare : "+" + bare);
    if (complex.matches()) {
      return new double[] {
        complex.group(1) == null ? 0 : number(complex.group(1), decimalComma),
        number(complex.group(2), decimalComma)
      };
    }
    return new double[] {number(bare, decimalComma), 0};
  }
}
