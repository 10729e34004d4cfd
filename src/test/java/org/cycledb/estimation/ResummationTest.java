package org.cycledb.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.Estimate;
import org.cycledb.expansion.Regime;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Systems;
import org.cycledb.testing.InducedOperator;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResummationTest {
  @TempDir Path folder;

  private List<Limits> limits(double alpha, Method method, double... stabilities) {
    return CycleDatabase.at(folder.resolve("alpha" + alpha))
        .limits(
            Systems.intermittent(alpha),
            EstimateOptions.defaults()
                .harvest(true)
                .method(method)
                .cutoffs(DoubleStream.of(stabilities).mapToObj(Bounds::ofStability).toList()));
  }

  private static void assertHolds(Uncertain estimate, double truth, double tolerance) {
    assertThat(estimate.value())
        .isCloseTo(truth, within(estimate.error() + 1e-11))
        .isCloseTo(truth, within(tolerance * truth));
  }

  static Stream<Cli.Row> reference() {
    return Reference.rows("limits").stream();
  }

  @ParameterizedTest
  @MethodSource("reference")
  @Tag("long")
  void holdsTheReferenceLimits(Cli.Row truth) {
    double alpha = truth.number("alpha");
    Limits best = limits(alpha, null, 1e5).get(0);
    InducedOperator second = InducedOperator.solve(alpha);
    for (String column : List.of("diffusion", "lyapunov", "msd_amplitude")) {
      assertHolds(best.get(column), truth.number(column), alpha < 0 || alpha > 1 ? 5e-3 : 5e-4);
    }
    assertThat(second.lyapunov()).isCloseTo(truth.number("lyapunov"), withinPercentage(1e-6));
    assertThat(second.amplitude()).isCloseTo(truth.number("msd_amplitude"), withinPercentage(1e-5));
    if (alpha > 0) {
      assertThat(best.method()).isEqualTo(Method.RESUMMATION);
    }
    if (alpha < 1) {
      Estimate fitted = limits(alpha, Method.TAIL_FIT, 1e5).get(0).toEstimate();
      assertHolds(
          Uncertain.of(fitted.diffusion(), fitted.diffusionError()),
          truth.number("diffusion"),
          2e-3);
      assertHolds(
          Uncertain.of(fitted.lyapunov(), fitted.lyapunovError()), truth.number("lyapunov"), 2e-3);
    }
  }

  /** What the methods page promises at 1e7, relative to the true value. */
  private static double tolerance(double alpha) {
    return alpha < -0.1 ? 1e-4 : alpha <= 0.5 ? 1e-7 : alpha < 1 ? 3e-6 : alpha == 1 ? 1e-5 : 3e-4;
  }

  @Tag("long")
  @Test
  void meetsItsTolerancesAtRandomAlphas() {
    SplittableRandom random = new SplittableRandom(2026);
    double[] alphas =
        Stream.of(
                DoubleStream.of(-0.1, -1e-3, 1e-9, 0.5, 0.99, 1, 2),
                DoubleStream.of(random.doubles(10, -0.8, -0.1).toArray()),
                DoubleStream.of(random.doubles(26, -0.1, 0.99).toArray()),
                DoubleStream.of(random.doubles(7, 1, 2).toArray()))
            .flatMapToDouble(each -> each)
            .sorted()
            .toArray();
    SoftAssertions softly = new SoftAssertions();
    int[] held = new int[3];
    int checked = 0;
    for (double alpha : alphas) {
      InducedOperator truth = InducedOperator.solve(alpha);
      List<Limits> ladder = limits(alpha, null, 1e5, 1e6, 1e7);
      Map<String, Double> truths =
          alpha < 1
              ? Map.of("diffusion", truth.diffusion(), "lyapunov", truth.lyapunov())
              : Map.of("msd_amplitude", truth.amplitude());
      for (Map.Entry<String, Double> each : truths.entrySet()) {
        checked++;
        for (int i = 0; i < held.length; i++) {
          Uncertain value = ladder.get(i).get(each.getKey());
          held[i] += Math.abs(value.value() - each.getValue()) <= value.error() ? 1 : 0;
        }
        Uncertain best = ladder.get(2).get(each.getKey());
        double error = Math.abs(best.value() / each.getValue() - 1);
        double fitted =
            alpha < -0.1
                ? Math.abs(
                    limits(alpha, Method.TAIL_FIT, 1e7).get(0).get(each.getKey()).value()
                            / each.getValue()
                        - 1)
                : 1;
        System.out.printf(
            "alpha %.4f %s: %s, error %.1e, bar %.1e, tail fit %.1e%n",
            alpha,
            each.getKey(),
            ladder.get(2).method(),
            error,
            best.error() / each.getValue(),
            fitted);
        softly
            .assertThat(error)
            .as("the error at %s", alpha)
            .isLessThanOrEqualTo(Math.min(fitted, tolerance(alpha)));
        softly
            .assertThat(best.error() / each.getValue())
            .as("the bar at %s", alpha)
            .isLessThan(30 * tolerance(alpha));
      }
      CycleDatabase.at(folder.resolve("alpha" + alpha)).drop(Systems.intermittent(alpha));
    }
    System.out.println("held " + Arrays.toString(held) + " of " + checked);
    softly
        .assertThat(IntStream.of(held).min().orElseThrow())
        .isGreaterThanOrEqualTo((int) Math.ceil(0.95 * checked));
    softly.assertAll();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.95, -0.9, 0.95, 0.99})
  @Tag("long")
  void theErrorBarStaysHonestAtTheEnds(double alpha) {
    assertHolds(
        limits(alpha, null, 1e5).get(0).get("diffusion"),
        InducedOperator.solve(alpha).diffusion(),
        0.5);
  }

  @Test
  void isExactAtAlphaZero() {
    assertThat(limits(0, null, 1e5).get(0).get("diffusion").value())
        .isCloseTo(1.0 / 3, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 5, 30})
  void givesTheAnomalousExponent(double alpha) {
    Limits limits = limits(alpha, null, 1e4).get(0);
    assertThat(limits.regime()).isEqualTo(Regime.STRONGLY_INTERMITTENT);
    assertThat(limits.toEstimate().diffusion()).isZero();
    assertHolds(limits.get("msd_exponent"), 1 / alpha, 1e-12);
  }
}
