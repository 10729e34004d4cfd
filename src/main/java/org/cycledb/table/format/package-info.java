/** One reader for each format of file. Each gives sheets. */
@NullMarked
package org.cycledb.table.format;

import org.jspecify.annotations.NullMarked;
