/** The database's file: its schema, its locks, its snapshots, and rewriting it. */
@Internal
@NullMarked
package org.cycledb.store.file;

import org.cycledb.support.Internal;
import org.jspecify.annotations.NullMarked;
