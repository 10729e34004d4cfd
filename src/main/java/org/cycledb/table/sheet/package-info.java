/** The cells of a table, whatever its format, and how numbers and headers are written in them. */
@NullMarked
package org.cycledb.table.sheet;

import org.jspecify.annotations.NullMarked;
