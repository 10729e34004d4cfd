/**
 * Billiards of disks, lines and arcs: those from a file, and the three disks in their fundamental
 * domain.
 */
@NullMarked
package org.cycledb.system.billiard;

import org.jspecify.annotations.NullMarked;
