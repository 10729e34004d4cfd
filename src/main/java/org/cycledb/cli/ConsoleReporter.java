package org.cycledb.cli;

import java.util.HashSet;
import java.util.Set;
import org.cycledb.cycle.Remedy;
import org.cycledb.cycle.Reporter;
import org.cycledb.support.Text;

/** Prints each note once, and a progress bar if standard error is a terminal. */
final class ConsoleReporter implements Reporter {
  private static final int BAR_WIDTH = 24;
  private static final int LONGEST_LABEL = 44;
  private static final long REDRAW_NANOS = 100_000_000;

  private final Session session;
  private final Advice advice;
  private final Set<String> said = new HashSet<>();
  private long drawnAt = System.nanoTime();
  private int drawnWidth;

  ConsoleReporter(Session session, Advice advice) {
    this.advice = advice;
    this.session = session;
  }

  @Override
  public void note(String message) {
    say(advice.explain(message, null));
  }

  @Override
  public void note(String message, Remedy remedy) {
    say(advice.explain(message, remedy));
  }

  private synchronized void say(String message) {
    if (said.add(message)) {
      erase();
      session.err().println("note: " + message);
    }
  }

  @Override
  public synchronized void progress(String task, double fraction) {
    if (fraction >= 1) {
      erase();
    } else if (session.showsProgress() && System.nanoTime() - drawnAt > REDRAW_NANOS) {
      int filled = (int) (fraction * BAR_WIDTH);
      String label = Text.printable(task.substring(0, Math.min(task.length(), LONGEST_LABEL)));
      String marks = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      String bar = label + " [" + marks + "] " + (int) (100 * fraction) + "%";
      session.err().print("\r" + bar + " ".repeat(Math.max(0, drawnWidth - bar.length())));
      session.err().flush();
      drawnWidth = bar.length();
      drawnAt = System.nanoTime();
    }
  }

  private void erase() {
    if (drawnWidth > 0) {
      session.err().print("\r" + " ".repeat(drawnWidth) + "\r");
      session.err().flush();
      drawnWidth = 0;
    }
  }
}
