package org.cycledb.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.cycledb.CycleDatabase;
import org.cycledb.ExpandOptions;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Systems;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What iteration says of repellers, against closed forms, the transfer operator and cycles. */
class IterationCheckTest {
  @TempDir Path folder;

  private Iterated system(String text) {
    Path file = new Cli(folder).write("m.toml", "name = 'm'\n" + text.replace(';', '\n'));
    return (Iterated) Systems.of(file.toString(), Map.of());
  }

  private static Map<Quantity, Uncertain> measure(Iterated system, boolean sinks) {
    return new IterationCheck(system, List.of(), 2, note -> {}).ofRepeller(sinks, 1);
  }

  private static void assertHolds(
      Map<Quantity, Uncertain> values, Quantity column, double truth, double widest) {
    Uncertain value = values.get(column);
    assertThat(value.value()).as(column.name()).isCloseTo(truth, within(value.error()));
    assertThat(value.error()).as("the half-width of " + column).isLessThan(widest);
  }

  @Test
  void aLeakyBakersMapHasItsClosedForms() {
    // A quarter stays and a half moves on, so a survivor's steps are independent.
    Iterated baker =
        system(
            "variables = ['x', 'y']; box = [[0, 1], [0, 0.95]]; map = ['mod((1 - floor(2*x))*4*x"
                + " + floor(2*x)*2*x, 1)', 'y/5 + floor(2*x)/2 + 5*floor(4*x)*(1 - floor(2*x))']");
    Map<Quantity, Uncertain> values = measure(baker, false);
    assertHolds(values, Quantity.ESCAPE_RATE, -Math.log(0.75), 0.03);
    assertHolds(values, Quantity.LYAPUNOV, 4 * Math.log(2) / 3, 0.05);
    assertHolds(values, Quantity.DRIFT, 2.0 / 3, 0.06);
    assertHolds(values, Quantity.DIFFUSION, 1.0 / 9, 0.06);
    assertHolds(values, Quantity.DIMENSION, Math.log((1 + Math.sqrt(5)) / 2) / Math.log(2), 0.04);
    assertHolds(values, Quantity.DIMENSION_STABLE, Math.log(2) / Math.log(5), 0.03);
  }

  @Test
  void theTransientBeforeASinkIsChecked() {
    // The middle branch draws in all that reaches it, which leaves a repeller with two slopes.
    Cli cli = new Cli(folder);
    Iterated map =
        system(
            "domain = [0, 1]; branch = [{symbol = 'a', formula = '2*x', to = 0.5}, {symbol = 'b',"
                + " formula = '0.3 + x/2', from = 0.5, to = 0.75}, {symbol = 'c', formula = '4*x -"
                + " 3', from = 0.75}]");
    assertHolds(measure(map, true), Quantity.ESCAPE_RATE, -Math.log(0.75), 0.08);
    Cli.Row row =
        cli.csv(
                "estimate --harvest --max-period 8 --no-conserved --system",
                folder.resolve("m.toml"))
            .row();
    assertThat(row.text("caveat") + " " + row.text("checked")).isEqualTo("stable-cycle iteration");
  }

  @Test
  @Tag("long")
  void aTransientIsFoundThoughTheStartSettlesOnASink() {
    Cli cli = new Cli(folder);
    cli.csv("search --system lorenz --max-period 6").rows();
    cli.csv("search --system lorenz --param r=21 --max-period 6 --from lorenz").rows();
    Iterated lorenz = (Iterated) Systems.of("lorenz", Map.of("r", 21.0));
    List<Cycle> cycles = new ArrayList<>();
    CycleDatabase.at(cli.database()).forEachCycle(lorenz, Bounds.ofPeriod(6), cycles::add);
    // The true rate is 0.047 ± 0.002, from the times at which 20,000 starts came to rest by the
    // Runge–Kutta method.
    Uncertain escape = measure(lorenz.around(cycles), true).get(Quantity.ESCAPE_RATE);
    assertThat(escape.value()).isCloseTo(0.047, within(0.004 + escape.error()));
    assertThat(escape.error()).isLessThan(0.03);
  }

  @Test
  @Tag("long")
  void falseAlarmsAreRare() {
    SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
    List<String> alarms = new ArrayList<>();
    int systems = 120;
    for (int i = 0; i < systems; i++) {
      Iterated system =
          i % 3 == 0 ? leakyLift(random) : i % 3 == 1 ? logistic(random) : disks(random);
      boolean sinks = system.closed();
      Map<Quantity, Uncertain> values = measure(system, sinks);
      Map<Quantity, Double> truths = truths(system, sinks);
      assertThat(values.keySet())
          .as(system.identity().toString())
          .contains(Quantity.LYAPUNOV, Quantity.DIMENSION);
      truths.entrySet().stream()
          .filter(truth -> values.containsKey(truth.getKey()))
          .filter(
              truth ->
                  !(Math.abs(values.get(truth.getKey()).value() - truth.getValue())
                      <= values.get(truth.getKey()).error()))
          .findFirst()
          .ifPresent(truth -> alarms.add(system.identity() + " " + truth + " " + values));
    }
    System.out.println(alarms.size() + " false alarms on " + systems + " repellers " + alarms);
    assertThat(alarms.size()).isLessThanOrEqualTo(systems / 100);
  }

  private Iterated leakyLift(SplittableRandom random) {
    double from = random.nextDouble(0.05, 0.2);
    return system(
        String.format(
            Locale.ROOT,
            "domain = [0, 1]; branch = [{symbol = 'a', formula = '3*x', to = %s, jump = -1},"
                + " {symbol = 'b', formula = '3*x', from = %s, to = '1/3'}, {symbol = 'c', formula"
                + " = '(3*x - 1)/2 + %s*(3*x - 1)*(1 - x)', from = '1/3', jump = 1}]",
            from,
            from + Math.pow(10, random.nextDouble(-4, -1)),
            random.nextDouble(-0.15, 0.15)));
  }

  /** A repeller, or the transient in the window of period 3. */
  private static Iterated logistic(SplittableRandom random) {
    double a = random.nextBoolean() ? random.nextDouble(3.832, 3.841) : random.nextDouble(4.1, 9);
    return (Iterated) Systems.of("logistic", Map.of("a", a));
  }

  private static Iterated disks(SplittableRandom random) {
    return (Iterated) Systems.of("three-disk", Map.of("separation", random.nextDouble(2.4, 8)));
  }

  private Map<Quantity, Double> truths(Iterated system, boolean sinks) {
    Map<Quantity, Double> truths = new HashMap<>();
    if (system instanceof Estimable map && !sinks) {
      map.byOperator(Observables.of(Map.of(), map), true)
          .forEach((column, value) -> truths.put(column, value.value()));
    }
    if (truths.isEmpty()) {
      ExpandOptions options =
          ExpandOptions.defaults()
              .function(CycleFunction.DETERMINANT)
              .harvest(true)
              .dimension(true);
      truths.putAll(
          CycleDatabase.at(folder.resolve("db" + system.identity().hashCode()))
              .expand(system, List.of(Bounds.ofPeriod(sinks ? 18 : 10)), options)
              .get(0)
              .averages());
    }
    return truths;
  }
}
