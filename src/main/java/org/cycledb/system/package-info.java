/** The dynamics. Each sub-package holds one system and its cycle finder. */
@NullMarked
package org.cycledb.system;

import org.jspecify.annotations.NullMarked;
