/** Piecewise monotone maps of an interval, given by formulas. */
@NullMarked
package org.cycledb.system.interval;

import org.jspecify.annotations.NullMarked;
