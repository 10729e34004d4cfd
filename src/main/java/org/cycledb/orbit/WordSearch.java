package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Words;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;

/**
 * Tries words, shortest first, for a system whose symbols tell its orbits apart.
 *
 * <p>Under a bound on the period alone it tries every word of the {@link Grammar}. Under any other,
 * those of each length come from the ones that were kept at the last, repeats included, with one
 * symbol put in anywhere. No prefix is ever pruned, since one more symbol can make a cycle far less
 * unstable.
 */
public final class WordSearch {
  private static final double MOST_WORDS = 2e7;
  private static final int BATCH = 1024;
  private static final int LONGEST = 1000;

  /** Every shard solves the words up to this length, for their seeds. */
  private static final int SHORT = 8;

  private static final int LINGERING = 8;

  /**
   * Where trajectories escape their legs are poor seeds, so a word is tried again, and then again.
   */
  private static final int FIRST_ATTEMPTS = 2;

  private static final int LATER_ATTEMPTS = 24;

  private final Dynamics map;
  private final Seeds seeds;
  private final Goal goal;
  private final SearchSink sink;
  private final Shooting shooting;
  private final WordImages images;
  private final Grammar grammar;
  private final boolean open;
  private final SignCheck signs = new SignCheck();
  private final Set<String> known = new HashSet<>();

  /** The duration and ln|Λ| of each word that was solved, if they decide which words are kept. */
  private final Map<String, double[]> sizes = new HashMap<>();

  private final List<String> failed = new ArrayList<>();
  private long tried;

  public WordSearch(Dynamics map, Seeds seeds, Goal goal, SearchSink sink) {
    this.map = map;
    this.seeds = seeds;
    this.goal = goal;
    this.sink = sink;
    shooting = Shooting.of(map).until(sink::late);
    images = new WordImages(map);
    open = map.sample().size() > 1;
    // Only one long trajectory shows which blocks are forbidden.
    grammar = new Grammar(seeds.alphabet, open ? "" : seeds.seen, images::itinerary);
  }

  /**
   * Searches, and tells a listener of each sign that the symbols miss cycles, in a sentence that
   * goes on from "it does not tell orbits apart".
   */
  public Outcome run(Consumer<String> doubts) {
    double growth = grammar.growth();
    double expected =
        Math.pow(growth, goal.maxPeriod())
            / goal.maxPeriod()
            * growth
            / (growth - 1)
            / goal.shard().count();
    if (goal.isByPeriod() && expected > MOST_WORDS) {
      throw InputException.of(
          "`maxPeriod` is %s, which has about %s words, above the limit of 2e7. Lower it.",
          goal.maxPeriod(), Numbers.rounded(expected * goal.shard().count(), 1));
    }
    recall();
    List<String> kept = List.of("");
    for (int length = 1;
        length <= Math.min(LONGEST, goal.maxPeriod()) && !kept.isEmpty();
        length++) {
      List<String> words =
          goal.isByPeriod() ? grammar.words(length, this::isSought, sink::late) : longer(kept);
      List<List<String>> families =
          words.stream()
              .filter(
                  word -> goal.isByPeriod() || (Words.root(word).equals(word) && isSought(word)))
              .map(this::family)
              .filter(family -> !family.isEmpty())
              .toList();
      // A word that fails is tried again once the others of its length have left their seeds.
      for (int pass = 0; pass < (open ? 2 : 1); pass++) {
        List<List<String>> left = new ArrayList<>();
        for (int from = 0; from < families.size() && !sink.late(); from += BATCH) {
          left.addAll(solve(families.subList(from, Math.min(families.size(), from + BATCH)), pass));
          sink.progress(
              goal.isByPeriod()
                  ? (double) (tried + known.size()) / expected
                  : 1 - 1 / Math.sqrt(length));
        }
        families = left;
      }
      if (sink.late()) {
        return Outcome.late(tried);
      }
      families.forEach(
          family -> family.stream().filter(unused -> isOwn(family.get(0))).forEach(this::fail));
      sink.reached(Bounds.ofPeriod(length));
      kept = goal.isByPeriod() ? kept : words.stream().filter(this::isKept).toList();
    }
    return new Outcome(
        tried,
        List.of(),
        report(doubts),
        false,
        "No word within " + goal.bounds() + " has an unstable cycle, so raise that bound.");
  }

