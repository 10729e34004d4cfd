package org.cycledb.table.sheet;

import java.util.List;
import org.cycledb.support.FirstFew;
import org.cycledb.support.Text;

/** Counts lines that are left out, and keeps the first few to show. */
public final class SkippedLines {
  private final FirstFew lines = new FirstFew(10);

  public void add(long line, String text) {
    lines.accept(() -> "line " + line + (text.isEmpty() ? "" : ", " + Text.quote(text.strip())));
  }

  public long count() {
    return lines.count();
  }

  /** One sentence, or none if nothing was left out. */
  public List<String> describe(String heading) {
    return lines.sentence(heading).stream().toList();
  }
}
