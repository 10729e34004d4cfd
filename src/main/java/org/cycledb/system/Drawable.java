package org.cycledb.system;

import java.util.List;
import org.cycledb.cycle.Orbit;
import org.jspecify.annotations.Nullable;

/** A system that can draw itself, with one of its cycles. */
public interface Drawable extends DynamicalSystem {
  /** The picture, with this cycle in it if one is given. */
  Drawing draw(@Nullable Orbit orbit);

  /** What a picture shows, with the names of its axes. */
  record Drawing(String across, String up, List<Layer> layers) {}

  /** Points as x and y. A y of NaN breaks a line. */
  record Layer(String name, Part part, List<double[]> points) {}

  /** What a layer stands for, which decides how it looks. */
  enum Part {
    /** A line that helps the eye. */
    GUIDE,
    /** A faint line behind the rest. */
    BACKGROUND,
    /** Very many points. */
    CLOUD,
    /** The graph of the system itself. */
    SYSTEM,
    /** Walls, which need the same scale on both axes. */
    WALLS,
    /** The way that the cycle takes. */
    PATH,
    /** The cycle's points. */
    POINTS
  }
}
