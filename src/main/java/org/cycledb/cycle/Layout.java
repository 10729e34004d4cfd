package org.cycledb.cycle;

import java.util.Collections;
import java.util.List;
import org.cycledb.support.Text;

/**
 * What every cycle of a dataset carries besides its stability.
 *
 * @param translations the components of the displacement; 0 if there is none
 * @param observables the names of the quantities summed over each cycle
 */
public record Layout(int translations, List<String> observables) {
  /** No displacement and no observables. */
  public static final Layout PLAIN = new Layout(0, List.of());

  /** Refuses names that would give two output columns the same name. */
  public Layout {
    observables = List.copyOf(observables);
    for (String name : observables) {
      if (name.isBlank()
          || name.matches("aitken|[\\d_]+")
          || Collections.frequency(observables, name) > 1) {
        throw new InputException(
            "an observable cannot be named "
                + Text.quote(name)
                + ": the name is blank, a number, reserved or used twice. Choose another.");
      }
    }
  }

  /** The position of an observable; an {@link InputException} if there is no such one. */
  public int indexOf(String observable) {
    int index = observables.indexOf(observable);
    if (index < 0) {
      throw InputException.of(
          "no observable is named %s. %s Without a system, observables come only from an import"
              + " with `observables`.",
          Text.quote(observable), Text.suggest(observable, observables));
    }
    return index;
  }

  @Override
  public String toString() {
    return translations + " translation components and the observables " + observables;
  }
}
