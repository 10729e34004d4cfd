/** Users' queries, which can only read. */
@Internal
@NullMarked
package org.cycledb.store.sql;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
