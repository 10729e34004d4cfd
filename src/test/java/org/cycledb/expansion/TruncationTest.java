package org.cycledb.expansion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Bounds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the fast sums against a list of every pseudo-cycle. */
class TruncationTest {
  private static final double S = 0.1;

  private static CycleColumns randomCycles(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    CycleColumns cycles = new CycleColumns(40, 1);
    for (int i = 0; i < 40; i++) {
      cycles.add(
          random.nextDouble(0.7, 6),
          random.nextBoolean(),
          random.nextInt(1, 6),
          random.nextDouble(0.5, 4),
          random.nextInt(-3, 4));
    }
    cycles.sort();
    return cycles;
  }

  private record Listing(
      CycleColumns cycles, Bounds bounds, boolean determinant, boolean smooth, double[] jet) {
    void add(int from, double weight, double log, int period, double time, double shift) {
      double w = weight * (smooth ? Math.pow(1 - Math.exp(log) / bounds.maxStability(), 2) : 1);
      double[] term = {
        w, w * time, w * time * time, w * shift, w * shift * shift, w * shift * time
      };
      Arrays.setAll(jet, i -> jet[i] + term[i]);
      for (int i = from; i < cycles.size(); i++) {
        // Euler's identity: Π(1 − t·q^j) = Σ (−t)^k · q^(k(k−1)/2) / ((1 − q)…(1 − q^k)), with q =
        // 1/Λ.
        double q = Math.cos(cycles.multipliers(i)[1]) * Math.exp(-cycles.logStability(i));
        double duration = cycles.durations().get(i);
        double factor = 1;
        for (int k = 1;
            (k == 1 || determinant)
                && bounds.admits(period + k * cycles.period(i), log + k * cycles.logStability(i));
            k++) {
          factor *=
              -Math.abs(q)
                  * Math.exp(-S * duration)
                  * (determinant ? Math.pow(q, k - 1) / (1 - Math.pow(q, k)) : 1);
          add(
              i + 1,
              weight * factor,
              log + k * cycles.logStability(i),
              period + k * cycles.period(i),
              time + k * duration,
              shift + k * cycles.quantities().get(0).get(i));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"ZETA,false", "ZETA,true", "DETERMINANT,false", "DETERMINANT,true"})
  void equalsTheListOfPseudoCycles(CycleFunction function, boolean smooth) {
    List<Bounds> cutoffs =
        new ArrayList<>(
            List.of(
                Bounds.ofStability(3000),
                Bounds.ofStability(20),
                new Bounds(3000, 7),
                new Bounds(500, 7),
                Bounds.ofStability(20),
                new Bounds(900, 2)));
    if (!smooth) {
      cutoffs.addAll(List.of(Bounds.ofPeriod(6), Bounds.ofPeriod(3)));
    }
    for (long seed = 0; seed < 10; seed++) {
      CycleColumns cycles = randomCycles(seed);
      double[][] sums =
          Truncation.sums(
              new Terms(
                  cycles,
                  new Weight(function, 1),
                  cycles.durations(),
                  cycles.quantities().toArray(NumberColumn[]::new),
                  S),
              cutoffs,
              smooth ? Kernel.QUADRATIC : Kernel.SHARP);
      for (int i = 0; i < sums.length; i++) {
        Listing listing =
            new Listing(
                cycles,
                cutoffs.get(i),
                function == CycleFunction.DETERMINANT,
                smooth,
                new double[6]);
        listing.add(0, 1, 0, 0, 0, 0);
        assertThat(sums[i])
            .as("seed %d, %s", seed, cutoffs.get(i))
            .containsExactly(listing.jet, within(1e-11));
      }
    }
  }

  @Test
  void aitkenFindsTheLimitOfAGeometricApproachAndOfNothingElse() {
    assertThat(Aitken.limit(3 + 0.5, 3 + 0.1, 3 + 0.02)).isCloseTo(3, within(1e-14));
    assertThat(Aitken.limit(1, 2, 1.5)).isNaN();
    assertThat(Aitken.limit(1, 2, 4)).isNaN();
  }
}
