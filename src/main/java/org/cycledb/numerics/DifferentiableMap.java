package org.cycledb.numerics;

import org.ejml.data.DMatrixRMaj;

/** A map x → f(x) in any dimension, with its derivatives. */
public interface DifferentiableMap {
  int dimension();

  /** Sets the image to f(point). */
  void step(double[] point, double[] image);

  /** The matrix ∂fᵢ/∂xⱼ. */
  DMatrixRMaj jacobian(double[] point);

  /** How far one value of a coordinate lies above another: on a circle, the short way round. */
  double difference(int coordinate, double to, double from);

  /** Brings a point that a solver has moved back into the map's cell, if it has one. */
  void reduce(double[] point);
}
