/** Many cycles at once, in little memory: columns, buffers and indexes. */
@NullMarked
package org.cycledb.collection;

import org.jspecify.annotations.NullMarked;
