/** Flows of two degrees of freedom that conserve an energy. */
@NullMarked
package org.cycledb.system.flow.hamiltonian;

import org.jspecify.annotations.NullMarked;
