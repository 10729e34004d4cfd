package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.cycledb.support.Numbers;

/** What a search has met, and what that shows of the cycles that it has not. */
public final class Tally {
  /**
   * A search has levelled off when its last round, or its second half, adds less than this share.
   */
  private static final double LEVEL = 0.005;

  /**
   * A round's sample speaks for the cycles only if it has met this share of those that are known.
   */
  private static final double SUPPORT = 0.5;

  /** One that has met less than this share shows that trajectories are a poor guide to them. */
  private static final double BLIND = 0.1;

  /** Where a round's sample says too little, so many rounds in a row must add nothing. */
  private static final int QUIET_ROUNDS = 3;

  /** The step at which each cycle was first met. */
  private final List<Long> firstMet = new ArrayList<>();

  private final List<Double> logs = new ArrayList<>();

  /** The cycles that this round's trajectories shadowed, and how many of those were new. */
  private final Set<Object> met = Collections.newSetFromMap(new IdentityHashMap<>());

  private int newlyMet;
  private int before;
  private int quiet;

  /** Counts a cycle within the bounds, with its ln|Λ|. */
  public void add(long step, double log) {
    firstMet.add(step);
    logs.add(log);
  }

  /**
   * The stability up to which so many steps are enough, and their second half has added no cycle.
   */
  public double settled(long steps) {
    double least = Math.log((double) steps / Goal.STEPS_PER_STABILITY);
    for (int i = known() - 1; i >= 0 && firstMet.get(i) > steps / 2; i--) {
      least = Math.min(least, logs.get(i) - 0.01);
    }
    return Math.exp(least);
  }

  public List<Long> firstMet() {
    return firstMet;
  }

  int known() {
    return firstMet.size();
  }

  void beginRound() {
    met.clear();
    newlyMet = 0;
    before = known();
  }

  /** Hears that a trajectory has shadowed a cycle. */
  void shadowed(Object cycle, boolean isNew) {
    newlyMet += met.add(cycle) && isNew ? 1 : 0;
  }

  /** Whether the search has levelled off with this round. */
  boolean endRound(boolean beyondTrajectories) {
    quiet = known() - before <= LEVEL * known() ? quiet + 1 : 0;
    return quiet >= (isSupported() && !beyondTrajectories ? 1 : QUIET_ROUNDS);
  }

  boolean isSupported() {
    return !met.isEmpty() && met.size() >= SUPPORT * known();
  }

  /** Whether cycles may well be missing, by the last round. */
  boolean isDoubtful(boolean beyondTrajectories) {
    return beyondTrajectories ? quiet == 0 : met.size() < BLIND * known();
  }

  /** What the last round shows. */
  String ofRound(String name, boolean level, boolean beyondTrajectories) {
    String seen =
        String.format(
            "the last trajectories of %s shadowed %s of its %s cycles", name, met.size(), known());
    // A sample of n that shows no new cycle still allows about one in n.
    double share = 100 - 100.0 * Math.max(newlyMet, 0.7) / Math.max(1, met.size());
    return (beyondTrajectories
            ? seen + ", which says nothing of those that trajectories seldom visit."
            : isSupported() && met.size() >= 20
                ? String.format(
                    "%s, and %s of those were new, so the search is about %s%% complete.",
                    seen,
                    newlyMet,
                    Numbers.format(share > 99 ? Math.floor(10 * share) / 10 : Math.floor(share)))
                : seen + ", too few to tell how complete the search is.")
        + (level ? " It has levelled off." : " It was still rising: another `seed` may add more.");
  }

  /** Whether the second half of so many steps has added hardly a cycle. */
  public boolean hasLevelled(long steps) {
    return firstMet.isEmpty() || firstMet.get((int) (known() * (1 - LEVEL))) <= steps / 2;
  }

  /** How the count grew in so many steps. */
  public String ofSteps(String name, long steps) {
    return LongStream.of(1000, 100, 10, 2, 1)
            .map(divisor -> steps / divisor)
            .mapToObj(
                end ->
                    firstMet.stream().filter(step -> step <= end).count()
                        + " by "
                        + Numbers.brief((double) end))
            .collect(
                Collectors.joining(", ", "cycles of " + name + " met, by step: ", ". The count "))
        + (hasLevelled(steps)
            ? "has levelled off."
            : "is still rising: search again with more `steps`.");
  }
}
