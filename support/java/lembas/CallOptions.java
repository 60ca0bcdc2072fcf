package lembas;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Settings for one call, or for all the calls of a client. The call's win. Instances are immutable. */
public final class CallOptions {
  public static final CallOptions NONE = builder().build();

  final Supplier<String> authorization;
  final Duration timeout;
  final String traceId;
  final Map<String, String> headers;
  final Map<String, Object> metadata;

  private CallOptions(Builder builder) {
    authorization = builder.authorization;
    timeout = builder.timeout;
    traceId = builder.traceId;
    headers = new LinkedHashMap<>(builder.headers);
    metadata = new LinkedHashMap<>(builder.metadata);
  }

  public static Builder builder() {
    return new Builder();
  }

  /** These options, with those of the defaults that they do not set. */
  CallOptions over(CallOptions defaults) {
    Builder merged = builder();
    for (CallOptions options : List.of(defaults, this)) {
      if (options.authorization != null) merged.authorization = options.authorization;
      if (options.timeout != null) merged.timeout = options.timeout;
      if (options.traceId != null) merged.traceId = options.traceId;
      merged.headers.putAll(options.headers);
      merged.metadata.putAll(options.metadata);
    }
    return merged.build();
  }

  public static final class Builder {
    private Supplier<String> authorization;
    private Duration timeout;
    private String traceId;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private final Map<String, Object> metadata = new LinkedHashMap<>();

    private Builder() {}

    /** The Authorization header. An empty one sends none. */
    public Builder authorization(String value) {
      return authorization(() -> value);
    }

    /** Is asked for the Authorization header on each call. */
    public Builder authorization(Supplier<String> source) {
      authorization = source;
      return this;
    }

    /** The time for the whole call, a download's body included. Default: no limit. */
    public Builder timeout(Duration value) {
      timeout = value;
      return this;
    }

    /** Default: a new one for each call. */
    public Builder traceId(String value) {
      traceId = value;
      return this;
    }

    public Builder header(String name, String value) {
      if (name.equalsIgnoreCase("authorization")) return authorization(value);
      headers.put(name.toLowerCase(Locale.ROOT), Objects.requireNonNull(value, "value"));
      return this;
    }

    /** A value for the handler's context: anything that Jackson can write. */
    public Builder metadata(String key, Object value) {
      metadata.put(key, value);
      return this;
    }

    public CallOptions build() {
      return new CallOptions(this);
    }
  }
}
