package org.cycledb.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.system.Observed;

/**
 * Coordinates in which distances mean something: each variable over its spread, and an angle as its
 * cosine and its sine.
 *
 * @param circles the length of each variable's circle; 0 if it has none
 * @param scales one over each one's spread
 */
record Embedding(double[] circles, double[] scales) {
  static double[] circles(Observed system) {
    return IntStream.range(0, system.variables().size()).mapToDouble(system::circle).toArray();
  }

  /** With the spreads that some places have. A variable that hardly moves is left out. */
  static Embedding of(Observed system, List<double[]> places) {
    double[] circles = circles(system);
    double[] scales = new double[circles.length];
    for (int variable = 0; variable < scales.length; variable++) {
      int i = variable;
      double mean = places.stream().mapToDouble(place -> place[i]).average().orElse(0);
      double spread =
          Math.sqrt(
              places.stream()
                  .mapToDouble(place -> (place[i] - mean) * (place[i] - mean))
                  .average()
                  .orElse(0));
      scales[i] = spread > 1e-5 * Math.abs(mean) + 1e-100 ? 1 / spread : 0;
    }
    return new Embedding(circles, scales);
  }

  int size() {
    return circles.length + (int) DoubleStream.of(circles).filter(length -> length > 0).count();
  }

  double[] apply(double[] variables) {
    double[] point = new double[2 * circles.length];
    int next = 0;
    for (int i = 0; i < circles.length; i++) {
      if (circles[i] == 0) {
        point[next++] = scales[i] * variables[i];
      } else {
        point[next++] = Math.cos(2 * Math.PI * variables[i] / circles[i]);
        point[next++] = Math.sin(2 * Math.PI * variables[i] / circles[i]);
      }
    }
    return Arrays.copyOf(point, next);
  }

  static double squaredDistance(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += (one[i] - other[i]) * (one[i] - other[i]);
    }
    return sum;
  }
}
