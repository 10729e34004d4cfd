/** The periodic Lorentz gas: a point that bounces among unit disks on a triangular lattice. */
@NullMarked
package org.cycledb.system.lorentz;

import org.jspecify.annotations.NullMarked;
