package org.cycledb.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cycledb.simulation.Track;
import org.cycledb.system.Iterated;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Test;

class ShadowingTest {
  /** Paths are pieced together from some cycles, with a place far from all between each two. */
  @Test
  void itFindsThePiecesOfAPath() {
    Iterated system = Systems.of("henon", Map.of()).as(Iterated.class).orElseThrow();
    SplittableRandom random = new SplittableRandom(5);
    List<List<double[]>> cycles =
        Stream.of(2, 3, 5, 7, 8)
            .map(
                period -> Stream.generate(() -> random.doubles(2).toArray()).limit(period).toList())
            .toList();
    List<double[]> path = new ArrayList<>();
    List<Shadowing.Stretch> pieces = new ArrayList<>();
    for (int piece = 0; piece < 50; piece++) {
      int chosen = random.nextInt(cycles.size());
      List<double[]> cycle = cycles.get(chosen);
      int length = cycle.size() + random.nextInt(10);
      int phase = random.nextInt(cycle.size());
      pieces.add(new Shadowing.Stretch(path.size(), path.size() + length, chosen, 0));
      for (int i = 0; i < length; i++) {
        path.add(cycle.get((phase + i) % cycle.size()));
      }
      path.add(new double[] {9, 9});
    }
    Track track = new Track(path, new double[path.size()], 1, new double[0]);
    assertThat(new Shadowing(system, track, cycles).stretches(1)).isEqualTo(pieces);
  }
}
