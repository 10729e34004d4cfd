package org.cycledb.support;

/** The version of cycledb. */
public final class Version {
  private Version() {}

  /** The number that the build wrote into the jar, with its commit. */
  public static String current() {
    String version = Version.class.getPackage().getImplementationVersion();
    // A build from sources that are not a checkout leaves the commit unfilled.
    return version == null ? "(unpackaged)" : version.split(" \\(\\$", -1)[0];
  }
}
