/** Maps in any dimension, whose cycles are found from near recurrences. */
@NullMarked
package org.cycledb.system.recurrence;

import org.jspecify.annotations.NullMarked;
