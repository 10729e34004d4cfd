/** Maps in any dimension, whose cycles are found from near recurrences. Internal. */
@NullMarked
package org.cycledb.system.recurrence;

import org.jspecify.annotations.NullMarked;
