package org.cycledb.cycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.cycledb.support.Hash;

/**
 * The weights of a dataset's cycles, with what they were fitted to. It names no id, so it stays
 * true when the cycles are copied.
 *
 * @param cycles how many the dataset had
 * @param weights by each cycle's {@link #key}
 * @param time the length of the trajectory
 * @param columns those of a table that were the features; none if the features are of the variables
 * @param centres those of such features, with a first row of scales
 * @param means for each of some independent stretches of the trajectory, those of the features
 */
public record Weighing(
    long cycles,
    Map<Long, Double> weights,
    double time,
    List<String> columns,
    double[][] centres,
    double[][] means) {
  /**
   * What tells a cycle from the others of its dataset. Its observables count only if it has no word
   * or point, by which it could get more.
   */
  public static long key(Cycle cycle) {
    double[] marks =
        cycle.symbols() == null && cycle.point().length == 0 ? cycle.observables() : cycle.point();
    return Hash.mixAll(
        Hash.mixAll(Objects.toString(cycle.symbols(), "").hashCode(), marks),
        new double[] {cycle.period(), cycle.duration(), cycle.logStability(), cycle.translation()});
  }

  /** As bytes, which end with their checksum. */
  public byte[] pack() {
    byte[] names = String.join("\n", columns).getBytes(UTF_8);
    long numbers =
        Stream.concat(Stream.of(centres), Stream.of(means)).mapToLong(row -> row.length + 1).sum();
    ByteBuffer out =
        ByteBuffer.allocate((int) (48 + names.length + 16L * weights.size() + 8 * numbers));
    out.putLong(cycles).putDouble(time).putInt(names.length).put(names).putInt(weights.size());
    weights.forEach((key, weight) -> out.putLong(key).putDouble(weight));
    for (double[][] matrix : List.of(centres, means)) {
      out.putInt(matrix.length);
      for (double[] row : matrix) {
        out.putInt(row.length);
        DoubleStream.of(row).forEach(out::putDouble);
      }
    }
    out.putLong(checksum(out.array(), out.position()));
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Empty if the bytes are not as they were packed. */
  public static Optional<Weighing> unpack(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int length = bytes.length - Long.BYTES;
    if (length <= 0 || in.getLong(length) != checksum(bytes, length)) {
      return Optional.empty();
    }
    long cycles = in.getLong();
    double time = in.getDouble();
    byte[] names = new byte[in.getInt()];
    in.get(names);
    Map<Long, Double> weights = new LinkedHashMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      weights.put(in.getLong(), in.getDouble());
    }
    return Optional.of(
        new Weighing(
            cycles,
            weights,
            time,
            new String(names, UTF_8).lines().toList(),
            matrix(in),
            matrix(in)));
  }

  private static double[][] matrix(ByteBuffer in) {
    double[][] rows = new double[in.getInt()][];
    Arrays.setAll(
        rows, unused -> DoubleStream.generate(in::getDouble).limit(in.getInt()).toArray());
    return rows;
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return sum.getValue();
  }
}
