package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** How one method is reached, for generated code. */
public final class Route {
  /** Where the fields go that are neither in the path nor raw. */
  public enum Fields {
    BODY,
    QUERY,
    FORM
  }

  /** A request that is ready to go. The reply will be the result's field responseBody, unless that is null. */
  record Prepared(String verb, String target, RequestBody body, String responseBody) {}

  final String name;
  private final String verb;
  final Fields fields;
  final Spelling spelling;
  private final List<String> segments;
  private final List<String> rivals;
  private final List<Binding> bindings = new ArrayList<>();

  /** The spelling is JSON text. The rivals are the paths that the server would prefer to this one. */
  public Route(String name, String verb, String path, Fields fields, String spelling, String... rivals) {
    this.name = name;
    this.verb = verb;
    this.fields = fields;
    this.spelling = new Spelling(Json.parse(spelling));
    this.segments = split(path.substring(1));
    this.rivals = List.of(rivals);
  }

  /** A method that has google.api.http. The spelling and each binding are JSON text. */
  public static Route bound(String name, String spelling, String... bindings) {
    Route route = new Route(name, "POST", "/", Fields.BODY, spelling);
    for (String binding : bindings) route.bindings.add(new Binding(Json.parse(binding)));
    return route;
  }

  Prepared prepare(JsonNode request) {
    if (bindings.isEmpty()) return new Prepared(verb, target(request), RequestBody.of(this, request), null);
    for (Binding binding : bindings) {
      String target = binding.target(request, spelling);
      if (target == null) continue;
      JsonNode body = binding.bodyOf(request);
      return new Prepared(binding.verb, target, body == null ? RequestBody.NONE : RequestBody.json(body), binding.responseBody);
    }
    List<String> templates = bindings.stream().map(binding -> binding.template).toList();
    throw new Misfit("has path values that do not fit " + String.join(" or ", templates));
  }

  /** The path and the query of a request. */
  private String target(JsonNode request) {
    List<String> texts = new ArrayList<>();
    for (String segment : segments) texts.addAll(isParameter(segment) ? fill(segment, request) : List.of(segment));
    for (String rival : rivals) {
      if (fits(split(rival.substring(1)), texts)) throw new Misfit("has a path value that would reach the route " + rival);
    }
    StringJoiner path = new StringJoiner("/", "/", "");
    for (String text : texts) path.add(Percent.encode(text, ":@"));
    if (fields != Fields.QUERY) return path.toString();
    return path + spelling.query(request, key -> segments.contains("{" + key + "}") || segments.contains("{" + key + "...}"));
  }

  /** Reads a result, or one item of a stream. */
  <T> T read(Codec<T> codec, byte[] reply) {
    JsonNode json = Json.parse(reply);
    if (json.isMissingNode()) throw unusable("it is not JSON");
    try {
      return codec.read(json);
    } catch (Misfit misfit) {
      throw unusable(misfit.getMessage());
    } catch (StackOverflowError tooDeep) {
      throw unusable("it is nested too deeply");
    }
  }

  RpcException unusable(String why) {
    return new RpcException(502, "The reply to " + name + " cannot be used: " + why + ".");
  }

  private List<String> fill(String segment, JsonNode request) {
    boolean rest = segment.endsWith("...}");
    String field = segment.substring(1, segment.length() - (rest ? 4 : 1));
    JsonNode value = request;
    Spelling how = spelling;
    for (String step : field.split("\\.")) {
      value = value.path(step);
      how = how.of(step);
    }
    String text = value.isMissingNode() ? "" : how.spell(value);
    List<String> parts = rest ? split(text) : List.of(text);
    // Proxies resolve these away, so the call would go elsewhere.
    if (text.isEmpty() || parts.contains(".") || parts.contains("..")) {
      throw new Misfit("is part of the path, so it cannot be empty, \".\" or \"..\"").at(field);
    }
    return parts.contains("") ? List.of(text) : parts;
  }

  private static boolean fits(List<String> pattern, List<String> texts) {
    boolean open = pattern.get(pattern.size() - 1).endsWith("...}");
    if (open ? texts.size() < pattern.size() : texts.size() != pattern.size()) return false;
    for (int index = 0; index < pattern.size(); index++) {
      if (!isParameter(pattern.get(index)) && !pattern.get(index).equals(texts.get(index))) return false;
    }
    return true;
  }

  private static boolean isParameter(String segment) {
    return segment.startsWith("{") && segment.endsWith("}");
  }

  private static List<String> split(String path) {
    return List.of(path.split("/", -1));
  }
}
