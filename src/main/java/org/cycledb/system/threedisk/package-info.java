/** The open billiard of three unit disks, in its fundamental domain. */
@NullMarked
package org.cycledb.system.threedisk;

import org.jspecify.annotations.NullMarked;
