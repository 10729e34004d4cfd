package org.cycledb.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.CyclicSystem;
import org.cycledb.numerics.Floquet;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.Searchable;
import org.cycledb.system.Systems;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engine's numerics against closed forms, with no database. */
class EngineTest {
  /** Arnold's cat map, whose cycles of period n have Λ = φ²ⁿ, and rational points. */
  private static final class Cat implements Dynamics {
    private final Space space = Space.of(1, 1).wrapped(0, 1).wrapped(1, 1);

    @Override
    public Space space() {
      return space;
    }

    @Override
    public Leg step(double[] point, Detail detail) {
      return Leg.of(point, new double[] {2 * point[0] + point[1], point[0] + point[1]})
          .withSlope(2, 1, 1, 1)
          .withSums();
    }

    @Override
    public double[] start(SplittableRandom random) {
      return random.doubles(2).toArray();
    }

    @Override
    public double[] project(double[] point) {
      return DoubleStream.of(point).map(x -> x - Math.floor(x + 1e-12)).toArray();
    }
  }

  private static final double CAT = Math.log((3 + Math.sqrt(5)) / 2);

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1", "1, 2", "2, 2", "2, 3", "5, 7", "2, 200000"})
  void theLinearEquationsAreSolvedAtAnyPeriod(int size, int period) {
    SplittableRandom random = new SplittableRandom(size + period);
    double[] weights = random.doubles(size, 0.1, 10).toArray();
    double[][] slopes = new double[period][];
    Arrays.setAll(slopes, unused -> random.doubles((long) size * size, -3, 3).toArray());
    double[] misses = random.doubles((long) size * period, -1, 1).toArray();
    double[] change = CyclicSystem.solve(slopes, weights, misses);
    double worst = 0;
    for (int row = 0; row < misses.length; row++) {
      double left = -change[(row + size) % misses.length] - misses[row];
      for (int j = 0; j < size; j++) {
        left +=
            slopes[row / size][row % size * size + j]
                * weights[row % size]
                / weights[j]
                * change[row - row % size + j];
      }
      worst = Math.max(worst, Math.abs(left));
    }
    assertThat(worst).isLessThan(1e-11 * Vectors.greatest(change));
  }

  @Test
  void aMarginalDirectionIsLeftWhereItIs() {
    // A shear: every x is fixed, once y is 0.
    assertThat(
            CyclicSystem.solve(
                new double[][] {{1, 4, 0, 1}}, new double[] {1, 1}, new double[] {2, 0}))
        .containsExactly(new double[] {0, 0.5}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5})
  void multipliersKeepTheirDigitsAcrossHundredsOfDecades(int size) {
    // Triangular steps, each seen from another basis.
    SplittableRandom random = new SplittableRandom(size);
    int period = 801;
    List<DMatrixRMaj> bases =
        Stream.generate(
                () -> RandomMatrices_DDRM.orthogonal(size, size, new Random(random.nextLong())))
            .limit(period)
            .toList();
    List<DMatrixRMaj> steps = new ArrayList<>();
    for (int i = 0; i < period; i++) {
      DMatrixRMaj step =
          CommonOps_DDRM.diag(
              IntStream.range(0, size).mapToDouble(k -> (k == 0 ? -3 : 0.5 / k)).toArray());
      step.set(0, size - 1, random.nextDouble());
      steps.add(
          CommonOps_DDRM.mult(
              bases.get((i + 1) % period),
              CommonOps_DDRM.multTransB(step, bases.get(i), null),
              null));
    }
    List<Multiplier> multipliers = Floquet.multipliers(steps, false);
    assertThat(multipliers).hasSize(size);
    for (int k = 0; k < size; k++) {
      assertThat(multipliers.get(k).logModulus())
          .isCloseTo(period * Math.log(k == 0 ? 3 : 0.5 / k), within(1e-9));
      assertThat(Math.cos(multipliers.get(k).phase())).isEqualTo(k == 0 ? -1 : 1);
    }
  }

  @Test
  void aTurnHasComplexMultipliersOrNoneThatCount() {
    DMatrixRMaj turn =
        DMatrixRMaj.wrap(2, 2, new double[] {Math.cos(1), -Math.sin(1), Math.sin(1), Math.cos(1)});
    assertThat(Floquet.multipliers(List.of(turn), true)).isEmpty();
    assertThat(Floquet.multipliers(List.of(turn, CommonOps_DDRM.diag(2, 2)), false))
        .hasSize(2)
        .allSatisfy(
            each ->
                assertThat(new double[] {each.logModulus(), Math.abs(each.phase())})
                    .containsExactly(new double[] {Math.log(2), 1}, within(1e-12)));
  }

