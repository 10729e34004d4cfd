/** Ordinary differential equations from a system file, and the search for their cycles. */
@NullMarked
package org.cycledb.system.flow;

import org.jspecify.annotations.NullMarked;
