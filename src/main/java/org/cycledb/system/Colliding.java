package org.cycledb.system;

import java.util.List;

/** A point that flies at unit speed among disks. A cycle's period counts its collisions. */
public interface Colliding extends Iterated, Drawable, Sampled {
  /** The mean of this name is the time between collisions. */
  String FREE_TIME = "free_time";

  /**
   * Those of a bounce: the sine and cosine of the angle of incidence, the length of the flight that
   * ends there, and the place round the disk. A system that cannot give the last leaves it out.
   */
  @Override
  default List<String> variables() {
    return List.of("sin_incidence", "cos_incidence", "flight", "angle");
  }

  /** Unless every word is a cycle, some graze a disk. */
  @Override
  default double hiddenStretch() {
    boolean full = as(Symbolic.class).filter(words -> !words.fullAlphabet().isEmpty()).isPresent();
    return full ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  default int exponents() {
    return 2;
  }
}
