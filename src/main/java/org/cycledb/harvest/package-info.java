/**
 * Every way in: a finder, a search, a table or another database gives cycles, and the new ones are
 * stored.
 */
@NullMarked
package org.cycledb.harvest;

import org.jspecify.annotations.NullMarked;
