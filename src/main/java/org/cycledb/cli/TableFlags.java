package org.cycledb.cli;

import java.nio.charset.Charset;
import java.util.List;
import org.cycledb.table.ImportOptions;
import org.jspecify.annotations.Nullable;

/** The options that say how to get at the cells of a table. */
final class TableFlags extends OptionGroup {
  private final Argument<@Nullable Charset> encoding =
      option(
          "--encoding",
          "NAME",
          Charset.class,
          "The file's encoding, such as windows-1252. Default: UTF-8, or what its byte-order mark"
              + " says.");
  private final Argument<Boolean> decimalComma =
      flag("--decimal-comma", "Reads 1,234 as 1.234 where the file leaves that open.");
  private final Argument<List<Integer>> tables =
      add(
          list(
                  "--table",
                  "N",
                  Integer.class,
                  "Which of the file's tables to read, from 1. Several are joined.")
              .splitRegex(",")
              .build());
  private final Argument<@Nullable String> member =
      option("--member", "NAME", "Which file of a zip archive to read, if it has several.");

  ImportOptions options() {
    return ImportOptions.defaults()
        .encoding(encoding.get())
        .decimalComma(decimalComma.get())
        .tables(tables.get())
        .member(member.get());
  }
}
