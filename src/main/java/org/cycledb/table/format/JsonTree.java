package org.cycledb.table.format;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads JSON and JSON Lines as {@link Trees}. Numbers keep the digits that they were written with.
 */
final class JsonTree {
  private final JsonParser parser;
  private int values;

  private JsonTree(JsonParser parser) {
    this.parser = parser;
  }

  static Object read(String text) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();
    try (JsonParser parser =
        factory.createParser(ObjectReadContext.empty(), new StringReader(text))) {
      JsonTree tree = new JsonTree(parser);
      List<Object> roots = new ArrayList<>();
      while (parser.nextToken() != null) {
        roots.add(tree.value(0));
      }
      return Trees.ofRoots(roots);
    } catch (JacksonException e) {
      throw new InputException(
          String.format(
              "it starts as JSON, but is not valid%s: %s. Mend it, or save it as CSV.",
              e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr(),
              Text.quote(e.getOriginalMessage())),
          e);
    }
  }

  private Object value(int depth) {
    Trees.requireWithin(++values, depth);
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(depth + 1));
      }
      return items;
    }
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new LinkedHashMap<>(4);
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        Trees.put(fields, name, value(depth + 1));
      }
      return fields;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getString();
  }
}
