package org.cycledb.support;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Choices that can grow. Each method of a subclass returns a changed copy, so its fields are set
 * only before anyone else has seen them.
 *
 * @param <T> the subclass
 */
public abstract class Options<T extends Options<T>> extends Value implements Cloneable {
  protected Options() {}

  /** A copy with one change. */
  @SuppressWarnings("unchecked")
  protected final T copy(Consumer<T> change) {
    try {
      T copy = (T) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** The fields that the subclass declares. */
  @Override
  protected final @Nullable Object[] parts() {
    List<@Nullable Object> parts = new ArrayList<>();
    try {
      for (Field field : getClass().getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          parts.add(field.getName());
          parts.add(field.get(this));
        }
      }
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
    return parts.toArray();
  }
}
