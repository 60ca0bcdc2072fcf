/// Options for all calls of a client, or for one call. The call's win.
final class CallOptions {
  const CallOptions({
    this.authorization,
    this.metadata = const {},
    this.headers = const {},
    this.timeout,
    this.traceId,
    this.cancel,
  });

  /// The `Authorization` header, such as `Bearer abc`.
  final String? authorization;

  /// JSON values that the handler gets as its context's metadata.
  final Map<String, Object?> metadata;
  final Map<String, String> headers;

  /// Counts from the call to the last byte of the reply. There is none by
  /// default, and a client's own does not apply to a stream of events.
  final Duration? timeout;

  /// By default, each call makes a new one.
  final String? traceId;

  /// When this completes, the call fails with status 499. A future holds on to
  /// its calls until it completes, so do not share one among very many.
  final Future<void>? cancel;
}
