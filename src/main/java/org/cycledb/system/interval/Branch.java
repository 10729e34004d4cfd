package org.cycledb.system.interval;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Piece;
import org.cycledb.formula.Slopes;
import org.cycledb.output.Row;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.LineMap;
import org.cycledb.system.SystemFile;
import org.jspecify.annotations.Nullable;

/** One monotone piece of a map, on the interval where its value lies in the domain. */
final class Branch {
  /** End points closer than this, as a fraction of the domain, are one point. */
  static final double TOUCH = 1e-12;

  private static final int SAMPLES = 2048;

  /**
   * A branch with less than this share of the domain is used too seldom to be worth many samples,
   * or a table.
   */
  private static final double NARROW = 1e-4;

  final String symbol;
  final double jump;

  /** 1 if it rises, and −1 if it falls. */
  final int direction;

  /** Where it acts. */
  final Interval span;

  final Interval image;

  /** A bound from beneath on ln|f′| over the whole span. */
  final double logFloor;

  final Slopes slopes;

  final Formula formula;
  private final double scale;

  /**
   * Values this near are one. On a steep branch the rounding of an end moves its value by more than
   * usual.
   */
  private final double touch;

  private volatile @Nullable Inverse inverse;

  Branch(String symbol, double jump, Piece given, Interval domain) {
    this.symbol = symbol;
    this.jump = jump;
    formula = given.formula();
    scale = domain.width();
    direction = given.direction();
    Interval reach = Interval.of(given.at(0), given.at(1));
    Interval met = reach.intersect(domain);
    double rounding =
        16
            * Math.ulp(given.span().abs().high())
            * Math.min(reach.width(), 2 * scale)
            / given.span().width();
    touch = Math.max(TOUCH * scale, Math.min(WordSolver.NEAR * scale, rounding));
    image =
        new Interval(
            met.low() - domain.low() <= touch ? domain.low() : met.low(),
            domain.high() - met.high() <= touch ? domain.high() : met.high());
    span = Interval.of(end(given.span(), reach, -direction), end(given.span(), reach, direction));
    slopes = new Slopes(formula, span, direction, scale);
    logFloor = acts() ? Math.log(Math.max(0, slopes.least().bound())) : 0;
  }

  /** Refuses the piece, with an error from the function, unless it is strictly monotone. */
  static Branch of(
      String symbol,
      double jump,
      Piece piece,
      Interval domain,
      Function<String, InputException> fault) {
    requireMonotoneSamples(
        piece, piece.span().width() < NARROW * domain.width() ? 16 : SAMPLES, fault);
    Interval inner = piece.span().widen(-2 * Math.ulp(piece.span().abs().high()));
    Slopes.Least worst =
        new Slopes(piece.formula(), inner, piece.direction(), domain.width()).least();
    if (worst.turns()) {
      throw notMonotone(fault, worst.place().middle());
    }
    return new Branch(symbol, jump, piece, domain);
  }

  /**
   * Reads a {@code [[branch]]} table, and refuses it unless it is continuous and strictly monotone.
   */
  static Branch read(SystemFile table, Interval domain) {
    table.allowOnly("symbol formula from to jump");
    String symbol = table.text("symbol");
    if (symbol.length() != 1 || symbol.equals("^") || !symbol.equals(Text.printable(symbol))) {
      throw table.fault(
          "symbol", "is " + Text.quote(symbol) + ", but must be one character, and not ^");
    }
    Interval given =
        new Interval(table.number("from", domain.low()), table.number("to", domain.high()));
    if (!(given.width() > 0)
        || given.intersect(domain).width() < given.width() - TOUCH * domain.width()) {
      throw table.fault(
          "from", "and 'to' give " + given + ", but must rise and lie within the domain " + domain);
    }
    Formula formula = table.formula("formula", List.of("x"));
    if (formula.jumps()) {
      throw table.fault(
          "formula",
          "uses floor, mod or sign, but a branch must be continuous. Write one branch for each"
              + " piece, or give the whole map as one 'formula' at the top of the file");
    }
    return of(
        symbol,
        table.number("jump", 0),
        new Piece(given.intersect(domain), formula),
        domain,
        problem -> table.fault("formula", problem));
  }

