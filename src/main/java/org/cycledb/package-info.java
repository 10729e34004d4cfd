/** The front door: {@link org.cycledb.CycleDatabase} and the options and results of its methods. */
@NullMarked
package org.cycledb;

import org.jspecify.annotations.NullMarked;
