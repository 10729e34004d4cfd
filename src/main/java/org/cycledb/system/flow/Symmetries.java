package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/**
 * The changes of sign and permutations of a flow's variables that take its attractor to itself, at
 * once or after half a period of the forcing.
 */
final class Symmetries {
  private static final int MOST_PERMUTED = 4;
  private static final int MOST_SIGNED = 10;
  private static final int SAMPLES = 8;

  private Symmetries() {}

  /** All but the identity, after any that the file gives. */
  static List<UnaryOperator<double[]>> of(Flow flow) {
    List<UnaryOperator<double[]>> found = new ArrayList<>();
    if (!flow.symmetry.isEmpty()) {
      found.add(flow::image);
      return found;
    }
    List<double[]> states = flow.survey().paths.stream().flatMap(List::stream).toList();
    for (int[] order : orders(flow.size)) {
      for (int signs = 0; signs < 1 << (flow.size <= MOST_SIGNED ? flow.size : 0); signs++) {
        int negated = signs;
        UnaryOperator<double[]> image =
            point ->
                IntStream.range(0, point.length)
                    .mapToDouble(
                        i ->
                            i >= order.length
                                ? point[i]
                                : ((negated >> i) % 2 == 1 ? -1 : 1) * point[order[i]])
                    .toArray();
        boolean identity =
            signs == 0 && Arrays.equals(order, IntStream.range(0, order.length).toArray());
        if (!identity && commutes(flow, image, states, 0) && keepsMotion(flow, image, states)) {
          found.add(image);
        } else if (!identity
            && flow.forcing > 0
            && commutes(flow, image, states, flow.forcing / 2)
            && keepsMotion(flow, image, states)) {
          found.add(point -> image.apply(halfTurnOn(flow, point)));
        }
      }
    }
    return found;
  }

  private static List<int[]> orders(int size) {
    List<int[]> orders = List.<int[]>of(new int[0]);
    for (int place = 0; place < size && size <= MOST_PERMUTED; place++) {
      orders =
          orders.stream()
              .flatMap(
                  start ->
                      IntStream.range(0, size)
                          .filter(next -> IntStream.of(start).noneMatch(used -> used == next))
                          .mapToObj(
                              next ->
                                  IntStream.concat(IntStream.of(start), IntStream.of(next))
                                      .toArray()))
              .toList();
    }
    return size <= MOST_PERMUTED ? orders : List.<int[]>of(IntStream.range(0, size).toArray());
  }

  private static double[] halfTurnOn(Flow flow, double[] point) {
    Run run = flow.plain.from(point);
    run.advance(flow.forcing / 2);
    return run.point();
  }

  private static Stream<double[]> samples(List<double[]> states) {
    return IntStream.range(0, SAMPLES).mapToObj(i -> states.get(i * (states.size() - 1) / SAMPLES));
  }

  /** Whether the image of the velocity is the velocity at the image, after a delay. */
  private static boolean commutes(
      Flow flow, UnaryOperator<double[]> image, List<double[]> states, double delay) {
    return samples(states)
        .allMatch(
            state -> {
              double[] later = image.apply(state);
              later[flow.size] += delay;
              return flow.norm(
                      MathArrays.ebeSubtract(
                          flow.field.velocity(later), image.apply(flow.field.velocity(state))))
                  <= 1e-10 * flow.survey().speed;
            });
  }

  /**
   * Whether the motion passes near most of its images, which else lie on a twin of the attractor.
   */
  private static boolean keepsMotion(
      Flow flow, UnaryOperator<double[]> image, List<double[]> states) {
    return samples(states)
            .map(image)
            .filter(
                mirrored ->
                    states.stream().anyMatch(state -> flow.distance(state, mirrored) < 0.05))
            .count()
        >= SAMPLES - 1;
  }
}
