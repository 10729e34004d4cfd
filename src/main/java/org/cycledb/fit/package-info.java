/** Weights for a set of cycles that is not complete, fitted to a trajectory, and what they give. */
@NullMarked
package org.cycledb.fit;

import org.jspecify.annotations.NullMarked;
