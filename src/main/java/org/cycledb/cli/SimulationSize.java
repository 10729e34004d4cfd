package org.cycledb.cli;

import java.util.List;
import java.util.Objects;
import org.cycledb.cycle.InputException;
import org.cycledb.io.Arguments;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Iterated;
import org.jspecify.annotations.Nullable;

/** The options that size a simulation. */
final class SimulationSize extends OptionGroup {
  private static final long FRACTION_STEPS = 1000;
  static final long MOST = 1_000_000_000_000_000L;

  private final Argument<@Nullable String> trajectories =
      option(
          "--trajectories",
          "M",
          "How many random starts. Default: 10000; 256 for a flow; 20000 for paper.");

  private final Argument<@Nullable String> steps =
      option(
          "--steps",
          "T",
          "How many iterations or collisions of each. Default: 10000; 20000 for paper.");

  private final Argument<@Nullable String> time =
      option(
          "--time",
          "T",
          "For a flow, in place of --steps: how long. Default: about 600 of its turns.");

  private final Argument<Long> seed =
      withDefault("--seed", "S", 1L, "Fixes the random starts. Default: 1.");

  long trajectories(long fallback) {
    return trajectories.get() == null
        ? fallback
        : Sweep.count(trajectories.get(), "--trajectories", MOST);
  }

  /** Whether the time is one number that is not whole. */
  private boolean isFraction() {
    String given = time.get();
    return given != null
        && given.matches("[\\d.]+([eE][-+]?\\d+)?")
        && Arguments.decimal(given, "--time").doubleValue() % 1 > 0;
  }

  List<Long> steps(long fallback) {
    if (isFraction()) {
      return List.of(FRACTION_STEPS);
    }
    return time.get() != null
        ? Sweep.counts(time.get(), "--time", MOST)
        : steps.get() == null ? List.of(fallback) : Sweep.counts(steps.get(), "--steps", MOST);
  }

  /** The length of one trajectory, if any is given. */
  @Nullable Double length() {
    return length(time.get() == null ? steps.get() : time.get());
  }

  static @Nullable Double length(@Nullable String text) {
    return text == null ? null : Arguments.decimal(text, "--time").doubleValue();
  }

  long seed() {
    return seed.get();
  }

  static boolean continuous(DynamicalSystem system) {
    return system.as(Iterated.class).filter(Iterated::continuous).isPresent();
  }

  /** The default length for a system, once the option that it has no use for is refused. */
  long usualSteps(DynamicalSystem system) {
    boolean flow = continuous(system);
    if ((flow ? steps.get() : time.get()) != null) {
      throw new InputException(
          system.datasetName()
              + (flow
                  ? " is a flow, so it takes --time in place of --steps."
                  : " is no flow, so it takes --steps in place of --time."));
    }
    return flow ? 500 : 10_000;
  }

  SimulateOptions options(DynamicalSystem system) {
    long count = trajectories(continuous(system) ? 256 : 10_000);
    long usual = usualSteps(system);
    SimulateOptions options = SimulateOptions.defaults().trajectories(count).seed(seed());
    if (isFraction()) {
      return options
          .steps(steps(usual))
          .unit(
              Arguments.decimal(Objects.requireNonNull(time.get()), "--time").doubleValue()
                  / FRACTION_STEPS);
    }
    return continuous(system) && time.get() == null
        ? options.usualTime()
        : options.steps(steps(usual));
  }
}
