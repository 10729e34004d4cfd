package org.cycledb.system.lorentz;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.system.DiskEnsemble;

/**
 * Trajectories of the gas. A table guesses the next disk from the direction and p, and the exact
 * test for a clear flight confirms it. The few wrong guesses fall back on trying all twelve.
 */
final class GasEnsemble extends DiskEnsemble {
  private static final int HEADINGS = 512;
  private static final int MOMENTA = 64;

  private final Lattice lattice;
  private final byte[] guesses;

  /** The invariant measure is uniform in the direction and in p. */
  GasEnsemble(Lattice lattice, byte[] guesses, int trajectories, SplittableRandom random) {
    super(
        IntStream.range(0, Lattice.FLIGHTS).mapToDouble(lattice::x).toArray(),
        IntStream.range(0, Lattice.FLIGHTS).mapToDouble(lattice::y).toArray(),
        trajectories,
        // A trajectory makes about 1/gap collisions before it leaves the space among three disks.
        (int) Math.min(1e5, 10 / lattice.gap));
    this.lattice = lattice;
    this.guesses = guesses;
    for (int i = 0; i < trajectories; i++) {
      start(i, random.nextDouble(2 * Math.PI), random.nextDouble(-1, 1));
    }
    settle();
  }

  static byte[] guesses(Lattice lattice) {
    byte[] guesses = new byte[(HEADINGS + 2) * MOMENTA];
    GasEnsemble empty = new GasEnsemble(lattice, guesses, 0, new SplittableRandom(0));
    Ray ray = new Ray();
    for (int heading = 0; heading < 2 * HEADINGS; heading++) {
      ray.ux = Math.cos((heading + 0.5) * Math.PI / HEADINGS);
      ray.uy = Math.sin((heading + 0.5) * Math.PI / HEADINGS);
      for (int momentum = 0; momentum < MOMENTA; momentum++) {
        ray.p = (2 * momentum + 1.0) / MOMENTA - 1;
        guesses[cell(ray)] = (byte) empty.search(ray);
      }
    }
    return guesses;
  }

  /**
   * The heading's stand-in runs from −2 to 2 as the angle does from −π to π, and takes no
   * arctangent.
   */
  private static int cell(Ray ray) {
    double heading = Math.copySign(1 - ray.ux / (Math.abs(ray.ux) + Math.abs(ray.uy)), ray.uy);
    return ((int) ((heading + 2) * (HEADINGS / 4.0))) * MOMENTA
        + (int) ((ray.p + 1) * (MOMENTA / 2.0));
  }

  @Override
  protected int next(Ray ray) {
    int guess = guesses[cell(ray)];
    double miss = miss(ray, guess);
    double ahead = ahead(ray, guess);
    int parity = guess & 1;
    return Math.abs(miss) < 1
            && ahead > 0
            && Math.abs(ray.p + miss) < lattice.room(parity, ahead / lattice.distance(parity))
        ? guess
        : search(ray);
  }

  private int search(Ray ray) {
    int hit = -1;
    for (int flight = 0; flight < Lattice.FLIGHTS; flight++) {
      hit = nearer(ray, hit, flight);
    }
    return hit;
  }
}
