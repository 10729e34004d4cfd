/**
 * One open dataset, from which every question starts: its cycles, its system, how far it is
 * complete, and its lasting caveats.
 */
@NullMarked
package org.cycledb.dataset;

import org.jspecify.annotations.NullMarked;
