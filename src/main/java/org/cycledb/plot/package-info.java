/** Figures. */
@NullMarked
package org.cycledb.plot;

import org.jspecify.annotations.NullMarked;
