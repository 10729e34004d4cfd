package org.cycledb.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers the faults that one check finds. */
final class Faults implements Consumer<String> {
  private static final int MOST_LISTED = 3;

  private final String check;
  private final List<String> first = new ArrayList<>();
  private long count;

  Faults(String check) {
    this.check = check;
  }

  @Override
  public void accept(String fault) {
    if (++count <= MOST_LISTED) {
      first.add(fault);
    }
  }

  Finding finding(String ifSound) {
    String more = count > MOST_LISTED ? "; and " + (count - MOST_LISTED) + " more" : "";
    return count == 0
        ? new Finding(check, Finding.Status.OK, ifSound)
        : new Finding(check, Finding.Status.DAMAGED, String.join("; ", first) + more);
  }

  Finding skipped(String reason) {
    return new Finding(check, Finding.Status.SKIPPED, reason);
  }
}