  /**
   * The legs of stored cycles lead to rare itineraries that no trajectory shows. They get a third
   * of the time.
   */
  private void recall() {
    List<Cycle> named =
        sink.stored().stream()
            .filter(cycle -> cycle.symbols() != null)
            .sorted(Comparator.comparingInt(Cycle::period))
            .toList();
    for (Cycle cycle : named) {
      known.add(String.valueOf(cycle.symbols()));
      signs.add(cycle);
      if (!goal.isByPeriod()) {
        sizes.put(
            String.valueOf(cycle.symbols()), new double[] {cycle.duration(), cycle.logStability()});
      }
    }
    List<Cycle> shorter =
        named.stream().filter(cycle -> cycle.period() < goal.maxPeriod()).toList();
    double end = sink.elapsed() + 1.0 / 3;
    for (int from = 0; from < shorter.size() && sink.elapsed() < end; from += BATCH / 4) {
      shorter.subList(from, Math.min(shorter.size(), from + BATCH / 4)).parallelStream()
          .flatMap(cycle -> Guesses.again(map, cycle).stream())
          .toList()
          .forEach(solved -> seeds.add(Leg.word(solved.legs()), solved.legs()));
      sink.progress(0);
    }
  }

  private List<String> longer(List<String> words) {
    String alphabet = seeds.alphabet;
    return List.copyOf(
        words.parallelStream()
            .flatMap(
                word ->
                    IntStream.range(0, Math.max(1, word.length()) * alphabet.length())
                        .mapToObj(
                            i ->
                                new StringBuilder(word)
                                    .insert(
                                        i / alphabet.length(),
                                        alphabet.charAt(i % alphabet.length()))
                                    .toString()))
            .map(Words::leastRotation)
            .collect(Collectors.toCollection(TreeSet::new)));
  }

  private boolean isOwn(String word) {
    return goal.shard().count() == 1
        || goal.shard().owns(family(word, grammar::admits).get(0).hashCode());
  }

  /**
   * Under a bound on the period alone, a shard needs only the short words and the long runs of the
   * others.
   */
  private boolean isSought(String word) {
    int changes = 0;
    for (int i = 1; i < word.length(); i++) {
      changes += word.charAt(i) == word.charAt(i - 1) ? 0 : 1;
    }
    return goal.shard().owns(word.hashCode())
        || (word.length() < goal.maxPeriod()
            && (word.length() <= SHORT || changes < 2 || !goal.isByPeriod()));
  }

  private boolean isKept(String word) {
    String root = Words.root(word);
    double[] size = sizes.get(root);
    double rounds = (double) word.length() / root.length();
    return size == null
        ? word.length() == 1
        : rounds * size[0] <= goal.maxDuration() && rounds * size[1] <= goal.logLimit();
  }

  /** The words still sought among a word and its images; none unless it is the first of them. */
  private List<String> family(String word) {
    List<String> all = family(word, grammar::admits);
    return all.get(0).equals(word)
        ? all.stream().filter(each -> !known.contains(each)).toList()
        : List.of();
  }

  /** A word and its images, in order. */
  private List<String> family(String word, Predicate<String> allowed) {
    Set<String> all = new TreeSet<>();
    for (String image = word; all.add(image); ) {
      image = images.word(image);
    }
    return all.stream().filter(each -> each.equals(word) || allowed.test(each)).toList();
  }

