package org.cycledb.system.recurrence;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.LaneMap;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.Lanes;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.system.Observables;

/**
 * All of a step of a map's trajectories, as formulas that run in lanes. A state holds the point,
 * the seed of its noise, 1 until it has left, the windings, the sums, and the tangent vectors.
 */
final class MapIteration {
  /** Park and Miller's generator, whose products are exact in doubles. */
  static final double MODULUS = 0x1p31 - 1;

  private static final double MULTIPLIER = 48_271;

  final int size;
  final int seed;
  final int present;
  final int windings;
  final int sums;
  final TangentFrames frames;
  final double[] weights;
  private final LaneMap formulas;
  private final Lanes lanes = new Lanes(this::rehearsal);

  MapIteration(SmoothMap map, Region region, Observables averages) {
    size = map.dimension();
    seed = size;
    present = seed + 1;
    windings = present + 1;
    sums = windings + map.circles.wrapped.length;
    weights = DoubleStream.of(region.sizes).map(width -> 1 / width).toArray();
    List<Formula> images = new ArrayList<>();
    List<Formula> turns = new ArrayList<>();
    Formula stays = Formula.variable(present);
    for (int i = 0; i < size; i++) {
      Formula image = map.circles.lifts.get(i);
      Interval cell = map.circles.cell(i);
      Interval range = region.ranges.get(i);
      if (cell != null) {
        Formula turn = of("floor((x - a)/b)", image, cell.low(), cell.width());
        turns.add(Formula.variable(windings + turns.size()).plus(turn));
        image = image.minus(turn.times(Formula.constant(cell.width())));
      }
      Formula off = image.less(range.middle());
      double reach = range.width() / 2 + (map.closed() ? 1e50 : 1e-12) * region.sizes[i];
      Formula apart = cell == null ? off : of("x - a*floor(x/a + 0.5)", off, cell.width(), 0);
      stays = stays.times(of("a - abs(x)", apart, reach, 0).atLeastZero());
      // As the region's own, the noise is always towards the middle.
      Formula noise =
          of("abs(x)*a", next(16_807 + 15_838 * (i % 256)), 2 * region.noise[i] / MODULUS, 0);
      images.add(image.plus(noise.times(of("1 - 2*x", off.atLeastZero(), 0, 0))));
    }
    images.add(next(MULTIPLIER));
    images.add(stays);
    images.addAll(turns);
    averages.formulas().forEach(each -> images.add(Formula.variable(images.size()).plus(each)));
    formulas = new LaneMap(images, map.circles.lifts, size);
    frames = new TangentFrames(images.size(), size, size, 0, TangentFrames.Growth.STRETCHES);
  }

  private static Formula of(String text, Formula x, double a, double b) {
    return Formula.parse(text, List.of("x"), Map.of("a", a, "b", b), "a step").of(List.of(x));
  }

  /** A multiple of the seed, brought within half the modulus of 0. */
  private Formula next(double multiplier) {
    Formula product = Formula.variable(seed).times(Formula.constant(multiplier));
    return of("x - a*(x*(1/a) + b - b)", product, MODULUS, 0x1.8p52);
  }

  /** About what a step costs a trajectory, in lanes. */
  double nanoseconds() {
    return 0.15 * formulas.cost() + 0.8 * size * size * (size + 1);
  }

  /** The lanes in which to make so many steps. */
  int lanesFor(double steps) {
    return lanes.forWork(4 * steps * nanoseconds());
  }

  /**
   * What takes some blocks on by a step. They take turns, so that the processor overlaps their
   * work.
   */
  Consumer<List<Block>> stepper(int inLanes) {
    Consumer<Block> move = formulas.stepper(inLanes);
    Consumer<Block> straighten = frames.straightener(inLanes);
    return blocks -> {
      for (Block block : blocks) {
        move.accept(block);
      }
      for (Block block : blocks) {
        straighten.accept(block);
      }
    };
  }

  private Runnable rehearsal(int inLanes) {
    Consumer<List<Block>> step = stepper(inLanes);
    List<Block> blocks = Stream.generate(() -> frames.block(inLanes, weights)).limit(4).toList();
    return () -> {
      blocks.forEach(Block::scramble);
      step.accept(blocks);
    };
  }
}
