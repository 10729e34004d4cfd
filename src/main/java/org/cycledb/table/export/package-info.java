/** cycledb's own format, which is read back bit for bit. */
@Internal
@NullMarked
package org.cycledb.table.export;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
