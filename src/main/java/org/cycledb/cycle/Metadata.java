package org.cycledb.cycle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What later commands must know of a dataset, besides its cycles and its coverage.
 *
 * @param excluded the stable and marginal cycles that were met, shortest first
 * @param searches how far it has been searched; none reaches as far as another in every way
 * @param shares how far it holds each shard of a job that is not whole yet; see {@link Shards}
 * @param shortName its name without the parameters that had their defaults; empty if unknown
 */
public record Metadata(
    List<Excluded> excluded, List<Searched> searches, List<Share> shares, String shortName) {
  public static final Metadata NONE = new Metadata(List.of(), List.of(), List.of());

  /** A map with islands has stable cycles without end. The shortest tell as much as all would. */
  private static final int MOST_EXCLUDED = 1000;

  /**
   * The reach of one search.
   *
   * @param maxPeriod the most symbols, or {@link Bounds#ANY_PERIOD}
   * @param maxDuration the longest flow time, or positive infinity
   * @param steps the length of its trajectory; 0 if unknown
   * @param rising whether it was still meeting new cycles in its second half or, for a flow, saw
   *     signs that it missed some
   */
  public record Searched(
      int maxPeriod, double maxDuration, double maxStability, long steps, boolean rising) {
    /** The mark of a search that has saved cycles but not ended. Any that ends replaces it. */
    public static final Searched BEGUN = new Searched(0, 0, 0, false);

    /** One with no bound on the stability. */
    public Searched(int maxPeriod, double maxDuration, long steps, boolean rising) {
      this(maxPeriod, maxDuration, Double.POSITIVE_INFINITY, steps, rising);
    }

    private Searched upTo(int period) {
      return new Searched(Math.min(maxPeriod, period), maxDuration, maxStability, steps, rising);
    }

    public boolean reaches(Searched other) {
      return other.equals(BEGUN)
          || (maxPeriod >= other.maxPeriod
              && maxDuration >= other.maxDuration
              && maxStability >= other.maxStability);
    }

    private boolean contains(Searched other) {
      boolean further = !other.reaches(this) || steps > other.steps;
      return reaches(other) && steps >= other.steps && (rising || !other.rising || further);
    }
  }

  /** A shard whose every cycle within these bounds is stored. */
  public record Share(Shard shard, Bounds bounds) {
    private boolean contains(Share other) {
      return shard.equals(other.shard) && bounds.contains(other.bounds);
    }
  }

  /** Drops what other entries already say, and puts the rest in order. */
  public Metadata {
    excluded =
        essential(
            excluded,
            Excluded::sameCycle,
            () ->
                Comparator.comparingInt(Excluded::period)
                    .thenComparing(Excluded::symbols)
                    .thenComparing(cycle -> cycle.point().toString()));
    excluded = excluded.subList(0, Math.min(excluded.size(), MOST_EXCLUDED));
    searches =
        essential(
            searches,
            Searched::contains,
            () ->
                Comparator.comparingInt(Searched::maxPeriod)
                    .thenComparingDouble(Searched::maxDuration));
    shares =
        essential(
            shares,
            Share::contains,
            () ->
                Comparator.<Share>comparingInt(share -> share.shard.count())
                    .thenComparingInt(share -> share.shard.index())
                    .thenComparingInt(share -> share.bounds.maxPeriod()));
  }

  /** The order is made only if it is needed, since each comparator adds to the start-up. */
  private static <T> List<T> essential(
      List<T> entries, BiPredicate<T, T> contains, Supplier<Comparator<T>> order) {
    List<T> kept = new ArrayList<>();
    for (T next : entries) {
      if (kept.stream().noneMatch(other -> contains.test(other, next))) {
        kept.removeIf(other -> contains.test(next, other));
        kept.add(next);
      }
    }
    return kept.size() < 2 ? List.copyOf(kept) : kept.stream().sorted(order.get()).toList();
  }

  /** With no short name. */
  public Metadata(List<Excluded> excluded, List<Searched> searches, List<Share> shares) {
    this(excluded, searches, shares, "");
  }

  /** The same with this short name, unless it has one. */
  public Metadata named(String name) {
    return shortName.isEmpty() && !name.isEmpty()
        ? new Metadata(excluded, searches, shares, name)
        : this;
  }

  Metadata withoutShares() {
    return new Metadata(excluded, searches, List.of(), shortName);
  }

  public static Metadata of(Collection<Excluded> excluded) {
    return new Metadata(List.copyOf(excluded), List.of(), List.of());
  }

  /** All that either says. */
  public Metadata union(Metadata other) {
    List<Excluded> cycles = join(excluded, other.excluded);
    String name = shortName.isEmpty() ? other.shortName : shortName;
    return other.equals(NONE)
        ? this
        : new Metadata(cycles, join(searches, other.searches), join(shares, other.shares), name);
  }

  /** What still holds when only the cycles within the selection are kept. */
  public Metadata within(Bounds selection) {
    if (selection.limitsStability() && !searches.isEmpty()) {
      return of(excluded).named(shortName);
    }
    return new Metadata(
        excluded,
        searches.stream().map(each -> each.upTo(selection.maxPeriod())).toList(),
        shares.stream()
            .map(each -> new Share(each.shard, each.bounds.intersect(selection)))
            .toList(),
        shortName);
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
