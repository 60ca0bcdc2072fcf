import 'dart:convert';

/// One thing that is wrong with a request.
final class ErrorDetail {
  const ErrorDetail(this.path, this.message);

  /// The place, such as `items[0].sku`.
  final String path;
  final String message;
}

/// Why a call failed.
final class RpcException implements Exception {
  const RpcException(this.status, this.message, {this.details = const [], this.cause});

  /// The server's HTTP status; or 400 for a request that cannot be sent, 499
  /// for a cancelled call, 502 for a reply that is not what the method
  /// declares, 503 for no answer or a cut reply, and 504 for the timeout.
  final int status;
  final String message;
  final List<ErrorDetail> details;

  /// The error behind this one, if it arose on this side.
  final Object? cause;

  @override
  String toString() => 'RpcException($status): $message';
}

/// A value that does not fit its type. A `fromJson` constructor throws it.
final class Mismatch extends FormatException {
  Mismatch(this.problem, [this.path = '']) : super('value$path $problem');

  final String problem;
  final String path;
}

/// Runs [action], and adds [step] to the place of a [Mismatch].
T at<T>(Object step, T Function() action) {
  try {
    return action();
  } on Mismatch catch (error) {
    throw Mismatch(error.problem, (step is int ? '[$step]' : '.$step') + error.path);
  }
}

/// The JSON value in [text], or null if there is none.
Object? tryJson(String text) {
  try {
    return jsonDecode(text);
  } on FormatException {
    return null;
  }
}

/// Reads a failure as Lembas, Frodo, Abide or Oto write it, or a proxy's text.
RpcException errorFromReply(int status, String text) {
  final body = tryJson(text);
  final fields = body is Map<String, Object?> ? body : const <String, Object?>{};
  final message = fields['message'] ?? fields['Message'] ?? fields['error'] ?? body;
  final details = fields['details'];
  final plain = text.trim().isEmpty ? 'HTTP $status' : String.fromCharCodes(text.trim().runes.take(500));
  return RpcException(
    status,
    message is String ? message : plain,
    details: [
      if (details is List<Object?>)
        for (final detail in details.whereType<Map<String, Object?>>())
          ErrorDetail('${detail['path'] ?? ''}', '${detail['message'] ?? ''}'),
    ],
  );
}
