package org.cycledb.system.intermittent;

import java.util.Arrays;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.system.CycleSink;

/**
 * One thread's walk down the prenecklace tree of {@link JumpWords}, greatest letter first.
 *
 * <p>Each node holds the interval [−1, 1] pulled back through its word, and the least and greatest
 * log slope that an orbit can gather on the way. Every slope of the map is at least 1, so the least
 * bounds every cycle below the node from beneath, and pruning on it loses none.
 */
final class JumpWalk {
  /** Far above the rounding error of a bound. */
  static final double SLACK = 1 + 1e-10;

  /** This many first letters decide which shard a word belongs to. */
  private static final int SHARD_LETTERS = 4;

  private final IntermittentMap map;
  private final Excursion[] excursions;
  private final Bounds bounds;
  private final double logLimit;
  private final Shard shard;
  private final CycleSink sink;
  private int[] word = new int[32];
  private Node[] path = new Node[0];

  private static final class Node {
    double low = -1;
    double high = 1;
    double least;
    double most;
    int period;

    /** The length of the longest prefix that is a Lyndon word. */
    int lyndon;

    int nextLetter;
    int lastLetter;
    int lastFailure = -2;
  }

  JumpWalk(
      IntermittentMap map, Excursion[] excursions, Bounds bounds, Shard shard, CycleSink sink) {
    this.shard = shard;
    this.map = map;
    this.excursions = excursions;
    this.bounds = bounds;
    this.logLimit = bounds.logLimit();
    this.sink = sink;
  }

  /**
   * Visits the words that start with {@code first} and go on with a letter in [from, to]; from 0,
   * also {@code first} alone.
   */
  void run(int first, int from, int to) {
    if (!descend(0, first)) {
      return;
    }
    if (from == 0) {
      close(1);
    }
    path[1].nextLetter = from;
    path[1].lastLetter = to;
    int length = 1;
    while (length > 0) {
      Node node = path[length];
      if (node.nextLetter > node.lastLetter) {
        length--;
        continue;
      }
      int letter = node.nextLetter;
      node.nextLetter += 1;
      if (descend(length, letter)
          && (length + 1 != SHARD_LETTERS || shard.owns(word, SHARD_LETTERS))) {
        length++;
        if (path[length].lyndon == length) {
          close(length);
        }
      }
    }
  }

  /** Appends a letter, unless no wanted cycle can lie below it. */
  private boolean descend(int length, int letter) {
    if (length + 2 > path.length) {
      grow();
    }
    Node parent = path[length];
    Excursion run = excursions[JumpWords.zeros(letter)];
    int sign = JumpWords.sign(letter);
    int period = parent.period + JumpWords.zeros(letter) + 1;
    boolean leastAtLow = sign * map.alpha() > 0;
    double least = parent.least + run.logSlope(sign * (leastAtLow ? parent.low : parent.high));
    if (period > bounds.maxPeriod() || least > Math.min(logLimit, sink.logCeiling()) * SLACK) {
      // More zeros only add slope. Once both signs have failed in turn, so will all later letters.
      if (parent.lastFailure == letter - 1) {
        parent.lastLetter = letter;
      }
      parent.lastFailure = letter;
      return false;
    }
    Node child = path[length + 1];
    child.least = least;
    child.most = parent.most + run.logSlope(sign * (leastAtLow ? parent.high : parent.low));
    child.low = sign * run.start(sign * parent.low);
    child.high = sign * run.start(sign * parent.high);
    child.period = period;
    word[length] = letter;
    child.lyndon =
        length > 0 && letter == word[length - parent.lyndon] ? parent.lyndon : length + 1;
    child.nextLetter = 0;
    child.lastLetter = word[length + 1 - child.lyndon];
    child.lastFailure = -2;
    return true;
  }

  /** Solves the word at hand, and gives the sink its cycle and the mirror image. */
  private void close(int length) {
    if (length < SHARD_LETTERS && !shard.owns(word, length)) {
      return;
    }
    Node node = path[length];
    // The first run lands where the last starts, which narrows its share of the bounds.
    Excursion first = excursions[JumpWords.zeros(word[0])];
    double atLow = first.logSlope(node.low);
    double atHigh = first.logSlope(node.high);
    double least = (node.least - path[1].least + Math.min(atLow, atHigh)) / SLACK;
    double most = (node.most - path[1].most + Math.max(atLow, atHigh)) * SLACK;
    if (least > logLimit || !sink.wants(node.period, least, most)) {
      return;
    }
    int order = JumpWords.compareWithMirror(word, length);
    if (order < 0) {
      return;
    }
    double logStability = solve(length, (node.low + node.high) / 2, least);
    if (logStability > logLimit || !sink.wants(node.period, logStability, logStability)) {
      return;
    }
    int translation = 0;
    for (int i = 0; i < length; i++) {
      translation += JumpWords.sign(word[i]);
    }
    for (int flip = 0; flip < (order > 0 ? 2 : 1); flip++) {
      Symbols symbols = JumpWords.symbols(word, length, node.period, flip);
      sink.accept(map.cycle(symbols, node.period, (1 - 2 * flip) * translation, logStability));
    }
  }

  /** Newton's method on the pull-back round the cycle, whose derivative is 1/Λ. */
  private double solve(int length, double guess, double roughLog) {
    // The guess is good to 1/Λ. One step, which needs no slopes, squares that.
    double image = guess;
    for (int i = 0; i < length; i++) {
      int sign = JumpWords.sign(word[i]);
      image = sign * excursions[JumpWords.zeros(word[i])].start(sign * image);
    }
    double point = Math.max(-1, Math.min(1, image + (image - guess) * Math.exp(-roughLog)));
    double step = 1;
    for (int pass = 0; pass < 500; pass++) {
      double landing = point;
      double logStability = 0;
      for (int i = 0; i < length; i++) {
        Excursion run = excursions[JumpWords.zeros(word[i])];
        int sign = JumpWords.sign(word[i]);
        logStability += run.logSlope(sign * landing);
        landing = sign * run.start(sign * landing);
      }
      step = landing - point;
      if (Math.abs(step) <= (pass < 20 ? 1e-15 : 1e-14)) {
        return logStability;
      }
      point = Math.max(-1, Math.min(1, point + step / (1 - Math.exp(-logStability))));
    }
    throw new IllegalStateException(
        String.format(
            "Newton's method failed on the jumps %s at u = %s, with residual %s",
            Arrays.toString(Arrays.copyOf(word, length)), point, step));
  }

  private void grow() {
    int old = path.length;
    path = Arrays.copyOf(path, 2 * old + 16);
    for (int i = old; i < path.length; i++) {
      path[i] = new Node();
    }
    word = Arrays.copyOf(word, path.length);
  }
}
