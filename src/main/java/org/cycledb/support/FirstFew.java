package org.cycledb.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Counts findings, and words only the first few, for a message. */
public final class FirstFew implements Consumer<Supplier<String>> {
  private final int most;
  private final List<String> first = new ArrayList<>();
  private long count;

  public FirstFew(int most) {
    this.most = most;
  }

  @Override
  public void accept(Supplier<String> finding) {
    if (++count <= most) {
      first.add(finding.get());
    }
  }

  public long count() {
    return count;
  }

  /** Such as "a; b; and 3 more". */
  public String list() {
    return String.join("; ", first) + (count > most ? "; and " + (count - most) + " more" : "");
  }

  /** The list after a heading; empty if there is nothing in it. */
  public Optional<String> sentence(String heading) {
    return count == 0 ? Optional.empty() : Optional.of(heading + ": " + list() + ".");
  }
}
