/** cycledb's own format, which is read back bit for bit. */
@NullMarked
package org.cycledb.table.export;

import org.jspecify.annotations.NullMarked;
