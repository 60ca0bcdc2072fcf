package lembas;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The headers that carry a call's options, but for the time left, which changes with each hop. */
final class ContextHeaders {
  private ContextHeaders() {}

  static Map<String, String> of(CallOptions options, String accept) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("accept", accept);
    headers.put("x-rpc-client", "lembas");
    headers.put("x-request-id", options.traceId != null ? options.traceId : randomId());
    headers.putAll(options.headers);
    String authorization = options.authorization == null ? null : options.authorization.get();
    if (authorization != null && !authorization.isEmpty()) headers.put("authorization", authorization);
    if (!options.metadata.isEmpty()) headers.put("x-rpc-values", values(options.metadata));
    return headers;
  }

  static String randomId() {
    return UUID.randomUUID().toString().replace("-", "");
  }

  private static String values(Map<String, Object> metadata) {
    ObjectNode values = Json.MAPPER.createObjectNode();
    metadata.forEach((key, value) -> {
      try {
        values.putObject(key).set("value", Json.MAPPER.valueToTree(value));
      } catch (IllegalArgumentException cause) {
        throw new RpcException(400, "The metadata " + key + " cannot be written as JSON.", List.of(), cause);
      }
    });
    return Json.ascii(values);
  }
}
