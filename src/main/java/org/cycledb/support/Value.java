package org.cycledb.support;

import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A result or a set of options that is no record, so that it can grow. It is equal to another by
 * its parts, and prints them.
 */
public abstract class Value {
  protected Value() {}

  /** The name and the value of each part, by turns. */
  protected abstract @Nullable Object[] parts();

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Value that
        && getClass().isInstance(that)
        && Arrays.equals(parts(), that.parts());
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(parts());
  }

  @Override
  public String toString() {
    @Nullable Object[] parts = parts();
    StringJoiner text = new StringJoiner(", ", getClass().getSimpleName() + "[", "]");
    for (int i = 0; i < parts.length; i += 2) {
      text.add(parts[i] + "=" + parts[i + 1]);
    }
    return text.toString();
  }
}
