/** The database's file: its schema, its locks, its snapshots, and rewriting it. */
@NullMarked
package org.cycledb.store.file;

import org.jspecify.annotations.NullMarked;
