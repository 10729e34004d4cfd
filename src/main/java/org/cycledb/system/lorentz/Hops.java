package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lattice vectors by which a curved flight can go from one disk to the next, each with a
 * letter. The first twelve are the flights of the {@link Lattice}. Then come the same disk again,
 * and the three next shells by their angle.
 */
final class Hops {
  static final String LETTERS = "0123456789aboABCDEFGHIJKLMNOPQRSTUVWX";

  /** The letter of a hop after which the orbit goes on as its mirror image. */
  static final String MIRRORING = "cdefghijklmnpαβγδεζηθικλμνξοπρστυφχψω";

  /** Stands for a hop that is longer than any of these. */
  static final int TOO_LONG = 63;

  private static final int REACH = 6;

  /** Each offset, in halves of the short and of the long distance. */
  private static final List<int[]> OFFSETS = offsets();

  private static final byte[] BY_OFFSET = byOffset();
  private static final int[] MIRRORED = images(1, -1);
  private static final int[] REVERSED = images(-1, -1);

  private Hops() {}

  private static List<int[]> offsets() {
    List<int[]> further = new ArrayList<>();
    for (int across = -REACH; across <= REACH; across++) {
      for (int up = -REACH / 2; up <= REACH / 2; up++) {
        int[] offset = {across, up};
        if ((across + up) % 2 == 0 && square(offset) > 3 && square(offset) <= 9) {
          further.add(offset);
        }
      }
    }
    further.sort(
        Comparator.comparingInt(Hops::square)
            .thenComparingDouble(
                offset ->
                    (Math.atan2(Math.sqrt(3) * offset[1], offset[0]) + 2 * Math.PI)
                        % (2 * Math.PI)));
    further.add(0, new int[2]);
    further.addAll(
        0,
        IntStream.range(0, Lattice.FLIGHTS)
            .mapToObj(s -> new int[] {Lattice.halvesAcross(s), Lattice.halvesUp(s)})
            .toList());
    return further;
  }

  /** Of its length, in units of the short distance. */
  private static int square(int[] offset) {
    return (offset[0] * offset[0] + 3 * offset[1] * offset[1]) / 4;
  }

  private static int place(int across, int up) {
    return (across + REACH) * (2 * REACH + 1) + up + REACH;
  }

  private static byte[] byOffset() {
    byte[] hops = new byte[place(REACH, REACH) + 1];
    Arrays.fill(hops, (byte) TOO_LONG);
    for (int hop = 0; hop < OFFSETS.size(); hop++) {
      hops[place(across(hop), up(hop))] = (byte) hop;
    }
    return hops;
  }

  private static int[] images(int acrossSign, int upSign) {
    return IntStream.rangeClosed(0, TOO_LONG)
        .map(
            hop -> hop < OFFSETS.size() ? of(acrossSign * across(hop), upSign * up(hop)) : TOO_LONG)
        .toArray();
  }

  static int of(int across, int up) {
    return Math.abs(across) > REACH || Math.abs(up) > REACH
        ? TOO_LONG
        : BY_OFFSET[place(across, up)];
  }

  static int across(int hop) {
    return OFFSETS.get(hop)[0];
  }

  static int up(int hop) {
    return OFFSETS.get(hop)[1];
  }

  /** Its image under y → −y. */
  static int mirrored(int hop) {
    return MIRRORED[hop];
  }

  static int reversed(int hop) {
    return REVERSED[hop];
  }
}
