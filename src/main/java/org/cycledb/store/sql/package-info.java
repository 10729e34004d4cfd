/** Users' queries, which can only read. */
@NullMarked
package org.cycledb.store.sql;

import org.jspecify.annotations.NullMarked;
