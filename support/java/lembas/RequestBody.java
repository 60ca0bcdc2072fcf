package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a request sends, and the headers that describe it. */
record RequestBody(BodyPublisher publisher, Map<String, String> headers, boolean repeatable) {
  static final RequestBody NONE = new RequestBody(BodyPublishers.noBody(), Map.of(), true);

  static RequestBody of(Route route, JsonNode request) {
    return switch (route.fields) {
      case BODY -> json(request);
      case QUERY -> raw(request);
      case FORM -> form(route, request);
    };
  }

  static RequestBody json(JsonNode value) {
    return new RequestBody(BodyPublishers.ofByteArray(Json.bytes(value)), Map.of("content-type", "application/json"), true);
  }

  private static RequestBody raw(JsonNode request) {
    for (String name : Json.keys(request)) {
      for (Content content : contents(request, name)) {
        Map<String, String> headers = new HashMap<>(Map.of("content-type", content.type()));
        content.fileName().ifPresent(
            file -> headers.put("content-disposition", "attachment; " + Disposition.parameter("filename", file)));
        content.range().ifPresent(range -> {
          String size = range.size().isPresent() ? Long.toString(range.size().getAsLong()) : "*";
          headers.put("content-range", "bytes " + range.start() + "-" + range.end() + "/" + size);
        });
        return new RequestBody(Upload.publisher(name, content), headers, content.isRepeatable());
      }
    }
    return NONE;
  }

  private static RequestBody form(Route route, JsonNode request) {
    String boundary = "lembas-" + ContextHeaders.randomId();
    String opening = "--" + boundary + "\r\nContent-Disposition: form-data; ";
    List<BodyPublisher> pieces = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    route.spelling.pairs(request, "", (key, value) ->
        text.append(opening).append(Disposition.parameter("name", key)).append("\r\n\r\n").append(value).append("\r\n"));
    boolean repeatable = true;
    for (String name : Json.keys(request)) {
      for (Content file : contents(request, name)) {
        if (!file.type().matches("[ -~]*")) throw new Misfit("has a type that HTTP cannot carry").at(name);
        String fileName = file.fileName().filter(given -> !given.isEmpty()).orElse("blob");
        text.append(opening).append(Disposition.parameter("name", name));
        text.append("; ").append(Disposition.parameter("filename", fileName));
        text.append("\r\nContent-Type: ").append(file.type()).append("\r\n\r\n");
        pieces.add(BodyPublishers.ofString(text.toString()));
        pieces.add(Upload.publisher(name, file));
        text.replace(0, text.length(), "\r\n");
        repeatable &= file.isRepeatable();
      }
    }
    pieces.add(BodyPublishers.ofString(text + "--" + boundary + "--\r\n"));
    Map<String, String> headers = Map.of("content-type", "multipart/form-data; boundary=" + boundary);
    return new RequestBody(BodyPublishers.concat(pieces.toArray(new BodyPublisher[0])), headers, repeatable);
  }

  private static List<Content> contents(JsonNode request, String name) {
    if (!(request.get(name) instanceof POJONode raw)) return List.of();
    List<?> values = raw.getPojo() instanceof List<?> list ? list : Collections.singletonList(raw.getPojo());
    List<Content> contents = new ArrayList<>();
    for (Object value : values) {
      if (!(value instanceof Content content)) throw new Misfit("must be content").at(contents.size()).at(name);
      contents.add(content);
    }
    return contents;
  }
}
