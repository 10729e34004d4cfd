package org.cycledb.resonance;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.resonance.Edge.Knot;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * A rectangle in the plane of u, whose zeros are counted by the argument principle and found by
 * cutting it until each part holds one. Each edge runs towards greater values.
 */
record Box(Truncated function, Edge bottom, Edge top, Edge left, Edge right) {
  /** Never a half, since lines of symmetry carry zeros. */
  private static final double[] CUTS = {0.4789, 0.5731, 0.3847, 0.6673, 0.2957};

  private static final int WORTH_A_THREAD = 100;

  /** Null if its border cannot be followed. */
  static @Nullable Box of(Truncated function, Complex low, Complex high) {
    Complex right = new Complex(high.getReal(), low.getImaginary());
    Complex up = new Complex(low.getReal(), high.getImaginary());
    List<Knot> corners = Stream.of(low, right, up, high).map(u -> Knot.of(function.at(u))).toList();
    List<Edge> edges =
        Stream.of(List.of(0, 1), List.of(2, 3), List.of(0, 2), List.of(1, 3))
            .parallel()
            .flatMap(
                ends ->
                    Stream.ofNullable(
                        Edge.between(function, corners.get(ends.get(0)), corners.get(ends.get(1)))))
            .toList();
    return edges.size() < 4
        ? null
        : new Box(function, edges.get(0), edges.get(1), edges.get(2), edges.get(3));
  }

  /** Every zero within, with as many in all as the border counts. */
  List<Zero> zeros() {
    return zeros(count());
  }

  int count() {
    return (int)
        Math.round((bottom.turn() + right.turn() - top.turn() - left.turn()) / (2 * Math.PI));
  }

  private List<Zero> zeros(int count) {
    if (count < 0) {
      throw new IllegalStateException(
          String.format(
              "the border from %s to %s counts %s zeros",
              bottom.first().u(), top.last().u(), count));
    }
    Zero simple = count == 1 ? newton(mean(1)) : null;
    if (count == 0 || simple != null) {
      return Stream.ofNullable(simple).toList();
    }
    boolean disagreed = false;
    for (double share : CUTS) {
      List<Box> halves = halves(share);
      int first = halves.isEmpty() ? 0 : halves.get(0).count();
      if (!halves.isEmpty() && first + halves.get(1).count() == count) {
        IntStream both =
            count < WORTH_A_THREAD ? IntStream.of(0, 1) : IntStream.of(0, 1).parallel();
        return both.mapToObj(i -> halves.get(i).zeros(i == 0 ? first : count - first))
            .flatMap(List::stream)
            .toList();
      }
      disagreed |= !halves.isEmpty();
    }
    if (disagreed) {
      throw new IllegalStateException(
          String.format(
              "the zeros from %s to %s do not add up to the %s that its border counts",
              bottom.first().u(), top.last().u(), count));
    }
    return List.of(cluster(count));
  }

  private Complex span() {
    return top.last().u().subtract(bottom.first().u());
  }

  private Complex mean(int count) {
    Complex origin = bottom.first().u();
    return origin.add(
        bottom
            .moment(origin)
            .add(right.moment(origin))
            .subtract(top.moment(origin))
            .subtract(left.moment(origin))
            .divide(new Complex(0, 2 * Math.PI * count)));
  }

  /**
   * Every cut meets rounding. The function grows as the power {@code count} from the cluster to the
   * border.
   */
  private Zero cluster(int count) {
    Sample least =
        Stream.of(bottom.first(), bottom.last(), top.first(), top.last())
            .map(Knot::sample)
            .min(Comparator.comparingDouble(corner -> Sample.size(corner.value())))
            .orElseThrow();
    double width = Sample.size(span());
    return new Zero(
        mean(count),
        count,
        width * Math.max(1, Math.pow(least.tail() / Sample.size(least.value()), 1.0 / count)),
        width);
  }

  private @Nullable Zero newton(Complex start) {
    Complex u = start;
    for (int step = 0; step < 20 && holds(u); step++) {
      Sample sample = function.at(u);
      Complex correction = sample.correction();
      if (!sample.clear()
          || Sample.size(correction) <= 4 * ExponentialSums.ROUNDING * Sample.size(u)) {
        return sample.zero();
      }
      u = u.subtract(correction);
    }
    return null;
  }

  private boolean holds(Complex u) {
    Complex offset = u.subtract(bottom.first().u());
    return offset.getReal() >= 0
        && offset.getImaginary() >= 0
        && offset.getReal() <= span().getReal()
        && offset.getImaginary() <= span().getImaginary();
  }

  /** Across its longer way; none if the cut meets rounding. */
  private List<Box> halves(double share) {
    boolean wide = span().getReal() > span().getImaginary();
    Edge one = wide ? bottom : left;
    Edge other = wide ? top : right;
    Complex offset =
        wide
            ? new Complex(share * span().getReal(), 0)
            : new Complex(0, share * span().getImaginary());
    Knot from = Knot.of(function.at(one.first().u().add(offset)));
    Knot to = Knot.of(function.at(other.first().u().add(offset)));
    Edge cut = Edge.between(function, from, to);
    List<Edge> ones = cut == null ? List.of() : one.cut(function, from);
    List<Edge> others = ones.isEmpty() ? List.of() : other.cut(function, to);
    if (cut == null || others.isEmpty()) {
      return List.of();
    }
    return wide
        ? List.of(
            new Box(function, ones.get(0), others.get(0), left, cut),
            new Box(function, ones.get(1), others.get(1), cut, right))
        : List.of(
            new Box(function, bottom, cut, ones.get(0), others.get(0)),
            new Box(function, cut, top, ones.get(1), others.get(1)));
  }
}
