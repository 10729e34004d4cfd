package org.cycledb.paper;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.cycledb.io.OutputFile;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.plot.Figure;
import org.cycledb.support.Numbers;

/** The report as one HTML page, with its figures inside it. */
final class ReportPage {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Cycle expansions for intermittent diffusion, recomputed</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
      table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
      th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid #ddd; }
      tr.fails { background: #fdeee2; }
      tr.fails td:last-child { font-weight: bold; }
      figure { margin: 2rem 0; }
      img { width: 100%; }
      </style>
      </head>
      <body>
      <h1>Cycle expansions for intermittent diffusion, recomputed</h1>
      <p>C. P. Dettmann and P. Cvitanović studied diffusion in the map f(x) = x(1 + 2|2x|<sup>α</sup>),
      and found that cycle expansions converge better when cut off by stability than by length.</p>
      <p>Counts, stabilities, expansions, estimates and amplitudes below are measured from stored cycles,
      and simulations by direct iteration. Theory gives the laws of growth, and with them D = 0 for α ≥ 1.
      Where a claim speaks of the true D, it is judged against the estimate at Λ ≤ 1e6.</p>
      """;

  private final StringBuilder body = new StringBuilder();
  private int figures;

  void claims(List<Claims.Claim> claims) {
    Map<String, Long> counts =
        claims.stream()
            .collect(Collectors.groupingBy(Claims.Claim::verdict, Collectors.counting()));
    body.append(
        String.format(
            Locale.ROOT,
            "<h2>The paper's claims</h2>\n"
                + "<p>Claims that hold: %d. Misprints, which hold as meant: %d. Claims that fail:"
                + " %d.</p>\n"
                + "<table>\n",
            counts.getOrDefault(Claims.HOLDS, 0L),
            counts.getOrDefault(Claims.MISPRINT, 0L),
            counts.getOrDefault(Claims.FAILS, 0L)));

    row("<tr>", "th", "The paper says", "Measured", "Verdict");
    for (Claims.Claim claim : claims) {
      row(
          claim.verdict().equals(Claims.FAILS) ? "<tr class=\"fails\">" : "<tr>",
          "td",
          claim.claim(),
          claim.measured(),
          claim.verdict());
    }
    body.append("</table>\n<h2>The figures</h2>\n");
  }

  void figure(String title, byte[] png, String caption) {
    figures++;
    body.append("<figure><img alt=\"")
        .append(escape(title))
        .append("\" src=\"data:image/png;base64,")
        .append(Base64.getEncoder().encodeToString(png))
        .append("\">\n<figcaption><b>Figure ")
        .append(figures)
        .append(".</b> ")
        .append(escape(caption))
        .append("</figcaption></figure>\n");
  }

  void numbers(List<Study> studies) {
    body.append("<h2>The diffusion constant</h2>\n<table>\n");
    row(
        "<tr>",
        "th",
        "α",
        "Length 10",
        "Λ ≤ 1e5",
        "Aitken",
        "Simulation",
        "Estimate",
        "Growth, by theory",
        "Amplitude");
    for (Study study : studies) {
      row(
          "<tr>",
          "td",
          Numbers.format(study.alpha()),
          number(study.byLength().diffusion()),
          number(study.best().diffusion()),
          number(study.best().diffusionAitken()),
          withError(
              Uncertain.of(study.simulation().diffusion(), study.simulation().diffusionError())),
          study.alpha() < 1 ? withError(study.estimate().get(Quantity.DIFFUSION)) : "0, by theory",
          study.estimate().toEstimate().msdGrowth(),
          withError(study.estimate().get(Quantity.MSD_AMPLITUDE)));
    }
    body.append("</table>\n");
  }

  String html() {
    return HEAD + body + "</body>\n</html>\n";
  }

  private void row(String start, String tag, String... cells) {
    body.append(start);
    for (String cell : cells) {
      body.append("<" + tag + ">").append(escape(cell)).append("</" + tag + ">");
    }
    body.append("</tr>\n");
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.5f", value);
  }

  /** To the second digit of the error, which is rounded up. */
  private static String withError(Uncertain value) {
    if (!(value.error() > 0)) {
      return number(value.value());
    }
    BigDecimal error = BigDecimal.valueOf(value.error()).round(new MathContext(2, RoundingMode.UP));
    return BigDecimal.valueOf(value.value())
            .setScale(error.scale(), RoundingMode.HALF_EVEN)
            .toPlainString()
        + " ± "
        + error.toPlainString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Saves a figure and its data in a folder, and shows it with this caption. */
  void publish(Path folder, String name, Figure figure, String caption) {
    byte[] png = figure.png();
    OutputFile.write(folder.resolve(name + ".png"), out -> out.write(png));
    figure.save(folder.resolve(name + ".svg"));
    figure.saveData(folder.resolve(name + ".csv"));
    figure(figure.title(), png, caption + " Data: " + name + ".csv.");
  }
}
