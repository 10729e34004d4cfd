package org.cycledb.support;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The characters that TeX writes as macros. */
public final class TexSigns {
  /** In Unicode's order, which has a final sigma. TeX has no macro for what looks Latin. */
  private static final String SMALL_GREEK =
      "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma"
          + " sigma tau upsilon phi chi psi omega";

  private static final String CAPITAL_GREEK =
      "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega";

  private static final Map<String, String> MACROS = new HashMap<>();

  static {
    name("αβγδεζηθικλμνξοπρςστυφχψω", SMALL_GREEK);
    name("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ-ΣΤΥΦΧΨΩ", CAPITAL_GREEK);
    name("×±≤≥≈≠∞→⟨⟩′", "times pm le ge approx ne infty to langle rangle prime");
    name("\\~^<>|", "textbackslash textasciitilde textasciicircum textless textgreater textbar");
  }

  private TexSigns() {}

  private static void name(String signs, String names) {
    String[] each = names.split(" ", -1);
    for (int i = 0; i < each.length; i++) {
      if (!each[i].equals("-")) {
        MACROS.put(signs.substring(i, i + 1), each[i]);
      }
    }
  }

  /** What prints this character outside mathematics. */
  public static String inText(int codePoint) {
    String sign = Character.toString(codePoint);
    String macro = MACROS.get(sign);
    if (macro != null) {
      return macro.startsWith("text") ? "\\" + macro + "{}" : "$\\" + macro + "$";
    }
    return "#$%&_{}".contains(sign) ? "\\" + sign : sign.replace("−", "$-$");
  }

  /** The character that a macro of this name prints, if it is one of these. */
  public static Optional<String> of(String macro) {
    return MACROS.entrySet().stream()
        .filter(entry -> entry.getValue().equals(macro))
        .map(Map.Entry::getKey)
        .findAny();
  }
}
