/** Values: a cycle, its symbols, bounds, coverage and a dataset's identity. */
@NullMarked
package org.cycledb.cycle;

import org.jspecify.annotations.NullMarked;
