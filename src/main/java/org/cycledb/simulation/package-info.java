/** Direct iteration, as a check on cycle expansions. */
@NullMarked
package org.cycledb.simulation;

import org.jspecify.annotations.NullMarked;
