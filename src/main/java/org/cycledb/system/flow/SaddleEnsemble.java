package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.system.Iterated;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Trajectories from random points in a flow's box. One has escaped when it leaves the box, or when
 * it stops stretching, as it does on its way to a sink inside. That shows only later, so each is
 * followed some way ahead.
 */
final class SaddleEnsemble implements Iterated.Ensemble {
  /** A trajectory that has not stretched e-fold in this many turns has left the saddle. */
  private static final int PATIENCE = 40;

  private final Flow flow;
  private final Equations equations;
  private final double unit;
  private final long ahead;
  private final List<Life> lives = new ArrayList<>();
  private long time;

  /** A trajectory, with its stretches, sums and point after each step so far. */
  private final class Life {
    final Run run;
    final List<double[]> history = new ArrayList<>();
    double mark;
    long marked;
    long escape;

    Life(Run run) {
      this.run = run;
      record();
    }

    void record() {
      DoubleStream stretches = IntStream.range(0, flow.size).mapToDouble(run.frame::stretch);
      history.add(
          DoubleStream.concat(
                  stretches,
                  DoubleStream.concat(DoubleStream.of(run.point()), DoubleStream.of(run.sums)))
              .toArray());
    }

    void stepped(boolean followed) {
      long step = history.size();
      record();
      if (run.frame.stretch(0) > mark + 1) {
        mark = run.frame.stretch(0);
        marked = step;
      }
      escape =
          !followed || !flow.holds(run.point()) ? step : step - marked >= ahead ? marked + 1 : 0;
    }

    double read(int place) {
      return history.get((int) Math.min(time, history.size() - 1L))[place];
    }
  }

  SaddleEnsemble(
      Equations equations, double turn, double unit, int count, SplittableRandom random) {
    this.equations = equations;
    this.unit = unit;
    flow = equations.flow;
    ahead = (long) Math.ceil(PATIENCE * turn / unit);
    for (int i = 0; i < count; i++) {
      Run run = equations.from(flow.inBox(random));
      run.frame.set(
          RandomMatrices_DDRM.orthogonal(flow.size, flow.size, new Random(random.nextLong())));
      lives.add(new Life(run));
    }
  }

  @Override
  public void advanceTo(long steps) {
    time = Math.max(time, steps);
    while (true) {
      List<Life> open =
          lives.stream().filter(life -> life.escape == 0 && life.marked < time).toList();
      if (open.isEmpty()) {
        return;
      }
      boolean[] followed =
          RunBatch.advance(
              equations,
              Precision.STATISTICAL,
              open.stream().map(life -> life.run).toList(),
              DoubleStream.generate(() -> unit).limit(open.size()).toArray());
      IntStream.range(0, followed.length).forEach(i -> open.get(i).stepped(followed[i]));
    }
  }

  @Override
  public double displacement(int trajectory, int component) {
    int variable = flow.circles.wrapped[component];
    Life life = lives.get(trajectory);
    return (life.read(flow.size + variable) - life.history.get(0)[flow.size + variable])
        / flow.circles.length(variable);
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return lives.get(trajectory).read(direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return lives.get(trajectory).read(2 * flow.size + average);
  }

  @Override
  public long escapeStep(int trajectory) {
    long escape = lives.get(trajectory).escape;
    return escape <= time ? escape : 0;
  }
}
