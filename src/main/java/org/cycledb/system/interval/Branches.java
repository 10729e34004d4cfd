package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Interval;
import org.cycledb.formula.MonotoneCutter;
import org.cycledb.formula.Piece;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.cycledb.system.SystemFile;

/** Reads a map's branches: as the file writes them out, or by cutting its one formula. */
final class Branches {
  private static final String LETTERS =
      "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

  /** The block of Chinese characters has room for this many. */
  private static final int MOST_LETTERS = 20_000;

  private static final int LARGEST_JOINED = 500;

  private Branches() {}

  /**
   * Those that act, from left to right. Any parts that are too steep to cut are added to the tails.
   */
  static List<Branch> read(SystemFile file, Interval domain, List<Piece> tails) {
    List<String> ways = Stream.of("branch", "formula", "lift").filter(file::has).toList();
    if (ways.isEmpty()) {
      throw file.fault(
          "formula",
          "is missing. Give the map as one 'formula', as a 'lift', or as [[branch]] tables");
    }
    if (ways.size() > 1) {
      throw file.fault(
          ways.get(1),
          "is given together with '"
              + ways.get(0)
              + "', but each defines the whole map. Remove one");
    }
    String way = ways.get(0);
    if (file.has("cuts") && way.equals("branch")) {
      throw file.fault("cuts", "is for a map in one formula. Split a branch with 'from' and 'to'");
    }
    if (file.has("jumps_at_edge") && !way.equals("lift")) {
      throw file.fault("jumps_at_edge", "is for a 'lift'. Remove it");
    }
    List<Branch> branches =
        way.equals("branch") ? written(file, domain) : cut(file, way, domain, tails);
    if (branches.isEmpty()) {
      throw file.fault(way, "has no value that lies in the domain, so every point leaves at once");
    }
    return branches;
  }

