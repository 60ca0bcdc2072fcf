import 'dart:convert';
import 'dart:math';

import 'errors.dart';
import 'options.dart';

final _random = Random.secure();
final _badName = RegExp(r"^$|[^\w!#$%&'*+.^`|~-]");
final _badValue = RegExp(r'[^\t -~]');

/// 32 random hexadecimal digits.
String randomId() => [for (var i = 0; i < 8; i++) _random.nextInt(0x10000).toRadixString(16).padLeft(4, '0')].join();

/// The headers that carry a call's context, with their names in lower case.
Map<String, String> contextHeaders(CallOptions client, CallOptions call, Duration? timeout) {
  final headers = <String, String>{'x-rpc-client': 'lembas', 'x-request-id': randomId()};
  final values = <String, Object?>{};
  for (final options in [client, call]) {
    for (final entry in options.headers.entries) {
      headers[entry.key.toLowerCase()] = entry.value;
    }
    for (final entry in options.metadata.entries) {
      values[entry.key] = <String, Object?>{'value': entry.value};
    }
    if (options.authorization case final given?) headers['authorization'] = given;
    if (options.traceId case final given?) headers['x-request-id'] = given;
  }
  if (values.isNotEmpty) headers['x-rpc-values'] = jsonEncode(values).replaceAllMapped(_badValue, _escape);
  if (timeout != null) headers['x-rpc-timeout-ms'] = '${max(1, timeout.inMilliseconds)}';
  for (final entry in headers.entries) {
    // Platforms refuse these too, but quote the value, which may be a secret.
    if (_badName.hasMatch(entry.key)) throw const RpcException(400, 'The name of a header is not valid.');
    if (_badValue.hasMatch(entry.value)) {
      throw RpcException(400, 'The header ${entry.key} has a character that HTTP cannot carry.');
    }
  }
  return headers;
}

String _escape(Match match) => '\\u${match[0]!.codeUnitAt(0).toRadixString(16).padLeft(4, '0')}';
