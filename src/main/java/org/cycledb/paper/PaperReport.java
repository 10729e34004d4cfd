package org.cycledb.paper;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Reporter;
import org.cycledb.expansion.Expansion;
import org.cycledb.io.OutputFile;
import org.cycledb.output.Quantity;
import org.cycledb.output.Rows;
import org.cycledb.output.Uncertain;
import org.cycledb.plot.AverageFigures;
import org.cycledb.plot.CycleFigures;
import org.cycledb.plot.ErrorFigure;
import org.cycledb.plot.Figure;
import org.cycledb.plot.Plotted;
import org.cycledb.plot.Series;
import org.cycledb.simulation.SimulateOptions;
import org.cycledb.simulation.Simulation;
import org.cycledb.simulation.Simulator;
import org.cycledb.support.Numbers;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Drawable;
import org.cycledb.system.Systems;

/**
 * The whole study of Dettmann and Cvitanović: its figures, their data, and a page that judges the
 * paper's claims.
 */
public final class PaperReport {
  private final CycleDatabase database;
  private final Simulator simulator;
  private final Reporter reporter;

  public PaperReport(CycleDatabase database, int threads, Reporter reporter) {
    // The report itself says what the expansions' notes would.
    this.database = database.withReporter(Reporter.SILENT);
    this.simulator = new Simulator(threads, Reporter.SILENT);
    this.reporter = reporter;
  }

  /**
   * Runs the study for α from −0.5 to 2, writes it to a folder, and returns the claims with their
   * verdicts.
   */
  public Rows write(Path folder, long trajectories, long steps, long seed) {
    double[] alphas = IntStream.rangeClosed(-5, 20).mapToDouble(tenths -> tenths / 10.0).toArray();
    return write(folder, alphas, trajectories, steps, seed);
  }

  Rows write(Path folder, double[] alphas, long trajectories, long steps, long seed) {
    OutputFile.check(folder.resolve("index.html"));
    Figure.checkTarget(folder.resolve("diffusion.png"));
    Simulator.checkSize(trajectories, List.of(steps));
    SimulateOptions size =
        SimulateOptions.defaults().trajectories(trajectories).steps(List.of(steps));
    List<Study> studies = new ArrayList<>();
    for (double alpha : alphas) {
      reporter.progress(
          "studying alpha = " + Numbers.format(alpha), (double) studies.size() / alphas.length);
      CycleFinder map = Systems.intermittent(alpha);
      Simulation direct =
          simulator.measure(map, size.seed(seed + studies.size())).get(0).simulation();
      studies.add(Study.run(database, alpha, direct));
    }
    reporter.progress("studying", 1);
    List<Claims.Claim> claims = Claims.judge(database, studies);
    ReportPage page = new ReportPage();
    page.claims(claims);
    CycleFinder one = Systems.intermittent(1);
    page.publish(
        folder,
        "figure1-map",
        CycleFigures.map(
            one, one.as(Drawable.class).orElseThrow().draw(database.show(one, "0^6+"))),
        "The map at α = 1 in its cell, with the cycle 0⁶+, which enters the next cell at every"
            + " seventh step.");
    page.publish(
        folder,
        "figure2-stability",
        CycleFigures.stability(database, List.of(one), List.of(Study.LENGTH, Study.STABILITY)),
        "The cycles at α = 1 under each cutoff. The two sets are about equally large, but length 10"
            + " misses the long cycles that are least unstable. Points that would overlap are"
            + " drawn, and listed, once.");
    page.publish(
        folder,
        "figure3-conservation",
        conservation(studies),
        "How far each truncation is from 1/ζ(1) = 0. At α = 0 the sum vanishes to rounding and is"
            + " not drawn.");
    page.publish(
        folder,
        "figure4-diffusion",
        diffusion(studies),
        String.format(
            "D by every method. The simulation has %s trajectories of %s steps, with standard"
                + " errors. Aitken's curve uses the cutoffs 1e3, 1e4 and 1e5, and is missing where"
                + " they do not converge smoothly. The estimate uses Λ ≤ 1e6, and its error bars"
                + " are smaller than its marks; for α ≥ 1 it is 0 by theory.",
            trajectories, steps));
    page.publish(
        folder,
        "figure5-error",
        ErrorFigure.of(
            database, Systems.intermittent(0.5), Study.ESTIMATE, Plotted.DIFFUSION, true),
        "What each method makes of the same cycles at α = 0.5. Length, stability and Aitken are the"
            + " paper's. The tail fit and the resummation of the laminar families are not in it."
            + " Errors are distances from the estimate at Λ ≤ 1e6.");
    page.publish(
        folder,
        "figure6-amplitude",
        amplitude(studies),
        "The amplitude A of the mean square displacement. Theory gives its law, and the stored"
            + " cycles give A. The simulation's is its mean square displacement over that law,"
            + " which it approaches slowly near α = 1.");
    page.numbers(studies);
    OutputFile.write(folder.resolve("index.html"), out -> out.write(page.html().getBytes(UTF_8)));
    Rows rows = new Rows();
    claims.forEach(
        claim ->
            rows.next()
                .set("verdict", claim.verdict())
                .set("claim", claim.claim())
                .set("measured", claim.measured()));
    return rows;
  }

