/** What users hand over: numbers as they type them, and files to read or write. */
@NullMarked
package org.cycledb.io;

import org.jspecify.annotations.NullMarked;
