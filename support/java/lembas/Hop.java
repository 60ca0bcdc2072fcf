package lembas;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** One HTTP request of a call. */
record Hop(URI uri, String verb, Map<String, String> headers, RequestBody body, boolean away) {
  HttpRequest request(Deadline deadline) {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri).method(verb, body.publisher());
    // Otherwise the JDK asks to upgrade to HTTP/2, which many servers take for a WebSocket.
    if (uri.getScheme().equalsIgnoreCase("http")) request.version(HttpClient.Version.HTTP_1_1);
    headers.forEach((name, value) -> set(request, name, value));
    body.headers().forEach((name, value) -> set(request, name, value));
    if (deadline.isSet()) {
      Duration left = Duration.ofNanos(deadline.nanosLeft());
      request.timeout(left);
      if (!away) request.setHeader("x-rpc-timeout-ms", Long.toString(left.toMillis() + 1));
    }
    return request.build();
  }

  /**
   * The request that follows a redirect, or null if none can. Another origin gets no credentials, metadata or other
   * header of ours. A download is fetched with GET, unless the very same path has only moved to another origin.
   */
  Hop redirected(int status, String location, boolean download) {
    URI next;
    try {
      // The JDK drops the last segment of the path for a reference that is only a query.
      next = uri.resolve(new URI(location.startsWith("?") ? uri.getRawPath() + location : location));
    } catch (URISyntaxException malformed) {
      return null;
    }
    if (!isHttp(next)) return null;
    boolean samePath = next.getRawPath().equals(uri.getRawPath()) && Objects.equals(next.getRawQuery(), uri.getRawQuery());
    boolean repeats = (status == 307 || status == 308) && (!download || samePath);
    if (repeats ? !body.repeatable() : !download && !verb.equals("GET")) return null;
    boolean leaves = away || !origin(next).equals(origin(uri));
    Map<String, String> kept = new LinkedHashMap<>(headers);
    if (leaves) kept.keySet().retainAll(Set.of("range", "if-range"));
    return new Hop(next, repeats ? verb : "GET", kept, repeats ? body : RequestBody.NONE, leaves);
  }

  static boolean isHttp(URI uri) {
    return uri.getHost() != null && uri.getPort() <= 65_535 && String.valueOf(uri.getScheme()).matches("(?i)https?");
  }

  static String origin(URI uri) {
    int port = uri.getPort() >= 0 ? uri.getPort() : uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    return (uri.getScheme() + "://" + uri.getHost() + ":" + port).toLowerCase(Locale.ROOT);
  }

  private static void set(HttpRequest.Builder request, String name, String value) {
    try {
      request.setHeader(name, value);
    } catch (IllegalArgumentException refused) {
      // Not kept as the cause: it quotes the value, which may be a secret.
      throw new RpcException(400, "The header " + name + " is reserved, or has a character that HTTP cannot carry.");
    }
  }
}
