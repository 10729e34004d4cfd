package org.cycledb.simulation;

import java.util.stream.DoubleStream;
import org.cycledb.output.Uncertain;

/**
 * The bars of a simulation: half-widths that hold the truth 99 times in 100, where scatter is all.
 */
public final class Bars {
  /** Of a normal distribution. */
  private static final double DEVIATIONS = 2.576;

  /** A difference of fewer bars than this, 3.5 standard errors, may be chance. */
  private static final double SIGNIFICANT = 1.36;

  private Bars() {}

  /**
   * That of a standard error from so many samples: Student's quantile, by the first terms of its
   * series. The library's distribution would take longer to load than a short simulation does.
   */
  public static double of(double standardError, double samples) {
    double x = 1 / (samples - 1);
    return samples < 2
        ? Double.NaN
        : standardError * (DEVIATIONS + x * (4.92 + x * (8.8 + 26 * x)));
  }

  /** How far a measurement is from a value; 0 if that may be chance. */
  static double significant(Uncertain measured, double value) {
    double apart = Math.abs(measured.value() - value);
    return apart > SIGNIFICANT * measured.error() ? apart : 0;
  }

  /** The same for two that are independent. */
  static double significant(Uncertain one, Uncertain other) {
    return significant(
        Uncertain.of(one.value(), Math.hypot(one.error(), other.error())), other.value());
  }

  static Uncertain wider(Uncertain value, double by) {
    return Uncertain.of(value.value(), value.error() + by);
  }

  static Uncertain over(Uncertain value, double divisor) {
    return Uncertain.of(value.value() / divisor, value.error() / divisor);
  }

  /** The mean of some independent values, with its bar. */
  public static Uncertain mean(DoubleStream values) {
    return scatter(values).mean();
  }

  public static double variance(DoubleStream values) {
    return scatter(values).variance();
  }

  private static Scatter scatter(DoubleStream values) {
    Scatter scatter = new Scatter();
    values.forEachOrdered(scatter::add);
    return scatter;
  }
}
