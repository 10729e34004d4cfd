/**
 * All that reaches below JDBC. No other package knows a class of H2, so an upgrade of H2 is judged
 * by this one and its tests.
 */
@NullMarked
package org.cycledb.store.h2;

import org.jspecify.annotations.NullMarked;
