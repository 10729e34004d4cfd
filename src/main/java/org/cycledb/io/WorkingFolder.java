package org.cycledb.io;

import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;

/** The folder from which relative paths start. */
public final class WorkingFolder {
  private WorkingFolder() {}

  /**
   * Throws an {@link InputException} if Java cannot spell its name in the locale's encoding. Java
   * would then put a mark for each such letter, and read and write in a folder of that other name.
   */
  public static void requireSpelled() {
    String name = System.getProperty("user.dir");
    if (name.indexOf('\uFFFD') >= 0) {
      throw InputException.of(
          "the name of the current folder, %s, is not in the locale's encoding, so files would go"
              + " to another. Set LC_ALL=C.UTF-8, or work in a folder with a plain name.",
          Text.quote(name));
    }
  }
}
