/** The commands: each parses its options, calls the library and prints. */
@NullMarked
package org.cycledb.cli;

import org.jspecify.annotations.NullMarked;
