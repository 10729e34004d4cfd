package org.cycledb.cycle;

import java.util.Collection;
import org.cycledb.support.Text;

/**
 * The rule for the names that datasets and observables are given. Those of older files stay as they
 * are.
 */
public final class Names {
  private Names() {}

  /**
   * Refuses a new name that a spreadsheet would take for a formula, in a result that is saved as
   * CSV.
   */
  public static void requirePlain(String what, String name) {
    if (name.strip().matches("(?s)[-=+@].*")) {
      throw InputException.of(
          "%s cannot be named %s: a spreadsheet takes text that starts with =, +, - or @ for a"
              + " formula. Choose another name.",
          what, Text.quote(name));
    }
  }

  /** The same for each observable but those that a dataset has already. */
  public static void requirePlain(Collection<String> observables, Collection<String> stored) {
    observables.stream()
        .filter(name -> !stored.contains(name))
        .forEach(name -> requirePlain("an observable", name));
  }
}
