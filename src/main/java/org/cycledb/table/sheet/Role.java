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

  private static final Pattern FACTOR =
      Pattern.compile(
          "10\\s*(?:[\\^⁻⁰¹²³⁴-⁹]|\\*\\*)|1[eE][-+]?\\d|[×x*/(\\[]\\s*100+\\b|π|\\b2?pi\\b|%");
  private static final Pattern POWER =
      Pattern.compile("^[-−]|(?:\\^|\\*\\*)\\{?[-−+\\d]|[⁻²³]|[×*]\\s*\\d");

  private final Pattern headers;

  Role(String headers) {
    this.headers = Pattern.compile(headers);
  }

  /** The role that a header names, if it is a usual one. */
  public static Optional<Role> ofHeader(String header) {
    String key = key(header);
    // A unit may follow, as in "T (s)".
    String withoutUnit = key(withoutUnit(header));
    return Stream.of(key, withoutUnit)
        .flatMap(
            name -> Arrays.stream(values()).filter(role -> role.headers.matcher(name).matches()))
        .findFirst();
  }

  /** A header without the brackets at its end. */
  public static String withoutUnit(String header) {
    return header.replaceFirst("\\s+[(\\[][^()\\[\\]]*[)\\]]$", "");
  }

  /** Whether a header has more in it than a name: a unit, or a sign that may mean something. */
  public static boolean isQualified(String header) {
    return !header.matches(
            "(?:[\\p{L}\\p{Nd}₀-₉\\s_.:{}|()\\[\\]$\\\\]|(?<=\\p{L})-(?=\\p{L})|(?<=n)[\u0302\u0303])*+")
        || (!withoutUnit(header).equals(header)
            && Arrays.stream(values())
                .noneMatch(role -> role.headers.matcher(key(header)).matches()));
  }

  /**
   * Whether a header says that its numbers are some multiple, power or function of the quantity.
   */
  public static boolean isScaled(String header) {
    String name = withoutUnit(header);
    return FACTOR.matcher(header).find()
        || POWER.matcher(name).find()
        || header.substring(name.length()).matches("(?i).*\\b(log\\d*|ln|inv|inverse|bits?)\\b.*");
  }

  /** Lower case, without spaces or punctuation, and with Λ and ñ spelled out. */
  public static String key(String header) {
    String plain =
        Normalizer.normalize(
                header.contains("\\") ? Tex.typed(header, macro -> {}) : header,
                Normalizer.Form.NFKD)
            .toLowerCase(Locale.ROOT);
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

  /** Whether a header is a usual one for a column that gives the stability. */
  public static boolean namesStability(String header) {
    return ofHeader(header).filter(Role::givesStability).isPresent();
  }

  public boolean givesStability() {
    return compareTo(STABILITY) >= 0 && compareTo(COMPLEX_MULTIPLIERS) <= 0;
  }
}
