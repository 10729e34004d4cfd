package org.cycledb.table.sheet;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.cycledb.support.FirstFew;

/** Takes off what a published table puts round its values, and keeps account of it. */
public final class Marks {
  private static final Pattern FOOTNOTE = Pattern.compile("^[†‡]++|[†‡]++$");
  private static final Pattern ERROR =
      Pattern.compile("(?<=\\.\\d{1,20})\\(\\d{1,3}\\)(?=$|[eE×])|(?<=\\d)\\s*±\\s*[\\d.]++$");

  /** Each kind of mark, with the place where it was first met. */
  private final Map<String, String> met = new LinkedHashMap<>();

  static boolean holdsNumber(String cell) {
    return Cells.isNumeric(new Marks().off(cell, () -> ""));
  }

  /** The cell without its marks. */
  public String off(String cell, Supplier<String> place) {
    int at = 0;
    while (at < cell.length() && "\\†‡(±".indexOf(cell.charAt(at)) < 0) {
      at++;
    }
    if (at == cell.length()) {
      return cell;
    }
    String text = without(FOOTNOTE, cell, "a footnote", place);
    text = Tex.unwrapped(text, macro -> meet("the macro " + macro, place));
    return without(ERROR, text, "the error of a value", place);
  }

  /** A header from a document, as one would type it. */
  public String offHeader(String header) {
    Supplier<String> place = () -> "the header";
    String text = without(FOOTNOTE, header, "a footnote", place);
    return text.contains("\\") || text.contains("_{")
        ? Tex.typed(text, macro -> meet("the macro " + macro, place))
        : text;
  }

  private String without(Pattern mark, String text, String kind, Supplier<String> place) {
    String rest = mark.matcher(text).replaceAll("");
    if (rest.length() < text.length()) {
      meet(kind, place);
    }
    return rest.strip();
  }

  private void meet(String kind, Supplier<String> place) {
    met.computeIfAbsent(kind, unused -> place.get());
  }

  /** One sentence, or none if there was no mark. */
  public Optional<String> note() {
    FirstFew all = new FirstFew(20);
    met.forEach((kind, place) -> all.accept(() -> kind + ", first in " + place));
    return all.sentence("these marks are passed over, and what they mark is read as it stands");
  }
}
