package org.cycledb.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.simulation.Probe;
import org.cycledb.simulation.Track;
import org.cycledb.system.Observed;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Smooth bumps about points of the attractor, whose means the weights must give. Each is nearly a
 * Gaussian of width √(d/2) in d coordinates, as (1 + r²/16d)⁻¹⁶, which costs a tenth as much.
 */
final class Features implements Probe {
  private static final int CENTRES = 150;

  /** The centres are chosen among about so many places. */
  private static final int CANDIDATES = 4000;

  /** Combinations of the bumps that are smaller than this, in the square, count for less. */
  private static final double SMALLEST = 1e-11;

  private final Embedding embedding;
  private final List<double[]> centres;

  /** The same by coordinate, so that Java works out several bumps at once. */
  private final double[][] across;

  /** The factor L of the matrix LLᵀ of the bumps at the centres. */
  private final DMatrixRMaj factor;

  private Features(Embedding embedding, List<double[]> centres) {
    this.embedding = embedding;
    this.centres = centres;
    across = new double[embedding.size()][];
    Arrays.setAll(across, i -> centres.stream().mapToDouble(centre -> centre[i]).toArray());
    factor = new DMatrixRMaj(centres.stream().map(this::bumps).toArray(double[][]::new));
    IntStream.range(0, size()).forEach(i -> factor.add(i, i, SMALLEST));
    new CholeskyDecompositionInner_DDRM(true).decompose(factor);
  }

  /** Each centre is the place that lies furthest from those before. */
  static Features of(Observed system, List<Track> tracks) {
    List<double[]> all = tracks.stream().flatMap(track -> track.places().stream()).toList();
    int stride = 1 + all.size() / CANDIDATES;
    List<double[]> some =
        IntStream.range(0, all.size() / stride)
            .mapToObj(i -> all.get(i * stride + i % stride))
            .toList();
    Embedding embedding = Embedding.of(system, some);
    double[][] points = some.stream().map(embedding::apply).toArray(double[][]::new);
    double[] nearest = new double[points.length];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    List<double[]> centres = new ArrayList<>();
    for (int next = 0; centres.size() < CENTRES && nearest[next] > 1e-8; ) {
      double[] centre = points[next];
      centres.add(centre);
      next = 0;
      for (int i = 0; i < points.length; i++) {
        nearest[i] = Math.min(nearest[i], Embedding.squaredDistance(points[i], centre));
        next = nearest[i] > nearest[next] ? i : next;
      }
    }
    return new Features(embedding, centres);
  }

  /** From what {@link #stored} gave. */
  static Features restore(Observed system, double[][] rows) {
    return new Features(
        new Embedding(Embedding.circles(system), rows[0]), Stream.of(rows).skip(1).toList());
  }

  double[][] stored() {
    return Stream.concat(Stream.<double[]>of(embedding.scales()), centres.stream())
        .toArray(double[][]::new);
  }

  @Override
  public int size() {
    return centres.size();
  }

  @Override
  public void add(double[] variables, double weight, double[] sums) {
    double[] bumps = bumps(embedding.apply(variables));
    for (int i = 0; i < bumps.length; i++) {
      sums[i] += weight * bumps[i];
    }
  }

  private double[] bumps(double[] point) {
    double[] bumps = new double[centres.size()];
    for (int i = 0; i < point.length; i++) {
      addSquares(point[i], across[i], bumps);
    }
    raise(16.0 * point.length, bumps);
    return bumps;
  }

  private static void addSquares(double own, double[] others, double[] squares) {
    for (int i = 0; i < squares.length; i++) {
      squares[i] += (own - others[i]) * (own - others[i]);
    }
  }

  private static void raise(double width, double[] squares) {
    for (int i = 0; i < squares.length; i++) {
      double value = width / (width + squares[i]);
      value *= value;
      value *= value;
      value *= value;
      squares[i] = value * value;
    }
  }

  /**
   * The same means in a basis in which all smooth functions of like size count alike. More may
   * follow them.
   */
  double[] whitened(double[] means) {
    double[] all = means.clone();
    TriangularSolver_DDRM.solveL(factor.data, all, size());
    return all;
  }
}
