package org.cycledb.fit;

/** Why no weights can be fitted, in a sentence about the system. */
public final class NoFit extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NoFit(String cause) {
    super(cause);
  }
}
