import 'content.dart';
import 'content_headers.dart';
import 'context_headers.dart';
import 'errors.dart';
import 'route.dart';

/// The body of a request, and the headers that describe it.
final class Payload {
  const Payload(this._parts, this.headers, {this.repeatable = false});

  factory Payload.of(Route route, Map<String, Object?> request) {
    if (route.fields == 'form') return _multipart(route, request);
    final content = route.raw.isEmpty ? null : request[route.raw.first];
    if (content is! Content) return none;
    final name = content.fileName ?? '';
    return Payload([content], {
      'content-type': mediaType(content),
      'content-disposition': name.isEmpty ? 'inline' : 'attachment; ${parameter('filename', name)}',
      if (content.range case final range?) 'content-range': 'bytes ${range.start}-${range.end}/${range.size ?? '*'}',
    });
  }

  factory Payload.json(String text) =>
      Payload([Content.text(text)], const {'content-type': 'application/json'}, repeatable: true);

  static const Payload none = Payload([], {}, repeatable: true);

  final List<Content> _parts;
  final Map<String, String> headers;

  /// Whether it can be sent again after a redirect.
  final bool repeatable;

  /// In bytes, if it is known.
  int? get length {
    var total = 0;
    for (final part in _parts) {
      final size = part.length;
      if (size == null) return null;
      total += size;
    }
    return total;
  }

  Stream<List<int>> open() async* {
    try {
      for (final part in _parts) {
        final size = part.length;
        var count = 0;
        // The last bytes wait for the source's end, or a cut body could pass for a whole one.
        List<int>? last;
        await for (final chunk in part.body) {
          if (chunk.isEmpty) continue;
          count += chunk.length;
          if (size != null && count > size) break;
          if (count == size) {
            last = chunk;
          } else {
            yield chunk;
          }
        }
        if (size != null && count != size) throw RpcException(400, 'The content is not $size bytes long, as it says.');
        if (last != null) yield last;
      }
    } on RpcException {
      rethrow;
    } catch (error) {
      throw RpcException(400, 'The content cannot be read.', cause: error);
    }
  }
}

Payload _multipart(Route route, Map<String, Object?> request) {
  final boundary = 'lembas-${randomId()}';
  final parts = <Content>[];
  void add(String name, String more, Content value) {
    final head = '--$boundary\r\nContent-Disposition: form-data; ${parameter('name', name)}$more\r\n\r\n';
    parts.addAll([Content.text(head), value, Content.text('\r\n')]);
  }

  for (final (key, text) in route.pairs(request)) {
    add(key, '', Content.text(text));
  }
  for (final key in route.raw) {
    final value = request[key];
    final files = value is List<Object?> ? value : <Object?>[value];
    for (final file in files.whereType<Content>()) {
      final name = file.fileName ?? '';
      add(key, '; ${parameter('filename', name.isEmpty ? 'blob' : name)}\r\nContent-Type: ${mediaType(file)}', file);
    }
  }
  parts.add(Content.text('--$boundary--\r\n'));
  return Payload(parts, {'content-type': 'multipart/form-data; boundary=$boundary'});
}
