package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * How values are spelt in a URL or a form. "text": a string as it is. "mixed": a string in quotes if it could be taken
 * for another type. "list": a key for each item. An object: dotted keys. All else is JSON text.
 */
record Spelling(JsonNode table) {
  private static final Pattern LOOKS_LIKE_JSON = Pattern.compile("(?s)[\"\\[{].*|[-+.\\d][-+.\\deE]*|true|false|null");
  private static final Pattern LOOKS_LIKE_LIST = Pattern.compile("(?s)\\[.*|null|");

  Spelling of(String field) {
    return new Spelling(table.has(field) ? table.get(field) : table.path("*"));
  }

  String spell(JsonNode value) {
    boolean plain = value.isTextual() && (is("text") || !LOOKS_LIKE_JSON.matcher(value.textValue()).matches());
    return plain ? value.textValue() : Json.text(value);
  }

  /** Gives the keys and texts that spell the fields of an object. */
  void pairs(JsonNode object, String prefix, BiConsumer<String, String> out) {
    for (String name : Json.keys(object)) {
      JsonNode value = object.get(name);
      Spelling how = of(name);
      if (value.isPojo()) continue;
      if (how.table.isObject() && value.isObject() && !value.isEmpty()) {
        how.pairs(value, prefix + name + ".", out);
      } else if (how.is("list") && repeatsItsKey(value)) {
        for (JsonNode item : value) out.accept(prefix + name, plain(item));
      } else {
        out.accept(prefix + name, how.spell(value));
      }
    }
  }

  /** The query, with its "?", for the fields that are not in the path. */
  String query(JsonNode object, Predicate<String> inPath) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    pairs(object, "", (key, text) -> {
      if (!inPath.test(key)) query.add(Percent.encode(key, "") + "=" + Percent.encode(text, ""));
    });
    return query.toString();
  }

  private boolean is(String kind) {
    return kind.equals(table.textValue());
  }

  private static boolean repeatsItsKey(JsonNode value) {
    if (!value.isArray() || value.isEmpty()) return false;
    return value.size() > 1 || !LOOKS_LIKE_LIST.matcher(plain(value.get(0))).matches();
  }

  static String plain(JsonNode value) {
    return value.isTextual() ? value.textValue() : Json.text(value);
  }
}
