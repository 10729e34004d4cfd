package org.cycledb.cycle;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.cycle.Metadata.Share;
import org.cycledb.support.Numbers;

/**
 * What a dataset's {@link Metadata} say of a job that was cut into shards. A share with the index 0
 * is the job's goal. Each other says how far one shard has come. They are dropped once the job is
 * whole.
 */
public record Shards(Metadata metadata) {
  /**
   * The metadata of one shard that aims at some bounds, and has reached these. None for a job that
   * is not cut.
   */
  public static Metadata of(Shard shard, Bounds goal, Coverage reached) {
    List<Share> shares = new ArrayList<>(List.of(new Share(new Shard(0, shard.count()), goal)));
    reached.bounds().forEach(bounds -> shares.add(new Share(shard, bounds)));
    return shard.equals(Shard.WHOLE) ? Metadata.NONE : new Metadata(List.of(), List.of(), shares);
  }

  /** The number of shards and the bounds of each job that it has a part of. */
  public List<Share> goals() {
    return metadata.shares().stream().filter(share -> share.shard().index() == 0).toList();
  }

  /** The bounds within which it has all of a shard's cycles. */
  public Coverage reached(Shard shard) {
    return new Coverage(
        metadata.shares().stream()
            .filter(share -> share.shard().equals(shard))
            .map(Share::bounds)
            .toList());
  }

  /** The shards that are absent or unfinished. */
  public List<Integer> missing() {
    return goals().stream().flatMapToInt(this::missing).distinct().sorted().boxed().toList();
  }

  private IntStream missing(Share goal) {
    int count = goal.shard().count();
    Set<Integer> whole =
        metadata.shares().stream()
            .filter(
                share -> share.shard().count() == count && share.bounds().contains(goal.bounds()))
            .map(share -> share.shard().index())
            .collect(Collectors.toSet());
    return IntStream.rangeClosed(1, reached(Shard.WHOLE).covers(goal.bounds()) ? 0 : count)
        .filter(index -> !whole.contains(index));
  }

  /** As in "shards 2, 5–7 of 8". */
  public String describeMissing() {
    List<Integer> missing = missing();
    StringJoiner text =
        new StringJoiner(
            ", ",
            missing.size() == 1 ? "shard " : "shards ",
            " of " + goals().get(0).shard().count());
    for (int first = 0, last = 0; first < missing.size(); first = ++last) {
      while (last + 1 < missing.size() && missing.get(last + 1) == missing.get(last) + 1) {
        last++;
      }
      text.add(
          missing.get(first)
              + (last == first ? "" : (last == first + 1 ? ", " : "–") + missing.get(last)));
    }
    return text.toString();
  }

  /** The coverage that the whole jobs prove. A search proves none. */
  public Coverage earned() {
    return new Coverage(
        goals().stream()
            .filter(goal -> metadata.searches().isEmpty() && missing(goal).findAny().isEmpty())
            .map(Share::bounds)
            .toList());
  }

  /** The metadata, without its shares if each job is whole or lies within this coverage. */
  public Metadata settled(Coverage coverage) {
    boolean done =
        goals().stream()
            .allMatch(goal -> coverage.covers(goal.bounds()) || missing(goal).findAny().isEmpty());
    return done && !goals().isEmpty() ? metadata.withoutShares() : metadata;
  }

  /**
   * Another dataset's metadata, without its shares if those belong to a search that is whole here
   * already.
   */
  public Metadata newsIn(Metadata other) {
    boolean whole = goals().isEmpty() && !other.searches().isEmpty();
    for (Metadata.Searched search : other.searches()) {
      whole &= metadata.searches().stream().anyMatch(own -> own.reaches(search));
    }
    return whole ? other.withoutShares() : other;
  }

  /** Refuses to put a shard beside those of a job that was cut another way. */
  public void requireSameCount(Shard shard, DatasetRef dataset) {
    for (Share goal : goals()) {
      if (!shard.equals(Shard.WHOLE) && goal.shard().count() != shard.count()) {
        throw InputException.of(
            "the database holds part of %s in %s shards, so it cannot take one of %s. Keep to %s,"
                + " or name another with `path`.",
            dataset.datasetName(), goal.shard().count(), shard.count(), goal.shard().count());
      }
    }
  }

  /** What a search adds: its reach and its shard, which it may yet have to finish. */
  public Metadata afterSearch(Metadata.Searched search, Shard shard, boolean finished) {
    Bounds bounds = new Bounds(search.maxStability(), search.maxPeriod());
    boolean supersedes =
        shard.equals(Shard.WHOLE)
            && !goals().isEmpty()
            && metadata.searches().stream()
                .allMatch(other -> other.maxDuration() <= search.maxDuration());
    Metadata reach =
        new Metadata(
            List.of(), List.of(search), supersedes ? List.of(new Share(shard, bounds)) : List.of());
    return !finished && shard.equals(Shard.WHOLE)
        ? new Metadata(List.of(), List.of(Metadata.Searched.BEGUN), List.of())
        : reach.union(of(shard, bounds, finished ? Coverage.of(bounds) : Coverage.NONE));
  }

  /** The job that it holds shards of, in words; empty if it is none. */
  public String describeJob() {
    double duration =
        metadata.searches().stream()
            .mapToDouble(Metadata.Searched::maxDuration)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    StringJoiner jobs = new StringJoiner(" and ");
    for (Share goal : goals()) {
      String bounds =
          goal.bounds().equals(Bounds.NONE)
              ? "the duration " + Numbers.format(duration)
              : goal.bounds().describe();
      jobs.add(goal.shard().count() + " shards to " + bounds);
    }
    return jobs.toString();
  }
}
