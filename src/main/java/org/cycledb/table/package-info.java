/** Reading and writing tables. */
@NullMarked
package org.cycledb.table;

import org.jspecify.annotations.NullMarked;
