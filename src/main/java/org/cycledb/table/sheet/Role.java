package org.cycledb.table.sheet;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column of a table means, and the headers that say so. */
public enum Role {
  SYMBOLS("symbols?|itinerary|word|code|symbol(ic)?(sequence|string|code)|sequence"),
  PERIOD("period|np?|length|len|(topological|symbolic|word|cycle)length|nsymbols"),
  DURATION("duration|tp?|time|(flow|flight|cycle)time|periodt|timeperiod"),
  TRANSLATION(
      "(translation|shift|displacement|jump|ntilde|tilden|nhat|hatn|winding|windingnumber)(p|[xyz]|\\d+)?"),
  STABILITY("stability|lambda[pe]?|abslambda|(floquet|expanding)?(multiplier|eigenvalue)"),
  STABILITY_INDEX("stabilityindex|ν"),
  LOG_STABILITY("(log|ln)(abs)?(stability|lambdap?|multiplier)"),
  EXPONENT("(floquet|lyapunov|stability)?exponent|lyapunov"),
  MULTIPLIERS("(floquet)?(multipliers|eigenvalues)|(lambda|multiplier|eigenvalue)\\d+"),
  COMPLEX_MULTIPLIERS(
      "(re|im|real|imag)(lambda|multiplier|eigenvalue)\\d*|(lambda|multiplier|eigenvalue)\\d*(re|im|real|imag)"),
  POINT("point\\d+"),
  RESIDUAL("residual");

  private final Pattern headers;

  Role(String headers) {
    this.headers = Pattern.compile(headers);
  }

  /** The role that a header names, if it is a usual one. */
  public static Optional<Role> ofHeader(String header) {
    String key = key(header);
    // A unit may follow, as in "T (s)".
    String withoutUnit = key(header.replaceFirst("\\s+[(\\[][^()\\[\\]]*[)\\]]$", ""));
    return Stream.of(key, withoutUnit)
        .flatMap(
            name -> Arrays.stream(values()).filter(role -> role.headers.matcher(name).matches()))
        .findFirst();
  }

  /** Lower case, without spaces or punctuation, and with Λ and ñ spelled out. */
  public static String key(String header) {
    String plain = Normalizer.normalize(header, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    // Keep the slash, so that 1/Λ and lnΛ/T are not taken for Λ or ln Λ.
    return plain
        .replace("λ", "lambda")
        .replace("n\u0303", "ntilde")
        .replace("n\u0302", "nhat")
        .replaceAll("[^\\p{L}\\p{N}/]", "");
  }

  /** Whether it may take several columns. */
  public boolean isList() {
    return this == TRANSLATION
        || this == MULTIPLIERS
        || this == COMPLEX_MULTIPLIERS
        || this == POINT;
  }

  /** Its name in {@code --columns}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean givesStability() {
    return compareTo(STABILITY) >= 0 && compareTo(COMPLEX_MULTIPLIERS) <= 0;
  }
}
