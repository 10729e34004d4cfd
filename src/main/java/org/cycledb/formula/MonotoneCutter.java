package org.cycledb.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.InputException;
import org.cycledb.numerics.Roots;
import org.cycledb.support.Numbers;

/**
 * Cuts a formula in one variable into pieces that are continuous and monotone.
 *
 * <p>Jumps go first, from the innermost out: between the places where the argument of a {@code
 * floor}, {@code mod} or {@code sign} passes a whole number, that operation is known, and is
 * written out. Turning points and poles are found by sampling, and {@link Slopes} looks for any
 * turn that the samples missed. Pieces that join up without a turn are then put together again.
 */
public final class MonotoneCutter {
  /** The most pieces that a map may have. */
  public static final int MOST_PIECES = 500;

  private static final int SAMPLES = 4096;
  private static final int FEWEST_SAMPLES = 48;
  private static final int DEEPEST_SEARCH = 12;
  private static final long LARGEST_DERIVATIVE = 20_000;

  /** As fractions of the domain: the nearness at which two places, or two values, are one. */
  private static final double TOUCH = 1e-12;

  private static final double CONTINUOUS = 1e-10;

  /** Of the endless pieces beside a pole, this many are cut. */
  private static final int BESIDE_POLE = 4000;

  /** A value that is this many levels away at an end has a pole there. */
  private static final double POLE = 1e7;

  private final List<Piece> tails = new ArrayList<>();
  private final Interval domain;
  private final Function<String, InputException> fault;
  private int cuts;

  /** A piece on which the value lies between one level and the next. */
  public record Band(Piece piece, double level) {}

  /** For a map of this domain. The function makes an error about its formula from a problem. */
  public MonotoneCutter(Interval domain, Function<String, InputException> fault) {
    this.domain = domain;
    this.fault = fault;
  }

  /** The pieces from left to right, also cut at these places. */
  public List<Piece> monotone(Formula formula, double[] extraCuts) {
    if (formula.derivative(0).size() > LARGEST_DERIVATIVE) {
      throw fault.apply("is too involved to be cut. Simplify it, or write its branches out");
    }
    List<Piece> pieces = new ArrayList<>();
    for (Interval part : split(domain, DoubleStream.of(extraCuts))) {
      List<Piece> joined = new ArrayList<>();
      for (Piece continuous : withoutJumps(new Piece(part, formula))) {
        turns(continuous, true, 0).forEach(piece -> append(joined, piece));
      }
      pieces.addAll(joined);
    }
    return pieces;
  }

  /** A monotone piece, cut where its value passes origin + k·width. A band's level is its k. */
  public List<Band> bands(Piece piece, double origin, double width) {
    Interval levels = Interval.of((piece.at(0) - origin) / width, (piece.at(1) - origin) / width);
    if (Double.isNaN(piece.at(0.5))) {
      throw noValue(piece.span().middle());
    }
    count(levels.width());
    DoubleStream places =
        DoubleStream.iterate(
                Math.ceil(levels.low() + TOUCH), k -> k < levels.high() - TOUCH, k -> k + 1)
            .limit(MOST_PIECES + 1)
            .map(k -> crossing(piece, origin + k * width));
    return split(piece.span(), places).stream()
        .map(part -> new Piece(part, piece.formula()))
        .map(part -> new Band(part, Math.floor((part.at(0.5) - origin) / width + TOUCH)))
        .toList();
  }

  private List<Piece> withoutJumps(Piece whole) {
    List<Formula.Operation> jumps = whole.formula().operations(Operator::jumps);
    if (jumps.isEmpty()) {
      return List.of(whole);
    }
    Formula.Operation jump = jumps.get(0);
    Formula argument =
        switch (jump.operator) {
          case MOD -> jump.a.over(jump.b);
          // The only whole number that this passes is 0.
          case SIGN ->
              jump.a
                  .over(Formula.call(Operator.ABS, jump.a).plus(Formula.ONE))
                  .times(Formula.constant(0.5));
          default -> jump.a;
        };
    List<Piece> pieces = new ArrayList<>();
    for (Piece monotone :
        turns(
            new Piece(whole.span(), jump.operator == Operator.SIGN ? jump.a : argument),
            false,
            0)) {
      Piece rising = new Piece(monotone.span(), argument);
      boolean endless =
          jumps.stream().allMatch(jump::sameAs)
              && Math.abs(rising.at(1) - rising.at(0)) > POLE
              && Math.min(Math.abs(rising.at(0)), Math.abs(rising.at(1))) < MOST_PIECES;
      for (Band band : endless ? towardsPole(rising, whole.formula()) : bands(rising, 0, 1)) {
        Formula level = Formula.constant(band.level);
        Formula known =
            switch (jump.operator) {
              case MOD -> jump.a.minus(jump.b.times(level));
              case SIGN -> Formula.constant(Math.signum(band.piece.at(0.5)));
              default -> level;
            };
        pieces.addAll(
            withoutJumps(
                new Piece(band.piece.span(), whole.formula().replace(jump::sameAs, known))));
      }
    }
    return pieces;
  }

