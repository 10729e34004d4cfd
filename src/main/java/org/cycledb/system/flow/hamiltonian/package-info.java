/** Flows of two degrees of freedom that conserve an energy. */
@Internal
@NullMarked
package org.cycledb.system.flow.hamiltonian;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
