package org.cycledb.resonance;

import org.hipparchus.complex.Complex;

/** Every truncation by length at one u. */
final class LengthTruncations {
  private final Complex u;
  private final int stride;
  private final double longest;

  /** For each n: the two parts of cₙ and of its derivative, and the same for Fₙ. */
  private final double[] terms;

  private final double[] totals;

  /** The rounding of Cₙ, over n. */
  private final double[] slack;

  private LengthTruncations(Complex u, int traces, int stride, double longest) {
    this.longest = longest;
    this.u = u;
    this.stride = stride;
    terms = new double[4 * (traces + 1)];
    totals = new double[terms.length];
    slack = new double[traces + 1];
    terms[0] = totals[0] = 1;
  }

  /**
   * A map's coefficients are its coefficients at 0 times exp(nu). Summing the traces again would
   * add rounding.
   */
  LengthTruncations movedTo(Complex other) {
    LengthTruncations moved = new LengthTruncations(other, slack.length - 1, stride, longest);
    for (int n = 1; n < slack.length; n++) {
      double growth = Math.exp(n * other.getReal());
      moved.terms[4 * n] = terms[4 * n] * growth * Math.cos(n * other.getImaginary());
      moved.terms[4 * n + 1] = terms[4 * n] * growth * Math.sin(n * other.getImaginary());
      moved.terms[4 * n + 2] = n * moved.terms[4 * n];
      moved.terms[4 * n + 3] = n * moved.terms[4 * n + 1];
      moved.accumulate(n);
      moved.slack[n] = growth * slack[n];
    }
    return moved;
  }

  private void accumulate(int n) {
    for (int i = 4 * n; i < 4 * n + 4; i++) {
      totals[i] = totals[i - 4] + terms[i];
    }
  }

  LengthTruncations(ExponentialSums sums, Complex u, int traces, int stride) {
    this(u, traces, stride, sums.longest());
    ExponentialSums.Values values = sums.at(u.getReal(), u.getImaginary());
    double[] trace = values.parts();
    for (int n = 1; n <= traces; n++) {
      double real = 0;
      double imaginary = 0;
      double slopeReal = 0;
      double slopeImaginary = 0;
      for (int j = 4, k = 4 * n - 4; k >= 0; j += 4, k -= 4) {
        real += trace[j] * terms[k] - trace[j + 1] * terms[k + 1];
        imaginary += trace[j] * terms[k + 1] + trace[j + 1] * terms[k];
        slopeReal +=
            trace[j + 2] * terms[k]
                - trace[j + 3] * terms[k + 1]
                + trace[j] * terms[k + 2]
                - trace[j + 1] * terms[k + 3];
        slopeImaginary +=
            trace[j + 2] * terms[k + 1]
                + trace[j + 3] * terms[k]
                + trace[j] * terms[k + 3]
                + trace[j + 1] * terms[k + 2];
      }
      terms[4 * n] = -real / n;
      terms[4 * n + 1] = -imaginary / n;
      terms[4 * n + 2] = -slopeReal / n;
      terms[4 * n + 3] = -slopeImaginary / n;
      accumulate(n);
      slack[n] = ExponentialSums.ROUNDING * (values.sizes()[n] + values.blur()[n] / n);
    }
  }

  /** A change in Cⱼ moves cₙ by −cₙ₋ⱼ/j times as much, and Fₙ by −Fₙ₋ⱼ/j. */
  private double rounding(double[] numbers, int n) {
    double sum = 0;
    for (int j = 1; j <= n; j++) {
      sum += slack[j] * size(numbers[4 * (n - j)], numbers[4 * (n - j) + 1]);
    }
    return sum;
  }

  boolean sunk(int n, double margin) {
    return size(terms[4 * n], terms[4 * n + 1]) <= margin * rounding(terms, n);
  }

  Sample sample(int n) {
    // Near a zero the totals are small, but the rounding of each term is not.
    double own = 0;
    for (int j = 1; j <= n; j++) {
      own += 2 * ExponentialSums.ROUNDING * (Math.abs(terms[4 * j]) + Math.abs(terms[4 * j + 1]));
    }
    double tail = 0;
    for (int back = 1; back <= 2; back++) {
      tail =
          Math.max(
              tail, Sample.movement(totals, 4 * n, 4 * Math.max(0, n - back * stride), longest));
    }
    return new Sample(
        u,
        new Complex(totals[4 * n], totals[4 * n + 1]),
        new Complex(totals[4 * n + 2], totals[4 * n + 3]),
        rounding(totals, n) + own,
        tail);
  }

  private static double size(double real, double imaginary) {
    return Sample.size(new Complex(real, imaginary));
  }
}
