/** From a finder to the store: bands, resuming and progress. */
@NullMarked
package org.cycledb.harvest;

import org.jspecify.annotations.NullMarked;
