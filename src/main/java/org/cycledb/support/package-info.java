/** Text, numbers, resources and threads. Knows nothing of cycles. */
@NullMarked
package org.cycledb.support;

import org.jspecify.annotations.NullMarked;
