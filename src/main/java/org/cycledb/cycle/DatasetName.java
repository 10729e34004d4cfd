package org.cycledb.cycle;

import java.util.Map;
import java.util.TreeMap;
import org.cycledb.support.Numbers;

/**
 * A name such as {@code henon(a=1.4,b=0.3)}, taken apart. Any other text is a system's name alone.
 */
public record DatasetName(String system, Map<String, Double> parameters) {
  private static final String PAIR =
      "\\s*[^\\s=,()]+\\s*=\\s*[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?\\s*";

  public static DatasetName of(String name) {
    int open = name.lastIndexOf('(');
    Map<String, Double> parameters = new TreeMap<>();
    if (open < 0 || !name.endsWith(")")) {
      return new DatasetName(name, parameters);
    }
    for (String pair :
        Numbers.plainMinus(name.substring(open + 1, name.length() - 1)).split(",", -1)) {
      String[] sides = pair.split("=", -1);
      if (!pair.matches(PAIR)
          || parameters.put(sides[0].strip(), Double.parseDouble(sides[1]) + 0.0) != null) {
        return new DatasetName(name, Map.of());
      }
    }
    return new DatasetName(name.substring(0, open), parameters);
  }

  /** Whether the other name says the same, and perhaps gives more parameters. */
  public boolean abbreviates(DatasetName other) {
    return system.equals(other.system)
        && other.parameters.entrySet().containsAll(parameters.entrySet());
  }
}
