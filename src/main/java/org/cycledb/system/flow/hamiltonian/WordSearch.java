package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.Searchable;
import org.cycledb.system.Symbolic;

/**
 * Solves words by rising length. Those of each length come from the ones that were kept at the
 * last, repeats included, with one symbol put in anywhere. No prefix is ever pruned, since one more
 * symbol can make a cycle far less unstable.
 */
final class WordSearch {
  private static final int BATCH = 512;
  private static final double MOST_WORDS = 2e6;
  private static final int LONGEST = 1000;

  /** Every shard solves the words up to this length, for their seeds. */
  private static final int SHORT = 8;

  private static final int LINGERING = 8;
  private static final int FIRST_ATTEMPTS = 2;
  private static final int LATER_ATTEMPTS = 24;

  private final Seeds seeds;
  private final Searchable.Goal goal;
  private final Searchable.Sink sink;
  private final boolean everyWord;

  /**
   * The duration and ln|Λ| of each prime word that was solved, if they decide which words are kept.
   */
  private final Map<String, double[]> sizes = new HashMap<>();

  private final List<String> failed = new ArrayList<>();
  private long found;

  WordSearch(Seeds seeds, Searchable.Goal goal, Searchable.Sink sink) {
    this.seeds = seeds;
    this.goal = goal;
    this.sink = sink;
    everyWord = Double.isInfinite(goal.maxDuration()) && Double.isInfinite(goal.maxStability());
  }

  Searchable.Effort search() {
    double expected = Symbolic.countByPeriod(seeds.alphabet.length(), goal.maxPeriod());
    if (everyWord && expected > MOST_WORDS) {
      throw InputException.of(
          "`maxPeriod` is %s, which has about %s words, above the limit of 2e6. Lower it.",
          goal.maxPeriod(), Numbers.rounded(expected, 1));
    }
    List<String> kept = List.of("");
    for (int length = 1;
        length <= Math.min(LONGEST, goal.maxPeriod()) && !kept.isEmpty();
        length++) {
      List<String> words = longer(kept);
      List<String> open = words.stream().filter(this::isSought).toList();
      // A word that fails is tried again once the others of its length have left their seeds.
      for (int pass = 0; pass < 2; pass++) {
        List<String> left = new ArrayList<>();
        for (int from = 0; from < open.size(); from += BATCH) {
          if (sink.late()) {
            return new Searchable.Effort(found + failed.size(), List.of(), false, true);
          }
          left.addAll(solve(open.subList(from, Math.min(open.size(), from + BATCH)), pass));
          sink.progress(
              everyWord
                  ? (double) found * goal.shard().count() / expected
                  : 1 - 1 / Math.sqrt(length));
        }
        open = left;
      }
      open.stream().filter(this::isOwn).forEach(failed::add);
      // A symbol that trajectories keep repeating, with no cycle, is one that lies at infinity.
      open.stream()
          .filter(word -> word.length() == 1 && seeds.shows(word.repeat(LINGERING)))
          .forEach(
              word ->
                  sink.exclude(Excluded.of(false, word, 1, new double[0], seeds.pointNear(word))));
      kept = words.stream().filter(this::isKept).toList();
    }
    return new Searchable.Effort(found + failed.size(), List.of(), report());
  }

  private List<String> longer(List<String> words) {
    return words.parallelStream()
        .flatMap(
            word ->
                IntStream.range(0, Math.max(1, word.length()) * seeds.alphabet.length())
                    .mapToObj(
                        i ->
                            new StringBuilder(word)
                                .insert(
                                    i / seeds.alphabet.length(),
                                    seeds.alphabet.charAt(i % seeds.alphabet.length()))
                                .toString()))
        .map(Words::leastRotation)
        .collect(Collectors.toCollection(TreeSet::new))
        .stream()
        .toList();
  }

  private boolean isOwn(String word) {
    return goal.shard().owns(word.hashCode());
  }

  /**
   * Under a bound on the period alone, a shard needs only the short words and the long runs of the
   * others.
   */
  private boolean isSought(String word) {
    boolean leadsOn =
        word.length() <= SHORT
            || IntStream.range(1, word.length())
                    .filter(i -> word.charAt(i) != word.charAt(i - 1))
                    .count()
                < 2;
    return Words.root(word).length() == word.length()
        && (isOwn(word) || (word.length() < goal.maxPeriod() && (leadsOn || !everyWord)));
  }

  private boolean isKept(String word) {
    String root = Words.root(word);
    double[] size = sizes.get(root);
    double rounds = (double) word.length() / root.length();
    return everyWord
        || (size == null
            ? word.length() == 1
            : rounds * size[0] <= goal.maxDuration()
                && rounds * size[1] <= Math.log(goal.maxStability()));
  }

  /** Solves some words on all threads, and returns those that failed. */
  private List<String> solve(List<String> words, int pass) {
    List<Optional<ClosedOrbit>> solved =
        words.parallelStream()
            .map(
                word ->
                    seeds.solve(
                        word,
                        pass * FIRST_ATTEMPTS,
                        pass == 0 ? FIRST_ATTEMPTS : laterAttempts(word),
                        true))
            .toList();
    List<String> left = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);

      solved.get(i).ifPresentOrElse(orbit -> take(word, orbit), () -> left.add(word));
    }
    return left;
  }

  /** A word with three symbols in a row that no trajectory shows is probably pruned. */
  private int laterAttempts(String word) {
    String round = word.repeat(3);
    return IntStream.range(0, word.length()).allMatch(i -> seeds.shows(round.substring(i, i + 3)))
        ? LATER_ATTEMPTS
        : 0;
  }

  private void take(String word, ClosedOrbit orbit) {
    if (word.length() < goal.maxPeriod()) {
      seeds.sow(word, orbit.legs());
    }
    if (!everyWord) {
      // The repeats of a stable cycle are counted as barely unstable, so that they end.
      sizes.put(
          word,
          new double[] {
            orbit.sums()[0], Math.max(0.1, Math.log(Math.abs(ClosedOrbit.stability(orbit.trace()))))
          });
    }
    if (!orbit.isUnstable()) {
      sink.exclude(orbit.excluded(word));
    } else if (isOwn(word) && goal.admits(orbit.cycle(null))) {
      found++;
      sink.accept(orbit.cycle(Symbols.verbatim(word)), List.of());
    }
  }

  /** Tells of the words that have no cycle, and whether a trajectory has followed one of them. */
  private boolean report() {
    Optional<String> followed =
        failed.stream()
            .filter(word -> word.length() > 1 && seeds.shows(word.repeat(3)))
            .findFirst();
    if (!failed.isEmpty()) {
      sink.note(
          String.format(
              "no cycle was found for %s %s. %s",
              failed.size() == 1 ? "the word" : failed.size() + " words, such as",
              Text.quote(followed.orElse(failed.get(0))),
              followed.isPresent()
                  ? "A trajectory repeats it, so cycles are missing: check the 'section', or remove"
                      + " it."
                  : "It is taken to have none."));
    }
    return followed.isPresent();
  }
}
