/**
 * H2, Flyway and Jdbi: the only package with SQL. Internal, but for {@link
 * org.cycledb.store.StoreException}.
 */
@NullMarked
package org.cycledb.store;

import org.jspecify.annotations.NullMarked;
