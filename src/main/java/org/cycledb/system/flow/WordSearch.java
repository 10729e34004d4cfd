package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.Numbers;
import org.cycledb.system.Searchable;
import org.cycledb.system.Symbolic;

/**
 * Tries every word, shortest first. Each point is seeded from the known one whose itinerary agrees
 * with it longest.
 */
final class WordSearch {
  private static final int SHORT = 8;
  private static final int BATCH = 2048;
  private static final double MOST_WORDS = 2e7;

  private final Flow flow;
  private final Trajectory trajectory;
  private final Partition partition;
  private final Searchable.Sink sink;
  private final Grammar grammar;
  private final SymmetryImages mirror;
  private final Seeds seeds;
  private final PartitionCheck partitionCheck;

  WordSearch(Flow flow, Trajectory trajectory, Partition partition, Searchable.Sink sink) {
    this.flow = flow;
    this.trajectory = trajectory;
    this.partition = partition;
    this.sink = sink;
    mirror = new SymmetryImages(flow, trajectory, partition);
    String itinerary = partition.word(trajectory.points);
    grammar = new Grammar(partition.alphabet, itinerary, mirror::itinerary);
    seeds = new Seeds(flow, trajectory, itinerary);
    partitionCheck = new PartitionCheck(flow, itinerary, sink);
  }

  Searchable.Effort search(int maxPeriod, Shard shard) {
    double expected = Symbolic.countByPeriod(grammar.growth(), maxPeriod) / shard.count();
    if (expected > MOST_WORDS) {
      throw InputException.of(
          "`maxPeriod` is %s, which has about %s words, above the limit of 2e7. Lower it.",
          maxPeriod, Numbers.rounded(expected * shard.count(), 1));
    }
    partitionCheck.weigh(partition, trajectory, seeds);
    Set<String> known = recall(sink.stored(), maxPeriod);
    long tried = 0;
    for (int length = 1; length <= maxPeriod; length++) {
      boolean last = length == maxPeriod;
      List<Family> families = families(length, last, shard, known);
      for (int from = 0; from < families.size(); from += BATCH) {
        if (sink.late()) {
          return new Searchable.Effort(tried, List.of(), false, true);
        }
        tried += tryAll(families.subList(from, Math.min(families.size(), from + BATCH)), last);
        sink.progress((tried + known.size()) / expected);
      }
    }
    return new Searchable.Effort(tried, List.of(), partitionCheck.conclude());
  }

  /** The stored cycles' words. Their legs lead to rare itineraries that no trajectory shows. */
  private Set<String> recall(List<Cycle> stored, int maxPeriod) {
    stored.forEach(partitionCheck::found);
    stored.parallelStream()
        .filter(cycle -> cycle.symbols() != null && cycle.period() < maxPeriod)
        .map(
            cycle ->
                found(
                    new Shooting(flow.full(), (place, point) -> true).solve(flow.returns(cycle)),
                    String.valueOf(cycle.symbols())))
        .toList()
        .forEach(this::sow);
    return stored.stream()
        .map(cycle -> String.valueOf(cycle.symbols()))
        .collect(Collectors.toSet());
  }

  /**
   * The words still sought among some that are images of each other.
   *
   * @param own whether they are this shard's, and are not solved for their legs alone
   */
  private record Family(List<String> words, boolean own) {}

  private List<Family> families(int length, boolean last, Shard shard, Set<String> known) {
    List<Family> families = new ArrayList<>();
    for (String word :
        grammar.words(length, each -> shard.owns(each.hashCode()) || (!last && leadsOn(each)))) {
      boolean own = shard.owns(word.hashCode());
      List<String> sought =
          family(word).stream()
              .limit(own ? Long.MAX_VALUE : 1)
              .filter(each -> !known.contains(each))
              .toList();
      if (!sought.isEmpty()) {
        families.add(new Family(sought, own));
      }
    }
    return families;
  }

  /** Solves some families on all threads, and returns how many of this shard's words that tried. */
  private int tryAll(List<Family> families, boolean last) {
    List<List<Found>> results =
        families.parallelStream().map(family -> attempt(family.words)).toList();
    int tried = 0;
    for (int i = 0; i < results.size(); i++) {
      if (!last) {
        results.get(i).forEach(this::sow);
      }
      if (families.get(i).own) {
        results.get(i).forEach(this::report);
        tried += results.get(i).size();
      }
    }
    return tried;
  }

  private void report(Found found) {
    found.cycle.ifPresent(cycle -> sink.accept(cycle, List.of()));
    found.cycle.ifPresentOrElse(partitionCheck::found, () -> partitionCheck.failed(found.word));
  }

  /** A word with its images under the symmetry; empty unless it is the first of them. */
  private List<String> family(String word) {
    Set<String> images = new LinkedHashSet<>();
    String image = word;
    while (images.add(image)) {
      image = mirror.word(image);
    }

    images.removeIf(each -> !grammar.admits(each));
    return Collections.min(images).equals(word) ? List.copyOf(images) : List.of();
  }

  /**
   * Whether every shard needs a word's cycle for its seeds: it is short, or it leads to the rare
   * long runs.
   */
  private static boolean leadsOn(String word) {
    int changes = 0;
    for (int i = 1; i < word.length(); i++) {
      changes += word.charAt(i) == word.charAt(i - 1) ? 0 : 1;
    }
    return word.length() <= SHORT || changes < 2;
  }

  /** What came of a word. A cycle that is an image has no legs. */
  private record Found(String word, Optional<Cycle> cycle, List<Leg> legs) {}

  private void sow(Found found) {
    seeds.sow(found.word, found.legs);
  }

  /** A cycle's image is taken from it, unless that is found already. */
  private List<Found> attempt(List<String> family) {
    Map<String, Found> results = new LinkedHashMap<>();
    Predicate<String> sought =
        word ->
            family.contains(word)
                && (!results.containsKey(word) || results.get(word).cycle.isEmpty());
    for (String word : family) {
      if (sought.test(word)) {
        Found found = solve(word);
        results.put(word, found);
        String next = mirror.word(word);
        found
            .cycle
            .filter(cycle -> sought.test(next))
            .flatMap(cycle -> mirror.image(cycle, found.legs))
            .ifPresent(image -> results.put(next, new Found(next, Optional.of(image), List.of())));
      }
    }
    return List.copyOf(results.values());
  }

  private Found solve(String word) {
    return found(
        new Shooting(flow.full(), (place, point) -> partition.symbol(point) == word.charAt(place))
            .join(seeds.guess(word)),
        word);
  }

  private static Found found(Optional<Shooting> solved, String word) {
    Optional<Cycle> cycle =
        solved.flatMap(shooting -> shooting.orbit(Symbols.verbatim(word))).map(Orbit::cycle);
    return new Found(word, cycle, cycle.isPresent() ? solved.orElseThrow().legs() : List.of());
  }
}
