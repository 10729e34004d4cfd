package org.cycledb.system;

import java.util.List;

/**
 * A system whose cycles are those of a fundamental domain, so that its spectrum splits by symmetry.
 */
public interface Symmetric extends DynamicalSystem {
  /** The names of the irreducible representations, with the symmetric one first. */
  List<String> representations();

  /** The character of the symmetry that this many rounds of a word perform. */
  int character(String representation, String word, int repeats);
}
