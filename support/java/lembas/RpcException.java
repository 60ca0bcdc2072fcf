package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Every failure of a call. The status is the server's, or else: 400 for a request that cannot be sent, 499 for an
 * interrupted thread, 502 for a reply that the method does not declare, 503 for no answer or a cut one, and 504 for
 * the timeout.
 */
public final class RpcException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_TEXT = 500;

  /** What is wrong at one place in a request, such as {@code items[0].sku}. */
  public record Detail(String path, String message) implements Serializable {}

  private final int status;
  private final Detail[] details;

  public RpcException(int status, String message) {
    this(status, message, List.of(), null);
  }

  public RpcException(int status, String message, List<Detail> details, Throwable cause) {
    super(message, cause);
    this.status = status;
    this.details = details.toArray(new Detail[0]);
  }

  /** The HTTP status. */
  public int status() {
    return status;
  }

  public List<Detail> details() {
    return List.of(details);
  }

  @Override
  public String toString() {
    return getClass().getName() + ": " + status + " " + getMessage();
  }

  /** Reads a failure as a gateway writes it, or as other servers and proxies do. */
  static RpcException fromReply(int status, byte[] reply) {
    JsonNode body = Json.parse(reply);
    List<Detail> details = new ArrayList<>();
    for (JsonNode detail : body.path("details")) {
      if (detail.isObject()) details.add(new Detail(detail.path("path").asText(""), detail.path("message").asText("")));
    }
    for (JsonNode message : List.of(body.path("message"), body.path("Message"), body.path("error"), body)) {
      if (message.isTextual()) return new RpcException(status, message.textValue(), details, null);
    }
    String text = new String(reply, StandardCharsets.UTF_8).strip();
    String message = text.isEmpty() ? "HTTP " + status : text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    return new RpcException(status, message, details, null);
  }

  static RpcException timedOut() {
    return new RpcException(504, "The call timed out.");
  }

  /** Also sets the thread's flag again, for the code that is waiting to see it. */
  static RpcException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new RpcException(499, "The call was interrupted.", List.of(), cause);
  }

  static RpcException brokeOff(Throwable cause) {
    return new RpcException(503, "The reply broke off before its end.", List.of(), cause);
  }
}
