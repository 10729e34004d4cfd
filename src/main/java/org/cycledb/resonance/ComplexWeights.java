package org.cycledb.resonance;

import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Cycle;
import org.cycledb.expansion.Weight;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * What a cycle's repeats add to the logarithm of a function: −Σᵣ w(r)·exp(r·u·clock)/r, where u is
 * −s for a classical function and ik for a quantum one.
 *
 * @param character of a cycle's repeat, in the representation that is wanted
 * @param maslov a cycle's index, of which each unit is a phase of −π/2; null for a classical
 *     function
 * @param clock its duration, or its action
 */
public record ComplexWeights(
    Weight weight,
    ToIntBiFunction<Cycle, Integer> character,
    @Nullable ToDoubleFunction<Cycle> maslov,
    ToDoubleFunction<Cycle> clock) {
  boolean quantum() {
    return maslov != null;
  }

  double size(Cycle cycle, int repeats) {
    return weight.size(cycle, repeats);
  }

  /** The rest of w(r). */
  Complex shape(Cycle cycle, int repeats) {
    double factor = character.applyAsInt(cycle, repeats);
    double[] multipliers = CycleColumns.multipliers(cycle);
    double trace = weight.shape(multipliers, repeats);
    // A quantum system is Hamiltonian, so a lone Λ stands for 1/Λ too.
    factor *= quantum() && multipliers.length > 2 ? Math.sqrt(trace) : trace;
    double quarters = maslov == null ? 0 : repeats * maslov.applyAsDouble(cycle) % 4;
    double cosine = Math.cos(quarters * Math.PI / 2);
    double sine = -Math.sin(quarters * Math.PI / 2);
    return quarters % 1 == 0
        ? new Complex(factor * Math.rint(cosine), factor * Math.rint(sine))
        : new Complex(factor * cosine, factor * sine);
  }
}
