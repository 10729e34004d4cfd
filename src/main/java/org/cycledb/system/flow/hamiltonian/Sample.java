package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Some trajectories on the shell, as chains of legs.
 *
 * @param escapes whether any of them never came back
 * @param turn the median time of a return
 */
record Sample(List<List<Leg>> chains, boolean escapes, double turn) {
  /** From these starts, each for at most so many returns. */
  static Sample of(HamiltonianFlow flow, ReturnMap map, List<double[]> starts, int returns) {
    List<List<Leg>> chains =
        starts.parallelStream().map(start -> follow(flow, map, start, returns)).toList();
    double[] times =
        chains.stream().flatMap(List::stream).mapToDouble(Leg::time).sorted().toArray();
    return new Sample(
        chains.stream().filter(chain -> !chain.isEmpty()).toList(),
        chains.stream().anyMatch(chain -> chain.size() < returns),
        times.length == 0 ? Double.NaN : times[times.length / 2]);
  }

  private static List<Leg> follow(
      HamiltonianFlow flow, ReturnMap map, double[] start, int returns) {
    List<Leg> chain = new ArrayList<>();
    Leg leg = flow.returns.plain().from(start);
    while (leg != null && chain.size() < returns) {
      // Rounding must not carry it off the shell.
      leg = map.from(Objects.requireNonNullElse(flow.section.project(leg.end()), leg.end()));
      if (leg != null) {
        chain.add(leg);
      }
    }
    return chain;
  }

  Stream<Leg> legs() {
    return chains.stream().flatMap(List::stream);
  }

  /** How far its crossings usually lie from their middle, in units of the variables' sizes. */
  double extent(EnergyShell shell) {
    double[] middle = new double[SIZE];
    Arrays.setAll(middle, i -> legs().mapToDouble(leg -> leg.start()[i]).average().orElse(0));
    return Math.sqrt(
        legs()
            .mapToDouble(leg -> Math.pow(shell.distance(leg.start(), middle), 2))
            .average()
            .orElse(1));
  }
}
