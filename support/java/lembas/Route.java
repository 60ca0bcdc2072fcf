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

  final String name;
  final String verb;
  final Fields fields;
  final Spelling spelling;
  private final List<String> segments;
  private final List<String> rivals;

  /** The spelling is JSON text. The rivals are the paths that the server would prefer to this one. */
  public Route(String name, String verb, String path, Fields fields, String spelling, String... rivals) {
    this.name = name;
    this.verb = verb;
    this.fields = fields;
    this.spelling = new Spelling(Json.parse(spelling));
    this.segments = split(path.substring(1));
    this.rivals = List.of(rivals);
  }

  /** The path and the query of a request. */
  String target(JsonNode request) {
    List<String> texts = new ArrayList<>();
    for (String segment : segments) texts.addAll(isParameter(segment) ? fill(segment, request) : List.of(segment));
    for (String rival : rivals) {
      if (fits(split(rival.substring(1)), texts)) throw new Misfit("has a path value that would reach the route " + rival);
    }
    StringJoiner path = new StringJoiner("/", "/", "");
    for (String text : texts) path.add(Percent.encode(text, ":@"));
    if (fields != Fields.QUERY) return path.toString();
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    spelling.pairs(request, "", (key, text) -> {
      if (segments.contains("{" + key + "}") || segments.contains("{" + key + "...}")) return;
      query.add(Percent.encode(key, "") + "=" + Percent.encode(text, ""));
    });
    return path.toString() + query;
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
