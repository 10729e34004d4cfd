package org.cycledb.system.lorentz;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.system.Disks;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.hipparchus.util.MathArrays;

/**
 * Trajectories of the gas in a field. A step is a fixed time, and each trajectory stops at its
 * first bounce after that, which adds the same to the sums at both ends of a run.
 */
final class DrivenEnsemble implements Iterated.Ensemble {
  private static final int SETTLING = 200;

  private final DrivenGas gas;
  private final Observables averages;
  private final double unit;
  private final Particle[] particles;
  private final Products stretches;
  private final double[] times;
  private final long[] halves;
  private final double[][] sums;
  private double now;

  /** The last of the averages only counts the collisions. */
  DrivenEnsemble(
      DrivenGas gas, Observables averages, double unit, int count, SplittableRandom random) {
    this.gas = gas;
    this.averages = averages;
    this.unit = unit;
    particles = new Particle[count];
    stretches = new Products(count);
    times = new double[count];
    halves = new long[count];
    sums = new double[count][averages.size()];
    for (int i = 0; i < count; i++) {
      particles[i] = gas.particle().start(random);
      for (int bounce = 0; bounce < SETTLING; bounce++) {
        particles[i].fly();
        particles[i].rescale();
      }
    }
  }

  @Override
  public void advanceTo(long steps) {
    now = Math.max(now, unit * (double) steps);
    for (int i = 0; i < particles.length; i++) {
      advance(i, now);
    }
  }

  private void advance(int trajectory, double until) {
    Particle particle = particles[trajectory];
    double[] own = sums[trajectory];
    double growth = 1;
    while (times[trajectory] < until) {
      particle.fly();
      times[trajectory] += particle.time;
      halves[trajectory] += particle.across;
      growth *= particle.rescale();
      if (!(growth < 1e200 && growth > 1e-200)) {
        stretches.multiplyAny(trajectory, growth);
        growth = 1;
      }
      if (own.length > 1) {
        gas.observe(averages, particle, own);
      } else if (own.length == 1) {
        own[0]++;
      }
    }
    stretches.multiplyAny(trajectory, growth);
  }

  @Override
  public double displacement(int trajectory, int component) {
    return (double) halves[trajectory] * gas.lattice.distance(0) / 2;
  }

  /** The flow shrinks volumes by exp(−EΔx). */
  @Override
  public double stretch(int trajectory, int direction) {
    double first = stretches.log(trajectory);
    return direction == 0 ? first : -gas.field * displacement(trajectory, 0) - first;
  }

  @Override
  public double sum(int trajectory, int average) {
    return sums[trajectory][average];
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public double[] state(int trajectory) {
    Particle particle = particles[trajectory];
    double[] own = {
      particle.x,
      particle.y,
      particle.sine(),
      particle.offset,
      particle.angle,
      times[trajectory] - now,
      (double) halves[trajectory],
      stretches.log(trajectory)
    };
    return MathArrays.concatenate(own, sums[trajectory]);
  }

  @Override
  public void place(int trajectory, double[] state) {
    double radius = Math.hypot(state[0], state[1]);
    Particle particle =
        particles[trajectory].start(
            state[0] / radius, state[1] / radius, Disks.SINES.reflect(state[2]));
    particle.offset = state[3];
    particle.angle = state[4];
    times[trajectory] = now + state[5];
    halves[trajectory] = (long) state[6];
    stretches.setLog(trajectory, state[7]);
    sums[trajectory] = Arrays.copyOfRange(state, 8, state.length);
  }

  @Override
  public double[] variables(int trajectory) {
    return DrivenGas.bounce(particles[trajectory], 1);
  }

  @Override
  public double frequency(int trajectory) {
    return 1 / particles[trajectory].time;
  }
}
