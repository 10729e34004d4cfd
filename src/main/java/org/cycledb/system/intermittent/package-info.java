/** The map of Dettmann and Cvitanović, f(x) = x(1 + 2|2x|^α). */
@NullMarked
package org.cycledb.system.intermittent;

import org.jspecify.annotations.NullMarked;
