package org.cycledb.expansion;

/**
 * A weighted sum of terms with its first and second moments: the value and derivatives of an
 * expansion in s and β.
 *
 * <p>A jet is a slice of an array. It holds Σw, ΣwT and ΣwT², and then ΣwA, ΣwA² and ΣwAT for each
 * quantity A.
 */
public final class Jet {
  public static final int VALUE = 0;
  public static final int TIME = 1;
  public static final int TIME_SQUARED = 2;

  private Jet() {}

  public static int width(int quantities) {
    return 3 + 3 * quantities;
  }

  /** Where the three moments of a quantity start. */
  public static int offset(int quantity) {
    return 3 + 3 * quantity;
  }

  public static double[] one(int width) {
    double[] jet = new double[width];
    jet[VALUE] = 1;
    return jet;
  }

  /** The jet of all products of a term of each: weights multiply, and T and A add. */
  public static void multiply(double[] a, double[] b, double[] product) {
    product[0] = a[0] * b[0];
    product[1] = a[1] * b[0] + a[0] * b[1];
    product[2] = a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2];
    for (int i = 3; i < product.length; i += 3) {
      product[i] = a[i] * b[0] + a[0] * b[i];
      product[i + 1] = a[i + 1] * b[0] + 2 * a[i] * b[i] + a[0] * b[i + 1];
      product[i + 2] = a[i + 2] * b[0] + a[i] * b[1] + a[1] * b[i] + a[0] * b[i + 2];
    }
  }

  /** A sum of jets, compensated by Knuth's error-free addition. */
  public static final class Sum {
    private final double[] total;
    private final double[] error;

    public Sum(int width) {
      total = new double[width];
      error = new double[width];
    }

    public void add(double[] jet) {
      for (int i = 0; i < total.length; i++) {
        double sum = total[i] + jet[i];
        double added = sum - total[i];
        error[i] += (total[i] - (sum - added)) + (jet[i] - added);
        total[i] = sum;
      }
    }

    /** Adds a jet, leaves it 0, and writes the sum so far into an array. */
    void drain(double[] jet, double[] target, int offset) {
      add(jet);
      for (int i = 0; i < total.length; i++) {
        target[offset + i] = total[i] + error[i];
        jet[i] = 0;
      }
    }

    public double[] value() {
      double[] jet = new double[total.length];
      for (int i = 0; i < jet.length; i++) {
        jet[i] = total[i] + error[i];
      }
      return jet;
    }
  }
}
