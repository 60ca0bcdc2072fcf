import 'dart:convert';

import 'errors.dart';

/// The data of each item in a stream of server-sent events. Fails with the
/// server's error, or with a 503 if the stream stops before its `end` event.
Stream<String> eventData(Stream<List<int>> chunks) async* {
  final lines = const LineSplitter().bind(const Utf8Decoder(allowMalformed: true).bind(chunks));
  final data = <String>[];
  var name = '';
  var ended = false;
  await for (final line in lines) {
    // Reading on to the end of the body keeps the connection for the next call.
    if (ended) continue;
    if (line.isNotEmpty) {
      final colon = line.indexOf(':');
      final field = colon < 0 ? line : line.substring(0, colon);
      final value = colon < 0 ? '' : line.substring(line.startsWith(' ', colon + 1) ? colon + 2 : colon + 1);
      if (field == 'event') name = value;
      if (field == 'data') data.add(value);
      continue;
    }
    if (data.isNotEmpty) {
      final text = data.join('\n');
      if (name == 'error') throw errorFromReply(_status(text), text);
      if (name == 'end') ended = true;
      if (name == '' || name == 'message') yield text;
    }
    name = '';
    data.clear();
  }
  if (!ended) throw const RpcException(503, 'The reply broke off.');
}

int _status(String text) {
  if (tryJson(text) case {'status': final int status} when status >= 400 && status < 600) return status;
  return 500;
}
