/** The cells of a table, whatever its format, and how numbers and headers are written in them. */
@Internal
@NullMarked
package org.cycledb.table.sheet;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
