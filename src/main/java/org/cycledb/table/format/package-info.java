/** One reader for each format of file. Each gives sheets. */
@Internal
@NullMarked
package org.cycledb.table.format;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