  /** Solves some families on all threads, and returns the words of each that failed. */
  private List<List<String>> solve(List<List<String>> families, int pass) {
    List<Map<String, Solution>> results =
        families.parallelStream().map(family -> attempt(family, pass)).toList();
    List<List<String>> left = new ArrayList<>();
    for (int i = 0; i < families.size(); i++) {
      Map<String, Solution> solved = results.get(i);
      boolean own = isOwn(families.get(i).get(0));
      solved.forEach((word, solution) -> take(word, solution, own));
      if (solved.size() < families.get(i).size()) {
        left.add(families.get(i).stream().filter(word -> !solved.containsKey(word)).toList());
      }
    }
    return left;
  }

  /** A cycle's image is taken from it. */
  private Map<String, Solution> attempt(List<String> family, int pass) {
    Map<String, Solution> results = new LinkedHashMap<>();
    for (String word : family) {
      Optional<Solution> found =
          results.containsKey(word)
              ? Optional.empty()
              : seeds.solve(
                  shooting,
                  word,
                  pass * FIRST_ATTEMPTS,
                  !open ? 1 : pass == 0 ? FIRST_ATTEMPTS : laterAttempts(word));
      for (String next = word; found.isPresent(); ) {
        results.put(next, found.get());
        next = images.word(next);
        found =
            family.contains(next) && !results.containsKey(next)
                ? images.image(found.get())
                : Optional.empty();
      }
    }
    return results;
  }

  /** A word with three symbols in a row that no trajectory shows is probably pruned. */
  private int laterAttempts(String word) {
    String round = word.repeat(3);
    return IntStream.range(0, word.length())
            .allMatch(i -> seeds.seen.contains(round.substring(i, i + 3)))
        ? LATER_ATTEMPTS
        : 0;
  }

  private void take(String word, Solution solved, boolean own) {
    Cycle cycle = solved.cycle();
    if (word.length() < goal.maxPeriod() && solved.legs().get(0).slope() != null) {
      seeds.add(word, solved.legs());
    }
    if (!goal.isByPeriod()) {
      // The repeats of a stable cycle are counted as barely unstable, so that they end.
      sizes.put(
          word,
          new double[] {
            Leg.duration(solved.legs()), Math.max(0.1, cycle == null ? 0 : cycle.logStability())
          });
    }
    if (cycle == null) {
      tried += own ? 1 : 0;
      sink.exclude(Objects.requireNonNull(solved.excluded()));
    } else if (own && goal.admits(cycle)) {
      tried++;
      signs.add(cycle);
      sink.accept(cycle, solved.points());
    }
  }

  private void fail(String word) {
    tried++;
    failed.add(word);
    // A symbol that escaping trajectories keep repeating, with no cycle, is one that lies at
    // infinity.
    if (open && word.length() == 1 && seeds.seen.contains(word.repeat(LINGERING))) {
      sink.exclude(
          Excluded.of(
              false, word, 1, new double[map.space().circles().length], seeds.pointNear(word)));
    }
  }

  /** Tells of the signs that cycles are missing, and whether there are any. */
  private boolean report(Consumer<String> doubts) {
    signs
        .clash()
        .ifPresent(
            word ->
                doubts.accept(
                    ": the sign of Λ does not follow from the symbols, as for "
                        + Text.quote(word)
                        + ". So its return map folds where it has no cut, and some words have a"
                        + " second cycle, which is missed."));
    List<String> followed =
        failed.stream()
            .filter(
                word ->
                    (!open || word.length() > 1)
                        && seeds.seen.contains(word.repeat(3 + (open ? 0 : 30 / word.length()))))
            .toList();
    if (!followed.isEmpty()) {
      doubts.accept(
          String.format(
              ": a trajectory repeats words for which no cycle was found, such as %s, of %s in all."
                  + " Unless they circle an equilibrium, cycles are missing.",
              Text.quote(followed.get(0)), followed.size()));
    } else if (open && !failed.isEmpty()) {
      sink.note(
          String.format(
              "no cycle was found for %s %s. It is taken to have none.",
              failed.size() == 1 ? "the word" : failed.size() + " words, such as",
              Text.quote(failed.get(0))));
    }
    return signs.clash().isPresent() || !followed.isEmpty();
  }
}
