package org.cycledb.testing;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * The intermittent map's cycles by the plainest method, sharing nothing with the product: every
 * word, symbol by symbol, solved by iterating the inverse branches.
 */
public final class PlainSearch {
  private final double alpha;
  private final double logLimit;
  private final int maxPeriod;
  private final Map<String, Double> cycles = new HashMap<>();

  private PlainSearch(double alpha, double maxStability, int maxPeriod) {
    this.alpha = alpha;
    this.logLimit = Math.log(maxStability) + 1e-12;
    this.maxPeriod = maxPeriod;
  }

  /** ln Λ of every prime cycle within the bounds, by its least rotation. */
  public static Map<String, Double> find(double alpha, double maxStability, int maxPeriod) {
    PlainSearch search = new PlainSearch(alpha, maxStability, maxPeriod);
    // Each cycle but `0` has a rotation that ends in a jump. Words grow at the front.
    Deque<Word> open = new ArrayDeque<>();
    Word empty = new Word("", -1, 1, 0);
    open.add(search.prepend('+', empty));
    open.add(search.prepend('-', empty));
    while (!open.isEmpty()) {
      Word word = open.pop();
      if (word.leastLog <= search.logLimit + 1e-9 && word.text.length() <= search.maxPeriod) {
        search.consider(word.text);
        for (char symbol : new char[] {'-', '0', '+'}) {
          open.push(search.prepend(symbol, word));
        }
      }
    }
    if (alpha == 0 && maxStability >= 3) {
      search.cycles.put("0", Math.log(3));
    }
    return search.cycles;
  }

  private record Word(String text, double low, double high, double leastLog) {}

  private Word prepend(char symbol, Word word) {
    double low = inverse(symbol, word.low);
    double high = inverse(symbol, word.high);
    return new Word(
        symbol + word.text, low, high, word.leastLog + Math.min(logSlope(low), logSlope(high)));
  }

  private void consider(String word) {
    String least = leastRotation(word);
    if ((word + word).indexOf(word, 1) < word.length() || cycles.containsKey(least)) {
      return;
    }
    double u = 0.3;
    double log = 0;
    double start = 2;
    for (int pass = 0; pass < 5000 && Math.abs(u - start) > 3e-16; pass++) {
      start = u;
      log = 0;
      for (int i = word.length() - 1; i >= 0; i--) {
        u = inverse(word.charAt(i), u);
        log += logSlope(u);
      }
    }
    if (log <= logLimit) {
      cycles.put(least, log);
    }
  }

  private static String leastRotation(String word) {
    String twice = (word + word).replace('+', '1');
    String least = twice;
    for (int i = 0; i < word.length(); i++) {
      String rotation = twice.substring(i, i + word.length());
      least = rotation.compareTo(least) < 0 ? rotation : least;
    }
    return least.replace('1', '+');
  }

  private double logSlope(double u) {
    return Math.log(1 + 2 * (1 + alpha) * Math.pow(Math.abs(u), alpha));
  }

  private double inverse(char symbol, double y) {
    double target = y + 2 * ("-0+".indexOf(symbol) - 1);
    return Math.copySign(preimage(alpha, Math.abs(target)), target);
  }

  /** The u with u + 2u^(1+α) = target, by Newton's method in ln u from above. */
  static double preimage(double alpha, double target) {
    double u = Math.min(target, Math.pow(target / 2, 1 / (1 + alpha)));
    for (int i = 0; i < 200 && u > 0; i++) {
      double bend = 2 * Math.pow(u, 1 + alpha);
      double step = (u + bend - target) / (u + (1 + alpha) * bend);
      u *= Math.exp(-step);
      if (!(Math.abs(step) > 1e-10)) {
        break;
      }
    }
    return u;
  }
}
