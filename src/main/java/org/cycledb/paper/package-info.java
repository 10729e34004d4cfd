/** The study of Dettmann and Cvitanović, repeated and judged. */
@NullMarked
package org.cycledb.paper;

import org.jspecify.annotations.NullMarked;
