/** The pressure, the multifractal spectrum and the fluctuations of sums, with error bars. */
@NullMarked
package org.cycledb.thermodynamics;

import org.jspecify.annotations.NullMarked;
