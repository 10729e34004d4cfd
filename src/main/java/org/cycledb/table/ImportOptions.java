package org.cycledb.table;

import java.nio.charset.Charset;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Coverage;
import org.cycledb.support.Options;
import org.jspecify.annotations.Nullable;

/**
 * How to read a table, where it cannot be told from the file. Immutable: each method returns a
 * changed copy.
 */
public final class ImportOptions extends Options<ImportOptions> {
  String columns = "";
  List<String> observables = List.of();
  List<String> means = List.of();
  @Nullable Integer marginal;
  @Nullable Charset encoding;
  boolean decimalComma;
  boolean reciprocal;
  List<Integer> tables = List.of();
  @Nullable String member;
  Coverage declared = Coverage.NONE;

  /** The names of a point's coordinates, if the rows are guesses; otherwise null. */
  @Nullable List<String> coordinates;

  private ImportOptions() {}

  /** Everything from the file's header. */
  public static ImportOptions defaults() {
    return new ImportOptions();
  }

  /** Maps columns by position or name, as in {@code symbols=1,duration=2,stability=Lambda}. */
  public ImportOptions columns(String mapping) {
    return copy(options -> options.columns = mapping);
  }

  /** Keeps these columns as observables: each a header, or {@code NAME=COLUMN}. */
  public ImportOptions observables(List<String> columnsToKeep) {
    return copy(options -> options.observables = List.copyOf(columnsToKeep));
  }

  /** The same for columns that hold a mean over each cycle, and not a sum. */
  public ImportOptions means(List<String> columnsToKeep) {
    return copy(options -> options.means = List.copyOf(columnsToKeep));
  }

  /**
   * Drops this many multipliers of each cycle, those nearest modulus 1. If null, the table's own
   * count is used.
   */
  public ImportOptions marginal(@Nullable Integer count) {
    return copy(options -> options.marginal = count);
  }

  /** Reads the file in this encoding. If null, it is UTF-8, or what its byte-order mark says. */
  public ImportOptions encoding(@Nullable Charset charset) {
    return copy(options -> options.encoding = charset);
  }

  /** Says that {@code 1,234} has a decimal comma, for a file in which nothing else does. */
  public ImportOptions decimalComma(boolean value) {
    return copy(options -> options.decimalComma = value);
  }

  /**
   * Declares, on the caller's word, that the dataset then holds every prime cycle within these
   * bounds.
   */
  public ImportOptions complete(Bounds bounds) {
    bounds.requireBounded();
    return copy(options -> options.declared = declared.union(Coverage.of(bounds)));
  }

  /** Says that 1/Λ is a multiplier too, as in a billiard or any Hamiltonian system. */
  public ImportOptions reciprocal(boolean value) {
    return copy(options -> options.reciprocal = value);
  }

  /** In a file with several tables, reads and joins those with these numbers, from 1. */
  public ImportOptions tables(List<Integer> numbers) {
    return copy(options -> options.tables = numbers.stream().distinct().toList());
  }

  /** In a zip archive of several files, reads the one with this name. */
  public ImportOptions member(@Nullable String name) {
    return copy(options -> options.member = name);
  }

  /** The file of a zip archive that is to be read; null if none is named. */
  public @Nullable String member() {
    return member;
  }

  /** How far the caller says that the dataset is complete. */
  public Coverage declared() {
    return declared;
  }

  /** Whether any choice says how to read the columns, which only a table leaves open. */
  public boolean describesColumns() {
    return !columns.isBlank()
        || !observables.isEmpty()
        || !means.isEmpty()
        || marginal != null
        || reciprocal
        || !tables.isEmpty();
  }

  /** For rows that are guesses, whose points have these coordinates. They need no stability. */
  public ImportOptions ofGuesses(List<String> names) {
    return copy(options -> options.coordinates = names);
  }
}
