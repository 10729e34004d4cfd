package org.cycledb.system.intermittent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.testing.PlainSearch;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntermittentMapTest {
  /** The values were computed in 30-digit arithmetic. */
  @ParameterizedTest
  @CsvSource({
    "1,000000+,4.991070121471534",
    "0.5,-00+0+,6.525936979063723",
    "2,0^1000+,12.69572494801763",
    "-0.5,000000000+,1083.384080932049",
    "-0.9,000000000+,2135613297.965985"
  })
  void singleCyclesHaveTwelveDigitsByBothSolvers(double alpha, String text, double log) {
    IntermittentMap map = new IntermittentMap(alpha);
    String word = Words.expand(text);
    Bounds bounds = word.length() > 10 ? Bounds.ofStability(4e5) : Bounds.ofPeriod(word.length());
    assertThat(Reference.found(map, bounds).get(word)).isCloseTo(log, within(1e-12 * log));
    assertThat(map.solve(Symbols.of(word)).orElseThrow().cycle().logStability())
        .isCloseTo(log, within(1e-12 * log));
  }

  @Test
  void matchesClosedForms() {
    assertThat(Math.exp(Reference.found(new IntermittentMap(1), Bounds.ofPeriod(2)).get("-+")))
        .isCloseTo(Math.pow(2 * Math.sqrt(5) - 1, 2), within(1e-13));
    assertThat(Reference.found(new IntermittentMap(0), Bounds.ofStability(243)))
        .hasSize(3 + 3 + 8 + 18 + 48);
  }

  static DoubleStream alphas() {
    return DoubleStream.concat(
        DoubleStream.of(-0.99, -0.95, -0.001, 0, 0.001, 4, 10),
        new SplittableRandom(3).doubles(12, -0.9, 3));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("alphas")
  void andAtManyAlphas(double alpha) {
    findsExactlyWhatAPlainSearchFinds(alpha);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.6, 0, 0.37, 1.8})
  void findsExactlyWhatAPlainSearchFinds(double alpha) {
    Reference.assertSameCycles(
        Reference.found(new IntermittentMap(alpha), Bounds.ofStability(2500)),
        PlainSearch.find(alpha, 2500, Integer.MAX_VALUE),
        1e-12);
    Reference.assertSameCycles(
        Reference.found(new IntermittentMap(alpha), new Bounds(2500, 6)),
        PlainSearch.find(alpha, 2500, 6),
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.999, -0.95, 0.3, 60})
  void interpolationAgreesWithSteppingUnderALengthBound(double alpha) {
    IntermittentMap map = new IntermittentMap(alpha);
    Map<String, Double> found = Reference.found(map, Bounds.ofPeriod(6));
    assertThat(found).hasSize(195);
    found.forEach(
        (word, log) ->
            assertThat(map.solve(Symbols.of(word)).orElseThrow().cycle().logStability())
                .as(word)
                .isCloseTo(log, within(1e-12 * log)));
  }

  @Test
  void pointsFollowTheMap() {
    String word = "-00+0+";
    List<double[]> points = new IntermittentMap(0.5).solve(Symbols.of(word)).orElseThrow().points();
    for (int i = 0; i < word.length(); i++) {
      double x = points.get(i)[0];
      double image = x * (1 + 2 * Math.sqrt(Math.abs(2 * x))) - ("-0+".indexOf(word.charAt(i)) - 1);
      assertThat(image).isCloseTo(points.get((i + 1) % word.length())[0], within(1e-14));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.95, 0, 0.5, 2, 7.9, 40})
  void tabulatedPowerIsAccurate(double exponent) {
    TabulatedPower power = new TabulatedPower(exponent);
    double[] points =
        new SplittableRandom(4).doubles(5000, -12, 0).map(log -> Math.exp(log) / 2).toArray();
    Arrays.setAll(points, i -> i % 2 == 0 ? points[i] : -points[i]);
    points[0] = 0;
    double[] powers = new double[points.length];
    power.apply(points, powers, new double[points.length]);
    assertThat(powers[0]).isFinite();
    for (int i = 1; i < points.length; i++) {
      double exact = 2 * Math.pow(Math.abs(2 * points[i]), exponent);
      assertThat(powers[i] / exact).isCloseTo(1, within(4e-15));
    }
  }
}