  /**
   * The same map, with the branches that continue each other as one, under the first one's symbol.
   * Their jumps may differ if they meet at a fixed point, as where a cell is cut elsewhere than its
   * lift is.
   */
  static List<Branch> joined(List<Branch> branches, Interval domain) {
    MonotoneCutter cutter = new MonotoneCutter(domain, InputException::new);
    List<Branch> joined = new ArrayList<>();
    for (Branch next : branches) {
      Branch last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      List<Piece> pieces = new ArrayList<>();
      if (last != null
          && (last.jump == next.jump || isFixed(last, last.span.high(), domain))
          && last.formula.size() < LARGEST_JOINED
          && next.span.low() - last.span.high() <= Branch.TOUCH * domain.width()) {
        pieces.add(new Piece(last.span, last.formula));
        cutter.append(pieces, new Piece(next.span, next.formula));
      }
      if (last != null && pieces.size() == 1) {
        joined.set(joined.size() - 1, new Branch(last.symbol, last.jump, pieces.get(0), domain));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }

  private static boolean isFixed(Branch branch, double x, Interval domain) {
    return Math.abs(branch.value(x) - x) <= Branch.TOUCH * domain.width();
  }

  private static List<Branch> cut(SystemFile file, String key, Interval domain, List<Piece> tails) {
    Function<String, InputException> fault = problem -> file.fault(key, problem);
    MonotoneCutter cutter = new MonotoneCutter(domain, fault);
    double[] cuts = file.has("cuts") ? file.numbers("cuts", 0) : new double[0];
    if (cuts.length > MonotoneCutter.MOST_PIECES
        || !DoubleStream.of(cuts).allMatch(domain::contains)) {
      throw file.fault(
          "cuts",
          "must be at most " + MonotoneCutter.MOST_PIECES + " places within the domain " + domain);
    }
    List<Piece> pieces = cutter.monotone(file.formula(key, List.of("x")), cuts);
    boolean lift = key.equals("lift");
    tails.addAll(cutter.tails());
    if (lift && !tails.isEmpty()) {
      throw cutter.tooMany();
    }
    if (lift && !file.flag("jumps_at_edge")) {
      requireMatchingEnds(pieces, domain, fault);
    }
    List<MonotoneCutter.Band> bands =
        pieces.stream()
            .flatMap(
                piece ->
                    lift
                        ? cutter.bands(piece, domain.low(), domain.width()).stream()
                        : Stream.of(new MonotoneCutter.Band(piece, 0)))
            .toList();
    if (bands.size() > (tails.isEmpty() ? MonotoneCutter.MOST_PIECES : MOST_LETTERS)) {
      throw cutter.tooMany();
    }
    if (!tails.isEmpty()) {
      // The widest get the first letters.
      bands =
          bands.stream()
              .sorted(Comparator.comparingDouble(band -> -(float) band.piece().span().width()))
              .toList();
    }
    List<Double> levels = bands.stream().map(MonotoneCutter.Band::level).sorted().toList();
    boolean bySteps = levels.equals(List.of(-1.0, 0.0, 1.0));
    List<Branch> branches = new ArrayList<>();
    for (MonotoneCutter.Band band : bands) {
      String symbol =
          bySteps ? String.valueOf("-0+".charAt((int) band.level() + 1)) : letter(branches.size());
      Piece reduced =
          new Piece(
              band.piece().span(), band.piece().formula().less(band.level() * domain.width()));
      Branch branch = Branch.of(symbol, band.level(), reduced, domain, fault);
      if (branch.acts()) {
        branches.add(branch);
      }
    }
    branches.sort(Comparator.comparingDouble(branch -> branch.span.low()));
    return branches;
  }

  /** Stored words depend on these names, so they must never change. */
  private static String letter(int index) {
    return index < LETTERS.length()
        ? LETTERS.substring(index, index + 1)
        : Character.toString(
            index < MonotoneCutter.MOST_PIECES ? 'Ā' + index - LETTERS.length() : '一' + index);
  }

  private static void requireMatchingEnds(
      List<Piece> pieces, Interval domain, Function<String, InputException> fault) {
    double first = pieces.get(0).at(0);
    double last = pieces.get(pieces.size() - 1).at(1);
    double cells = (last - first) / domain.width();
    if (Math.abs(cells - Math.rint(cells)) > 1e-9) {
      throw fault.apply(
          String.format(
              "has ends that do not match: it is %s and %s at the ends of %s, which are %s cells"
                  + " apart, and not a whole number. Check that the domain is one period; or, if"
                  + " the map is meant to jump there, add jumps_at_edge = true",
              Numbers.rounded(first, 8),
              Numbers.rounded(last, 8),
              domain,
              Numbers.rounded(cells, 8)));
    }
  }

  private static List<Branch> written(SystemFile file, Interval domain) {
    List<Branch> branches = new ArrayList<>();
    List<SystemFile> tables = file.sections("branch");
    if (tables.size() > MonotoneCutter.MOST_PIECES) {
      throw file.fault(
          "branch", "is given more than the limit of " + MonotoneCutter.MOST_PIECES + " times");
    }
    Set<String> symbols = new HashSet<>();
    for (SystemFile table : tables) {
      Branch branch = Branch.read(table, domain);
      if (!symbols.add(branch.symbol)) {
        throw table.fault(
            "symbol",
            "is " + Text.quote(branch.symbol) + ", as is another branch's. Give each its own");
      }
      for (Branch other : branches) {
        Interval shared = branch.span.intersect(other.span);
        if (branch.acts() && shared.width() > 1000 * Branch.TOUCH * domain.width()) {
          throw table.fault(
              "symbol",
              String.format(
                  "names the branch %s, which overlaps the branch %s on %s. Part them with 'from'"
                      + " and 'to'",
                  branch.symbol, other.symbol, shared));
        }
      }
      if (branch.acts()) {
        branches.add(branch);
      }
    }
    branches.sort(Comparator.comparingDouble(branch -> branch.span.low()));
    return branches;
  }
}