  private static Figure sweep(Plotted quantity, List<Study> studies) {
    List<Map<String, Double>> parameters =
        studies.stream().map(study -> Map.of("alpha", study.alpha())).toList();
    Function<Study, List<Expansion>> sums =
        study -> Stream.concat(study.byStability().stream(), Stream.of(study.byLength())).toList();
    return AverageFigures.sweep(quantity, parameters, studies.stream().map(sums).toList());
  }

  private static Figure conservation(List<Study> studies) {
    Figure figure = sweep(Plotted.ZETA, studies);
    Series law = new Series("1.5·Λ^(−1/(α+1))", Series.Style.LINE, Series.GREY);
    for (Bounds cutoff : Study.CUTOFFS) {
      for (int step = 10; step <= 40; step++) {
        law.add(step / 20.0, Study.conservationLaw(step / 20.0, cutoff.maxStability()));
      }
      law.gap();
    }
    figure.underlay(law);
    return figure;
  }

  private static Figure diffusion(List<Study> studies) {
    Figure figure = sweep(Plotted.DIFFUSION, studies);
    Series aitken = figure.series("Aitken", Series.Style.DASHED, 5);
    Series simulation = figure.series("simulation", Series.Style.MARKS, Series.GREY);
    Series estimate = figure.series("estimate", Series.Style.MARKS, Series.BLACK);
    for (Study study : studies) {
      aitken.add(study.alpha(), study.best().diffusionAitken());
      simulation.add(
          study.alpha(), study.simulation().diffusion(), study.simulation().diffusionError());
      estimate.add(
          study.alpha(),
          study.estimate().get(Quantity.DIFFUSION).value(),
          study.estimate().get(Quantity.DIFFUSION).error());
    }
    return figure;
  }

  private static Figure amplitude(List<Study> studies) {
    Figure figure =
        new Figure("Amplitude of A·t/ln t at α = 1, and of A·t^(1/α) above", "α", "amplitude A");
    Series estimate = figure.series("estimate", Series.Style.MARKS, Series.BLACK);
    Series simulation = figure.series("simulation", Series.Style.MARKS, Series.GREY);
    for (Study study : studies) {
      if (study.alpha() >= 1) {
        Uncertain amplitude = study.estimate().get(Quantity.MSD_AMPLITUDE);
        double time = (double) study.simulation().steps();
        double law = study.alpha() == 1 ? time / Math.log(time) : Math.pow(time, 1 / study.alpha());
        estimate.add(study.alpha(), amplitude.value(), amplitude.error());
        simulation.add(
            study.alpha(), study.simulation().msd() / law, study.simulation().msdError() / law);
      }
    }
    return figure;
  }
}