  /**
   * The first of the endless bands of an argument that has a pole at one end. The rest of the map
   * there becomes a tail.
   */
  private List<Band> towardsPole(Piece argument, Formula map) {
    count(MOST_PIECES);
    boolean left = Math.abs(argument.at(0)) > Math.abs(argument.at(1));
    double sign = Math.signum(argument.at(left ? 0 : 1));
    double pole = left ? argument.span().low() : argument.span().high();
    double place = left ? argument.span().high() : argument.span().low();
    double first = Math.floor(sign * argument.at(left ? 1 : 0) + TOUCH) + 1;
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < BESIDE_POLE; i++) {
      double level = first + i;
      Interval rest = Interval.of(pole + (place - pole) * 1e-6, place);
      double next =
          root(x -> sign * argument.formula().value(x) - level, left ? -1 : 1, rest, true);
      bands.add(
          new Band(
              new Piece(Interval.of(place, next), argument.formula()),
              sign > 0 ? level - 1 : -level));
      place = next;
    }
    tails.add(new Piece(Interval.of(pole, place), map));
    if (left) {
      Collections.reverse(bands);
    }
    return bands;
  }

  /** The parts beside poles that {@link #monotone} has left uncut. */
  public List<Piece> tails() {
    return tails;
  }

  private List<Piece> turns(Piece whole, boolean strictly, int depth) {
    Formula formula = whole.formula();
    Formula slope = formula.derivative(0);
    DoubleStream.Builder places = DoubleStream.builder();
    signChanges(slope, whole.span(), strictly, places);
    for (Formula.Operation operation : formula.operations(any -> true)) {
      if (operation.operator == Operator.DIVIDE && !(operation.b instanceof Formula.Constant)) {
        signChanges(operation.b, whole.span(), false, places);
      } else if (operation.operator == Operator.TAN) {
        signChanges(Formula.call(Operator.COS, operation.a), whole.span(), false, places);
      } else if (operation.operator == Operator.POW
          && operation.b.enclose(whole.span()).low() < 0) {
        signChanges(operation.a, whole.span(), false, places);
      }
    }
    List<Piece> pieces = new ArrayList<>();
    for (Interval part : split(whole.span(), places.build())) {
      Piece piece = new Piece(part, formula);
      // Over a narrower part, rounding alone may leave a root with no value.
      if (part.width() > 1e-6 * domain.width()
          && DoubleStream.of(0.3, 0.5, 0.7).map(piece::at).allMatch(Double::isNaN)) {
        throw noValue(part.middle());
      }
      Interval inside = part.widen(-2 * Math.ulp(part.abs().high()));
      Slopes.Least least = new Slopes(formula, inside, piece.direction(), domain.width()).least();
      if (least.turns() && depth < DEEPEST_SEARCH) {
        // The turn lies in or beside that place, where the samples are now denser.
        Interval near = least.place().widen(least.place().width());
        for (Interval closer :
            split(
                part,
                DoubleStream.of(
                    near.low(), least.place().low(), least.place().high(), near.high()))) {
          count(1);
          pieces.addAll(turns(new Piece(closer, formula), strictly, depth + 1));
        }
      } else {
        pieces.add(piece);
      }
    }
    return pieces;
  }

  private void signChanges(
      Formula function, Interval span, boolean strictly, DoubleStream.Builder places) {
    int samples = (int) Math.max(FEWEST_SAMPLES, SAMPLES * span.width() / domain.width());
    double lastPlace = span.low();
    double lastSign = 0;
    double before = Double.NaN;
    for (int i = 0; i <= samples; i++) {
      double x =
          span.low() + span.width() * Math.max(1e-9, Math.min(1 - 1e-9, (double) i / samples));
      double value = function.value(x);
      if (strictly && value == 0 && before == 0) {
        throw flat(x);
      }
      before = value;
      // Rounding decides the sign of anything smaller.
      double sign = Math.abs(value) > 1e-13 ? Math.signum(value) : 0;
      if (sign * lastSign < 0) {
        Interval between = new Interval(lastPlace, x);
        double first = root(function::value, sign, between, true);
        double last = root(function::value, sign, between, false);
        if (strictly && last - first > 1e-6 * domain.width()) {
          throw flat(first);
        }
        count(1);
        places.add(tidy((first + last) / 2, between));
      }
      lastPlace = sign == 0 ? lastPlace : x;
      lastSign = sign == 0 ? lastSign : sign;
    }
  }

  /** The first or the last place where a function is 0, on its way to having this sign. */
  private static double root(
      DoubleUnaryOperator function, double sign, Interval span, boolean first) {
    DoubleUnaryOperator side =
        x -> {
          double value = sign * function.applyAsDouble(x);
          return value == 0 ? (first ? 1 : -1) : value;
        };
    return Roots.crossing(side, span.low(), span.high(), Math.ulp(span.abs().high()));
  }

  private double crossing(Piece piece, double level) {
    // The ends themselves may be poles.
    Interval inner = piece.span().widen(-4 * Math.ulp(piece.span().abs().high()));
    return tidy(root(x -> piece.formula().value(x) - level, piece.direction(), inner, true), inner);
  }

  /** A cut that is 1/2 but for rounding is at 1/2. */
  private static double tidy(double place, Interval span) {
    return Interval.of(place, place).widen(2 * Math.ulp(span.abs().high())).simplest();
  }

  private List<Interval> split(Interval span, DoubleStream places) {
    double touch = TOUCH * domain.width();
    List<Interval> parts = new ArrayList<>();
    double low = span.low();
    for (double place : places.sorted().toArray()) {
      if (place > low + touch && place < span.high() - touch) {
        parts.add(new Interval(low, place));
        low = place;
      }
    }
    parts.add(new Interval(low, span.high()));
    return parts;
  }

  /** Adds a piece, as part of the last one if the two join up and run the same way. */
  public void append(List<Piece> pieces, Piece next) {
    Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
    if (last == null
        || last.direction() != next.direction()
        || !(Math.abs(last.at(1) - next.at(0)) <= CONTINUOUS * domain.width())) {
      pieces.add(next);
      return;
    }
    Formula joined = last.formula();
    if (!joined.equals(next.formula())) {
      // Each side stands still on the other: left(min(x, cut)) + right(max(x, cut)) − their value.
      Formula cut = Formula.constant(next.span().low());
      joined =
          heldAt(last.formula(), Operator.MIN, cut)
              .plus(heldAt(next.formula(), Operator.MAX, cut).less(next.at(0)));
    }
    pieces.set(pieces.size() - 1, new Piece(last.span().hull(next.span()), joined));
  }

  private Formula heldAt(Formula formula, Operator limit, Formula cut) {
    if (formula.size() > LARGEST_DERIVATIVE / 10) {
      throw fault.apply("is made of too many parts. Simplify it, or write its branches out");
    }
    return formula.replace(
        Formula.Variable.class::isInstance, Formula.combine(limit, Formula.variable(0), cut));
  }

  /** Cuts that are later undone count too, so there is room for more than the pieces. */
  private void count(double more) {
    cuts += (int) Math.min(more, MOST_PIECES);
    if (!(more <= MOST_PIECES && cuts <= 4 * MOST_PIECES)) {
      throw tooMany();
    }
  }

  /** The error for a map with more pieces than the limit. */
  public InputException tooMany() {
    return fault.apply(
        "has more than the limit of "
            + MOST_PIECES
            + " monotone pieces. Narrow the domain, or lower the parameter that multiplies them");
  }

  private InputException flat(double x) {
    return fault.apply(
        "is flat near x = "
            + Numbers.rounded(x, 4)
            + ", so an interval maps to one point and cycles cannot describe it. Give that piece a"
            + " slope");
  }

  private InputException noValue(double x) {
    return fault.apply("has no value near x = " + Numbers.rounded(x, 4) + ". Narrow the domain");
  }
}
