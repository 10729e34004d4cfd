/** From cycles to numbers. Knows no database and no particular system. */
@NullMarked
package org.cycledb.expansion;

import org.jspecify.annotations.NullMarked;
