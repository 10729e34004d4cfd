package org.cycledb.support;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** Lists that hold nothing. */
public final class Lists {
  private Lists() {}

  /** One whose items are worked out as they are asked for. */
  public static <T> List<T> view(int size, IntFunction<T> item) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return item.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
