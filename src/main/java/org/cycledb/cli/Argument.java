package org.cycledb.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** An option or a positional argument, which has its value once the command line is parsed. */
record Argument<T extends @Nullable Object>(CommandLine.Model.ArgSpec spec) {
  T get() {
    return spec.getValue();
  }
}