  @Test
  void aGuessThatGoesRoundTwiceGivesItsPrimeCycleFromItsLeastPoint() {
    Cat cat = new Cat();
    List<double[]> twice =
        List.of(
            new double[] {0.81, 0.59},
            new double[] {0.19, 0.41},
            new double[] {0.79, 0.6},
            new double[] {0.2, 0.38});
    Cycle cycle =
        Shooting.of(cat)
            .fromPoints(twice)
            .flatMap(cat::solution)
            .map(Solution::cycle)
            .orElseThrow();
    assertThat(cycle.period()).isEqualTo(2);
    assertThat(cycle.point()).containsExactly(new double[] {0.2, 0.4}, within(1e-15));
    assertThat(cycle.logStability()).isCloseTo(2 * CAT, within(1e-14));
    assertThat(new double[] {cycle.translation(), cycle.moreTranslations()[0]})
        .containsExactly(2, 1);
  }

  @Test
  void theSearchMeetsEachPeriodicPointOnceAndTheLeastUnstableFirst() {
    List<Cycle> found = new ArrayList<>();
    new Search(
            new Cat(),
            "cat",
            new Goal(6, Double.POSITIVE_INFINITY, 400, 20_000, 1, Shard.WHOLE),
            new SearchSink() {
              @Override
              public void exclude(Excluded cycle) {
                throw new AssertionError(cycle);
              }

              @Override
              public Cycle accept(Cycle cycle, List<double[]> points) {
                found.add(cycle);
                return cycle;
              }
            })
        .run();
    for (int n = 1; n <= 6; n++) {
      int period = n;
      assertThat(found.stream().mapToInt(Cycle::period).filter(each -> period % each == 0).sum())
          .isEqualTo(Math.round(2 * Math.cosh(n * CAT) - 2));
    }
    assertThat(found.subList(0, 8)).allMatch(cycle -> cycle.period() <= 4);
  }

  @Test
  void aStoredCycleIsKnownFromAnyOfItsPointsAndAWordNamesOnlyOne() {
    StoredIndex index = new StoredIndex(Space.of(1e-9));
    Function<Double, Cycle> through =
        x -> Cycle.builder().symbols(Symbols.of("01")).stability(4).point(x).build();
    index.add(through.apply(1e-10).withoutSymbols());
    assertThat(
            index.admit(
                new Orbit(
                    through.apply(7e-10),
                    List.of(),
                    List.of(new double[] {7e-10}, new double[] {1e-10}))))
        .isNull();
    assertThat(
            Stream.of(2e-10, 3e-10)
                .map(
                    x ->
                        index
                            .admit(
                                new Orbit(through.apply(x), List.of(), List.of(new double[] {x})))
                            .symbols()))
        .containsExactly(Symbols.of("01"), null);
  }

  @Test
  void differencesGiveTenDigitsOfASlope() {
    Function<double[], Leg> step =
        x -> Leg.of(x, new double[] {Math.sin(x[0]) * x[1], Math.exp(x[0])});
    assertThat(Differences.sloped(step.apply(new double[] {1, 2}), Space.of(1, 1), step).slope())
        .containsExactly(new double[] {2 * Math.cos(1), Math.sin(1), Math.E, 0}, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.9999})
  void theReturnOfAnOscillatorTakesTwoPiEvenIfItBarelyCrosses(double level) {
    Searchable circle =
        Systems.flow(
                "name = 'o'\nvariables = ['x', 'v']\nstart = [1, 0]\nsection = 'x - " + level + "'",
                (time, point, rates) -> {
                  rates[0] = point[1];
                  rates[1] = -point[0];
                })
            .as(Searchable.class)
            .orElseThrow();
    double[] start = {level, Math.sqrt(1 - level * level)};
    Leg leg = circle.dynamics(List.of()).step(start, ReturnMap.Detail.END);
    assertThat(leg.time()).isCloseTo(2 * Math.PI, within(1e-9));
    assertThat(leg.end()).containsExactly(start, within(1e-9));
  }
}
