package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.ReturnMap;

/**
 * Some trajectories on the shell, as chains of legs with the names of their folds.
 *
 * @param escapes whether any of them never came back
 * @param turn the median time of a return
 */
record Sample(List<List<Leg>> chains, boolean escapes, double turn) {
  /** From these starts, each for at most so many returns. */
  static Sample of(ShellDynamics map, List<double[]> starts, int returns) {
    List<List<Leg>> chains =
        starts.parallelStream().map(start -> follow(map, start, returns)).toList();
    double[] times =
        chains.stream().flatMap(List::stream).mapToDouble(Leg::time).sorted().toArray();
    return new Sample(
        chains.stream().filter(chain -> !chain.isEmpty()).toList(),
        chains.stream().anyMatch(chain -> chain.size() < returns),
        times.length == 0 ? Double.NaN : times[times.length / 2]);
  }

  private static List<Leg> follow(ShellDynamics map, double[] start, int returns) {
    List<Leg> chain = new ArrayList<>();
    Leg leg = map.step(start, ReturnMap.Detail.END);
    while (leg != null && chain.size() < returns) {
      // Rounding must not carry it off the shell.
      leg =
          map.step(
              Objects.requireNonNullElse(map.project(leg.end()), leg.end()),
              ReturnMap.Detail.SLOPE);
      if (leg != null) {
        chain.add(leg);
      }
    }
    return chain;
  }

  Stream<Leg> legs() {
    return chains.stream().flatMap(List::stream);
  }
}
