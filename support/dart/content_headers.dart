import 'content.dart';

/// [text] as percent-encoded UTF-8, fit for an extended header parameter.
String extended(String text) {
  final encoded = Uri.encodeComponent(text).replaceAllMapped(
    RegExp("['()*]"),
    (match) => '%${match[0]!.codeUnitAt(0).toRadixString(16).toUpperCase()}',
  );
  return "UTF-8''$encoded";
}

/// A header parameter in plain ASCII and, if that loses anything, exactly.
String parameter(String key, String value) {
  final plain = value.replaceAll(RegExp(r'[^ -~]|["\\%]'), '_');
  return plain == value ? '$key="$value"' : '$key*=${extended(value)}; $key="$plain"';
}

/// The media type of [content], if a header can carry it.
String mediaType(Content content) {
  final type = content.type ?? '';
  return RegExp(r'^[!-~][ -~]*$').hasMatch(type) ? type : 'application/octet-stream';
}

/// The content that came with these headers.
Content receivedContent(Map<String, String> headers, Stream<List<int>> body) {
  final range = RegExp(r'^bytes (\d{1,15})-(\d{1,15})/(\d{1,15}|\*)$').firstMatch(headers['content-range'] ?? '');
  return Content(
    body,
    type: headers['content-type'],
    fileName: _fileName(headers['content-disposition'] ?? ''),
    // The HTTP client undoes an encoding, and then the length is not the body's.
    length: headers.containsKey('content-encoding') ? null : int.tryParse(headers['content-length'] ?? ''),
    range: range == null ? null : ContentRange(int.parse(range[1]!), int.parse(range[2]!), int.tryParse(range[3]!)),
  );
}

String? _fileName(String header) {
  String? plain;
  for (final match in RegExp(r';[ \t]*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))').allMatches(header)) {
    final key = match[1]!.toLowerCase();
    final value = match[2]?.replaceAllMapped(RegExp(r'\\(["\\])'), (escape) => escape[1]!) ?? match[3]!.trim();
    if (key == 'filename') plain ??= value;
    if (key != 'filename*') continue;
    final exact = RegExp(r"^utf-8'[^']*'((?:[!-$&-~]|%[\da-f]{2})*)$", caseSensitive: false).firstMatch(value);
    try {
      if (exact != null) return Uri.decodeComponent(exact[1]!);
    } on FormatException {
      continue;
    }
  }
  return plain;
}
