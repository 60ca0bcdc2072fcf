package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** One route of google.api.http. */
final class Binding {
  private static final Pattern DOT_SEGMENT = Pattern.compile("/[.][.]?(/|$)");

  final String verb;
  final String template;

  /** The field that the reply is, or null for the whole result. */
  final String responseBody;

  private final String body;

  /** Each gives its piece of the path, or null for a request that does not fit. */
  private final List<Function<JsonNode, String>> parts = new ArrayList<>();

  /** They find the paths that would not reach this route. */
  private final List<Pattern> astray = new ArrayList<>(List.of(DOT_SEGMENT));

  private final Set<String> inPath = new HashSet<>();

  Binding(JsonNode json) {
    verb = json.path("verb").textValue();
    template = json.path("template").textValue();
    body = json.path("body").textValue();
    responseBody = json.path("responseBody").textValue();
    for (JsonNode part : json.path("path")) parts.add(part.isTextual() ? request -> part.textValue() : variable(part));
    for (JsonNode rival : json.path("rivals")) astray.add(pattern(rival));
  }

  /** The path and the query, or null if the request does not fit. */
  String target(JsonNode request, Spelling spelling) {
    StringBuilder path = new StringBuilder();
    for (Function<JsonNode, String> part : parts) {
      String text = part.apply(request);
      if (text == null) return null;
      path.append(text);
    }
    if (path.indexOf("/") != 0) path.insert(0, '/');
    if (astray.stream().anyMatch(pattern -> pattern.matcher(path).find())) return null;
    if ("*".equals(body) || !(request instanceof ObjectNode fields)) return path.toString();
    ObjectNode others = fields.objectNode().setAll(fields);
    if (body != null) others.remove(body);
    return path + spelling.query(others, inPath::contains);
  }

  /** Null if there is none. */
  JsonNode bodyOf(JsonNode request) {
    return body == null ? null : body.equals("*") ? request : request.get(body);
  }

  private Function<JsonNode, String> variable(JsonNode json) {
    List<String> field = new ArrayList<>();
    for (JsonNode name : json.path("field")) field.add(name.textValue());
    inPath.add(String.join(".", field));
    Pattern pattern = pattern(json.path("pattern"));
    return request -> {
      JsonNode value = request;
      for (String name : field) value = value.path(name);
      String plain = value.isMissingNode() ? json.path("zero").asText() : Spelling.plain(value);
      String text = plain.isEmpty() ? "" : "/" + Percent.encode(plain, json.path("slashes").booleanValue() ? "/" : "");
      return pattern.matcher(text).matches() ? text : null;
    };
  }

  private static Pattern pattern(JsonNode source) {
    return Pattern.compile(source.textValue());
  }
}
