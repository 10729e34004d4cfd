/** Numerical methods that know no particular system. */
@NullMarked
package org.cycledb.numerics;

import org.jspecify.annotations.NullMarked;
