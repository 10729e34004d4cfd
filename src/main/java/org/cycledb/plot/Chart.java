package org.cycledb.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYBoxAnnotation;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Draws a {@link Figure} with JFreeChart. */
final class Chart {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 620;
  private static final double PNG_SCALE = 1.6;
  private static final int LONGEST_LABEL = 90;
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart, then black and grey. */
  private static final int[] PALETTE = {
    0x56B4E9, 0xE69F00, 0x009E73, 0x0072B2, 0xD55E00, 0xCC79A7, 0x000000, 0x8C8C8C
  };

  private static final Shape[] MARKS = {
    ShapeUtils.createRegularCross(3.5f, 0.7f),
    ShapeUtils.createUpTriangle(4),
    new Rectangle2D.Double(-3, -3, 6, 6),
    new Ellipse2D.Double(-3.5, -3.5, 7, 7),
    ShapeUtils.createDiamond(4.5f),
    ShapeUtils.createDownTriangle(4),
    new Ellipse2D.Double(-3, -3, 6, 6),
    ShapeUtils.createDiagonalCross(3, 0.6f)
  };

  static {
    // Otherwise the label of the y axis reaches an SVG as outlines.
    TextUtils.setUseDrawRotatedStringWorkaround(false);
    TextUtils.setDrawStringsWithFontAttributes(false);
  }

  private Chart() {}

  static byte[] png(Figure figure) {
    try {
      return ChartUtils.encodeAsPNG(
          chart(figure)
              .createBufferedImage(
                  (int) (PNG_SCALE * WIDTH), (int) (PNG_SCALE * HEIGHT), WIDTH, HEIGHT, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] svg(Figure figure) {
    try {
      Document document =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .getDOMImplementation()
              .createDocument("http://www.w3.org/2000/svg", "svg", null);
      SVGGraphics2D canvas = new SVGGraphics2D(document);
      canvas.setSVGCanvasSize(new Dimension(WIDTH, HEIGHT));
      chart(figure).draw(canvas, new Rectangle2D.Double(0, 0, WIDTH, HEIGHT));
      Element root = canvas.getRoot();
      root.setAttribute("viewBox", "0 0 " + WIDTH + " " + HEIGHT);
      StringWriter text = new StringWriter();
      canvas.stream(root, text, false, false);
      // Some viewers would fetch the document type's address.
      return text.toString().replaceFirst("<!DOCTYPE[^>]*>", "").getBytes(UTF_8);
    } catch (IOException | ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static JFreeChart chart(Figure figure) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setCapLength(5);
    renderer.setErrorStroke(new BasicStroke(1));
    renderer.setLegendLine(new Line2D.Double(-13, 0, 13, 0));
    DoubleSummaryStatistics across = new DoubleSummaryStatistics();
    DoubleSummaryStatistics up = new DoubleSummaryStatistics();
    for (Series series : figure.series) {
      YIntervalSeries values = new YIntervalSeries(label(series.name()), false, true);
      for (double[] point : series.points()) {
        boolean drawable = Double.isFinite(point[1]) && (!figure.y.log() || point[1] > 0);
        double y = drawable ? point[1] : Double.NaN;
        double low = figure.y.log() ? Math.max(y - point[2], y / 10) : y - point[2];
        boolean bars = series.style() != Series.Style.BAND;
        values.add(point[0], y, bars ? low : Double.NaN, bars ? y + point[2] : Double.NaN);
        if (drawable) {
          across.accept(point[0]);
          DoubleStream.of(y, low, y + point[2]).filter(Double::isFinite).forEach(up);
        }
      }
      style(renderer, data.getSeriesCount(), series);
      data.addSeries(values);
    }
    if (up.getCount() == 0) {
      throw InputException.of(
          "there is nothing to draw: %s has no value here that the axis can show. Choose another"
              + " figure or other bounds.",
          figure.y.label());
    }
    XYPlot plot = new XYPlot(data, Axes.of(figure.x, across), Axes.of(figure.y, up), renderer);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setDomainGridlinePaint(new Color(0xDDDDDD));
    plot.setRangeGridlinePaint(new Color(0xDDDDDD));
    JFreeChart chart = new JFreeChart(label(figure.title), TEXT.deriveFont(17f), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 6, 6, 20));
    chart.getLegend().setItemFont(TEXT);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
    if (figure.sameScale) {
      // Twice, since a new range may change the width of the labels.
      equalise(chart);
      equalise(chart);
    }
    return chart;
  }

  private static void equalise(JFreeChart chart) {
    ChartRenderingInfo drawn = new ChartRenderingInfo(null);
    chart.createBufferedImage(WIDTH, HEIGHT, drawn);
    Rectangle2D area = drawn.getPlotInfo().getDataArea();
    XYPlot plot = chart.getXYPlot();
    double excess =
        plot.getDomainAxis().getRange().getLength()
            / area.getWidth()
            * area.getHeight()
            / plot.getRangeAxis().getRange().getLength();
    (excess > 1 ? plot.getRangeAxis() : plot.getDomainAxis())
        .resizeRange(Math.max(excess, 1 / excess));
  }

  private static void style(XYErrorRenderer renderer, int index, Series series) {
    Series.Style style = series.style();
    boolean marks = style == Series.Style.MARKS || style == Series.Style.DUST;
    float[] dashes =
        switch (style) {
          case DASHED -> new float[] {7, 5};
          case DOT_DASH -> new float[] {9, 4, 2, 4};
          default -> null;
        };
    renderer.setSeriesPaint(
        index,
        style == Series.Style.HAIRLINE
            ? Color.LIGHT_GRAY
            : new Color(PALETTE[series.colour() % PALETTE.length]));
    if (style == Series.Style.BAND) {
      double[] left = series.points().get(0);
      double[] right = series.points().get(1);
      Color shade = new Color(0x38000000 | PALETTE[series.colour() % PALETTE.length], true);
      renderer.addAnnotation(
          new XYBoxAnnotation(
              left[0], left[1] - left[2], right[0], right[1] + right[2], null, null, shade),
          Layer.BACKGROUND);
    }
    float width = style == Series.Style.HAIRLINE ? 0.7f : 1.7f;
    renderer.setSeriesStroke(
        index, new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    renderer.setSeriesLinesVisible(index, !marks);
    renderer.setSeriesShapesVisible(
        index, marks || style == Series.Style.MARKED_LINE || series.points().size() == 1);
    renderer.setSeriesShape(
        index,
        style == Series.Style.DUST
            ? new Rectangle2D.Double(-1, -1, 2, 2)
            : MARKS[series.colour() % MARKS.length]);
    renderer.setLegendShape(index, style == Series.Style.DUST ? MARKS[2] : null);
  }

  /** XML cannot hold control characters, and a figure has no room for an essay. */
  static String label(String text) {
    return Text.printable(
        text.length() > LONGEST_LABEL ? text.substring(0, LONGEST_LABEL) + "…" : text);
  }
}