  private static void requireMonotoneSamples(
      Piece piece, int samples, Function<String, InputException> fault) {
    double previous = piece.at(0);
    double direction = 0;
    for (int i = 1; i <= samples; i++) {
      double value = piece.at((double) i / samples);
      double x = piece.span().low() + piece.span().width() * (i - 1) / samples;
      if (Double.isNaN(value) || Double.isNaN(previous)) {
        throw fault.apply(
            "has no value near x = "
                + Numbers.rounded(x, 4)
                + ". Narrow the domain, or a branch with 'from' and 'to'");
      }
      double rounding = 1e-14 * (1 + Math.abs(value));
      direction =
          direction == 0 && Math.abs(value - previous) > rounding
              ? Math.signum(value - previous)
              : direction;
      if ((direction * (value - previous) < -rounding
              && Math.abs(value - previous) > 4 * piece.formula().rounding(new double[] {x}))
          || (i == samples && piece.at(0) == value)) {
        throw notMonotone(fault, x);
      }
      previous = value;
    }
  }

  private static InputException notMonotone(Function<String, InputException> fault, double x) {
    return fault.apply(
        "is not monotone: it turns, breaks or is flat near x = "
            + Numbers.rounded(x, 4)
            + ". Split it there into two branches, with 'from' and 'to' or with 'cuts'");
  }

  /** The end of the span at which the value is the low (−1) or high (1) end of the image. */
  private double end(Interval given, Interval reach, int side) {
    double value = side < 0 ? image.low() : image.high();
    boolean reached = Math.abs(value - (side < 0 ? reach.low() : reach.high())) <= touch;
    return reached
        ? (side * direction < 0 ? given.low() : given.high())
        : Inverse.solve(
            formula::value, formula.derivative(0)::value, direction, value, given, given.middle());
  }

  boolean acts() {
    return image.width() > TOUCH * scale && span.width() > 0;
  }

  double value(double x) {
    return x == span.low() || x == span.high()
        ? ((x == span.low()) == (direction > 0) ? image.low() : image.high())
        : inverse().forwards.applyAsDouble(x);
  }

  /** Whether its image ends short of the domain's, and near this value or before it. */
  boolean endsNear(double y, Interval domain) {
    double near = WordSolver.NEAR * scale;
    return (image.low() > domain.low() && y - image.low() <= near)
        || (image.high() < domain.high() && image.high() - y <= near);
  }

  /** About how far rounding typically moves a value. */
  double rounding() {
    double[] errors =
        IntStream.range(0, 15)
            .mapToDouble(
                i -> formula.rounding(new double[] {span.low() + span.width() * (i + 0.4) / 15}))
            .sorted()
            .toArray();
    return errors[errors.length / 2];
  }

  /** The compiled formula and its inverse, made when first needed. */
  Inverse inverse() {
    Inverse known = inverse;
    if (known == null) {
      known = new Inverse(formula, span, image, direction, span.width() >= NARROW * scale);
      inverse = known;
    }
    return known;
  }

  /** What {@code branches} prints. */
  Row row() {
    return LineMap.branch(symbol, span, value(span.low()), value(span.high()), jump);
  }

  /**
   * The points that it sends into an interval; null if there are none, or if the interval only
   * touches the image.
   */
  @Nullable Interval pullBack(Interval target) {
    double shared = target.intersect(image).width();
    return shared < -touch || (shared <= touch && target.width() > 1000 * touch)
        ? null
        : Interval.of(inverse().quickly(target.low()), inverse().quickly(target.high()));
  }

  /** A bound from beneath on ln|f′| over part of the span. */
  double logLeast(Interval part) {
    return Math.max(logFloor, Math.log(slopes.atLeast(part)));
  }

  /** A bound from above on ln|f′| over part of the span. */
  double logMost(Interval part) {
    return Math.log(slopes.atMost(part));
  }
}
