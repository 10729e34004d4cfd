/** Code that is generated for vector registers, with one trajectory in each lane. */
@NullMarked
package org.cycledb.lanes;

import org.jspecify.annotations.NullMarked;
