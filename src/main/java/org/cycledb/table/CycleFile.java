package org.cycledb.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.cycledb.cycle.Coverage;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Metadata;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Weighing;
import org.cycledb.io.TextFile;
import org.cycledb.table.format.Sheets;
import org.cycledb.table.sheet.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * A file of cycles, a table or an export, that can be read more than once without being held in
 * memory.
 */
public interface CycleFile {
  /**
   * One row.
   *
   * @param word the symbols as written; empty if there are none
   * @param repeats how many times the word repeats a prime one; the cycle has that one's symbols
   *     and the row's numbers
   */
  record Row(long line, String word, int repeats, Cycle cycle) {
    /** For a cycle that the program wrote itself. */
    public static Row of(long line, Cycle cycle) {
      return new Row(line, Objects.toString(cycle.symbols(), ""), 1, cycle);
    }
  }

  /** A format of text that is tried before those of tables. */
  interface TextFormat {
    /** The file's cycles; empty if it is not in this format. */
    Optional<CycleFile> read(TextFile text, String file, ImportOptions options) throws IOException;
  }

  /** Works out what a file is and how to read it. Messages call it by the name that is given. */
  static CycleFile open(
      Path path, String file, ImportOptions options, TextFormat own, Reporter reporter)
      throws IOException {

    Sheet sheet = Sheets.binary(path, file, options.tables).orElse(null);
    if (sheet == null) {
      TextFile text = new TextFile(path, options.encoding);
      Optional<CycleFile> other = own.read(text, file, options);
      if (other.isPresent()) {
        return other.get();
      }
      sheet = Sheets.text(text, file, options.tables);
    }
    return new TableFile(sheet, file, options, reporter);
  }

  /** The identity that its cycles have under this name or, if that is null, under their own. */
  Identity identity(@Nullable String name);

  Layout layout();

  /** The formula of each observable; empty if they are the definition's, or have none. */
  default List<String> formulas() {
    return List.of();
  }

  /** How far the file, or its user, says that it is complete. */
  Coverage coverage();

  /** What it says of stable cycles, searches and shards; empty if it is silent on them. */
  default Optional<Metadata> metadata() {
    return Optional.empty();
  }

  /** Any weights of its cycles. */
  default Optional<Weighing> weighing() {
    return Optional.empty();
  }

  long rows();

  /** How a column is understood; the first two are empty if it has no header, or is ignored. */
  record Meaning(String header, String role, @Nullable String firstValue) {}

  List<Meaning> describe();

  /** Reads every row; an {@link InputException} names the first faulty one. */
  void forEach(Consumer<Row> action) throws IOException;

  /** Each row as a guess. */
  default List<OrbitGuess> guesses() throws IOException {
    List<OrbitGuess> guesses = new ArrayList<>();
    forEach(
        row ->
            guesses.add(
                new OrbitGuess(row.cycle().point(), row.cycle().period(), row.cycle().duration())));
    return guesses;
  }
}
