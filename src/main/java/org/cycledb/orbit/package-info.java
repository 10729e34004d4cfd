/**
 * The engine that finds cycles: from one {@link org.cycledb.orbit.ReturnMap} to solved, named
 * orbits.
 */
@NullMarked
package org.cycledb.orbit;

import org.jspecify.annotations.NullMarked;
