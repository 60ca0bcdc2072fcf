import 'dart:convert';
import 'dart:typed_data';

/// The part of a file that a download holds. [end] is inclusive.
final class ContentRange {
  const ContentRange(this.start, this.end, this.size);

  final int start;
  final int end;

  /// The size of the whole file, if it is known.
  final int? size;
}

/// A download, an upload or a file in a form.
final class Content {
  /// Content that is streamed, and so can be read once.
  Content(Stream<List<int>> body, {this.type, this.fileName, this.length, this.range}) : _open = (() => body);

  Content.bytes(List<int> bytes, {this.type, this.fileName})
    : _open = (() => Stream<List<int>>.value(bytes)),
      length = bytes.length,
      range = null;

  Content.text(String text, {String type = 'text/plain; charset=utf-8', String? fileName})
    : this.bytes(utf8.encode(text), type: type, fileName: fileName);

  final Stream<List<int>> Function() _open;

  /// The media type.
  final String? type;

  /// A download's name is the server's word: do not use it as a path unchecked.
  final String? fileName;

  /// In bytes, if it is known.
  final int? length;
  final ContentRange? range;

  /// A download holds its connection until this is read or cancelled.
  Stream<List<int>> get body => _open();

  /// Reads the whole body into memory.
  Future<Uint8List> readAsBytes() async {
    final all = BytesBuilder();
    await body.forEach(all.add);
    return all.takeBytes();
  }

  /// Reads the whole body as UTF-8.
  Future<String> readAsString() async => utf8.decode(await readAsBytes(), allowMalformed: true);
}
