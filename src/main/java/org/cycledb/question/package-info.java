/**
 * What can be asked of a dataset. Each question opens it, loads what it needs, and hands that to
 * the mathematics.
 */
@NullMarked
package org.cycledb.question;

import org.jspecify.annotations.NullMarked;
