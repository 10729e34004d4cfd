/** How a dataset lies in the tables: its range of ids, and its blocks. */
@NullMarked
package org.cycledb.store.layout;

import org.jspecify.annotations.NullMarked;
