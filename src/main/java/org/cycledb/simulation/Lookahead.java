package org.cycledb.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.system.Iterated;
import org.hipparchus.util.MathArrays;

/**
 * Trajectories that have left as soon as they will stretch no further, as on their way to a sink.
 * That shows only later, so a copy of each that has stopped stretching is followed some way ahead.
 */
final class Lookahead implements Iterated.Ensemble {
  /** A flow's trajectory that does not stretch e-fold in so many turns has left the saddle. */
  private static final int TURNS = 40;

  /** A map's has if in so many steps it is never stretched further. */
  private static final int STEPS = 200;

  /** The turns or steps after which a trajectory that has not stretched is looked into. */
  private static final int GRACE = 3;

  /** One that has shrunk by this, in the logarithm, is on a sink. */
  private static final double SHRUNK = 25;

  private final Iterated.Ensemble own;
  private final Iterated.Ensemble scouts;
  private final int scoutCount;
  private final long turn;
  private final long patience;
  private final double gain;

  /** Each one's greatest stretch, and the step at which it came or is to come. */
  private final double[] marks;

  private final long[] marked;
  private final boolean[] caught;
  private long time;
  private long scoutTime;

  Lookahead(Setup setup, Iterated.Launcher launcher, int count, SplittableRandom random) {
    own = launcher.launch(count, random);
    boolean flow = setup.system().continuous();
    scoutCount = flow ? count : Math.min(count, 16 + count / 16);
    scouts = launcher.launch(scoutCount, random.split());
    IntStream.range(0, scoutCount).forEach(scouts::drop);
    turn = Math.max(1, Math.round(setup.stepsPerTurn()));
    patience = flow ? (long) Math.ceil(TURNS * setup.stepsPerTurn()) : STEPS;
    gain = flow ? 1 : 0;
    marks = IntStream.range(0, count).mapToDouble(i -> own.stretch(i, 0)).toArray();
    marked = new long[count];
    caught = new boolean[count];
  }

  @Override
  public void advanceTo(long steps) {
    for (boolean any = true; time < steps && any; ) {
      time = Math.min(steps, time + GRACE * turn);
      own.advanceTo(time);
      List<Integer> suspects = new ArrayList<>();
      any = false;
      for (int i = 0; i < marks.length; i++) {
        any |= !hasLeft(i);
        if (!hasLeft(i) && !mark(i, own.stretch(i, 0), time) && time - marked[i] >= GRACE * turn) {
          suspects.add(i);
        }
      }
      for (int from = 0; from < suspects.size(); from += scoutCount) {
        scout(suspects.subList(from, Math.min(suspects.size(), from + scoutCount)));
      }
    }
  }

  private boolean mark(int trajectory, double stretch, long step) {
    boolean further = stretch > marks[trajectory] + gain;
    if (further) {
      marks[trajectory] = stretch;
      marked[trajectory] = step;
    }
    return further;
  }

  private void scout(List<Integer> suspects) {
    BitSet open = new BitSet();
    for (int k = 0; k < suspects.size(); k++) {
      scouts.place(k, own.state(suspects.get(k)));
      open.set(k);
    }
    for (long ahead = turn; !open.isEmpty(); ahead += turn) {
      scoutTime += turn;
      scouts.advanceTo(scoutTime);
      for (int k = open.nextSetBit(0); k >= 0; k = open.nextSetBit(k + 1)) {
        int i = suspects.get(k);
        double stretch = scouts.hasLeft(k) ? Double.NaN : scouts.stretch(k, 0);
        boolean saved = mark(i, stretch, time + ahead);
        if (!saved && (ahead >= patience || !(stretch > marks[i] - SHRUNK))) {
          drop(i);
        }
        if (saved || caught[i]) {
          scouts.drop(k);
          open.clear(k);
        }
      }
    }
  }

  @Override
  public double displacement(int trajectory, int component) {
    return own.displacement(trajectory, component);
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return own.stretch(trajectory, direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return own.sum(trajectory, average);
  }

  @Override
  public boolean hasLeft(int trajectory) {
    return caught[trajectory] || own.hasLeft(trajectory);
  }

  @Override
  public int dimension() {
    return own.dimension();
  }

  /** A mark that is still to come is left out, since a copy that has been moved may miss it. */
  @Override
  public double[] state(int trajectory) {
    boolean past = marked[trajectory] <= time;
    double[] mark = {
      past ? marks[trajectory] : own.stretch(trajectory, 0),
      past ? (double) (time - marked[trajectory]) : 0
    };
    return MathArrays.concatenate(own.state(trajectory), mark);
  }

  @Override
  public void place(int trajectory, double[] state) {
    own.place(trajectory, Arrays.copyOf(state, state.length - 2));
    marks[trajectory] = state[state.length - 2];
    marked[trajectory] = time - (long) state[state.length - 1];
    caught[trajectory] = false;
  }

  @Override
  public void drop(int trajectory) {
    caught[trajectory] = true;
    own.drop(trajectory);
  }
}
