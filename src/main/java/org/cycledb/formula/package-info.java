/**
 * Users' formulas: parsed to a tree that can only do arithmetic, differentiated exactly, and
 * bounded over intervals.
 */
@NullMarked
package org.cycledb.formula;

import org.jspecify.annotations.NullMarked;
