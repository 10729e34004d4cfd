package org.cycledb.cli;

import org.jspecify.annotations.Nullable;

/** The options that choose which stored cycles are summed. */
final class StoredCycles extends OptionGroup {
  final Selection selection = include(new Selection());
  final Cutoffs cutoffs = include(new Cutoffs());
  static final String HARVEST_HELP =
      "First finds any missing cycles, by a harvest or else a search.";

  final Argument<Boolean> harvest = flag("--harvest", HARVEST_HELP);

  final HugeOption huge = include(new HugeOption());
  final Argument<Boolean> allowIncomplete =
      flag("--allow-incomplete", "Sums what is stored, even past the coverage.");

  final Argument<@Nullable String> where =
      option(
          "--where",
          "SQL",
          "Keeps the cycles that meet a condition on the columns of the cycles view.");
}
