package org.cycledb.harvest;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ToDoubleFunction;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Refined;
import org.cycledb.system.CycleFinder;

/**
 * Refines guesses for a system that solves its cycles by their words: it lists those of the period,
 * and takes the nearest.
 */
final class NearestWord {
  private static final double MOST_CYCLES = 1e5;

  private final CycleFinder finder;
  private final Map<Integer, List<Orbit>> byPeriod = new HashMap<>();

  NearestWord(CycleFinder finder) {
    this.finder = finder;
  }

  List<String> coordinates() {
    return orbits(2).stream().findFirst().map(Orbit::coordinates).orElse(List.of());
  }

  private synchronized List<Orbit> orbits(int period) {
    return byPeriod.computeIfAbsent(
        period,
        unused -> {
          Queue<Orbit> orbits = new ConcurrentLinkedQueue<>();
          finder.find(
              Bounds.ofPeriod(period),
              cycle -> {
                if (period % cycle.period() == 0) {
                  finder
                      .solve(cycle)
                      .ifPresent(
                          orbit ->
                              orbits.add(new Orbit(cycle, orbit.coordinates(), orbit.points())));
                }
              });
          return orbits.stream()
              .filter(orbit -> !orbit.points().isEmpty())
              .sorted(Comparator.comparing(orbit -> orbit.cycle().toString()))
              .toList();
        });
  }

  Refined refine(OrbitGuess guess) {
    if (guess.period() == 0) {
      return Refined.failed("this system needs the period");
    } else if (finder.estimateCycles(Bounds.ofPeriod(guess.period())) > MOST_CYCLES) {
      return Refined.failed(
          "there are too many cycles of that period to choose among. Show it by its word");
    }
    ToDoubleFunction<Orbit> miss =
        orbit ->
            orbit.points().stream()
                .mapToDouble(point -> Vectors.greatest(Vectors.sum(point, -1, guess.point())))
                .min()
                .orElseThrow();
    // The coordinates of these systems are all of about the size 1.
    return orbits(guess.period()).stream()
        .min(Comparator.comparingDouble(miss))
        .filter(orbit -> miss.applyAsDouble(orbit) < Refined.NEAR / 3)
        .map(
            orbit ->
                new Refined(orbit, null, orbit.cycle().duration(), miss.applyAsDouble(orbit), ""))
        .orElseGet(() -> Refined.failed("no unstable cycle of that period passes near it"));
  }
}
