/** Checks stored cycles against each other, against counting formulas and against their system. */
@NullMarked
package org.cycledb.audit;

import org.jspecify.annotations.NullMarked;
