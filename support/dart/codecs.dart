import 'dart:convert' show base64;
import 'dart:typed_data';

import 'content.dart';
import 'errors.dart';

/// A generated type.
abstract interface class Model {
  /// The value as it is on the wire.
  Object? toJson();
}

/// Converts between a Dart value and its JSON, or throws a [Mismatch].
final class Codec<T> {
  const Codec(this._read, this._write);

  final T Function(Object? json) _read;
  final Object? Function(T value) _write;

  T read(Object? json) => _read(json);
  Object? write(T value) => _write(value);
}

/// [json] itself if it is a [T], which [what] names.
T expect<T>(Object? json, String what) {
  if (json is T) return json;
  throw Mismatch('must be $what');
}

Codec<T> _plain<T>(String what) => Codec<T>((json) => expect<T>(json, what), (value) => value);

const _safeInteger = 9007199254740991;
bool _isSafe(num value) => value >= -_safeInteger && value <= _safeInteger && value == value.truncate();

final Codec<Object?> anything = _plain<Object?>('JSON');
final Codec<Object> scalar = Codec<Object>(
  (json) => json is num ? json : expect<String>(json, 'a string or a number'),
  (value) => value,
);
final Codec<String> string = _plain<String>('a string');
final Codec<bool> boolean = _plain<bool>('true or false');
final Codec<num> numeric = _plain<num>('a number');

/// Content stays as it is, to be taken out of the request before that is sent.
final Codec<Content> content = _plain<Content>('content');

final Codec<double> number = Codec<double>((json) => numeric.read(json).toDouble(), (value) {
  if (!value.isFinite) throw Mismatch('holds a number that is not finite');
  // As a map's key or in a path, 2.0 must read "2".
  return _isSafe(value) ? value.toInt() : value;
});

int _whole(Object? json) {
  if (json is num && _isSafe(json)) return json.toInt();
  throw Mismatch('must be a whole number of at most 53 bits');
}

final Codec<int> integer = Codec<int>(_whole, _whole);

final _digits = RegExp(r'^-?\d+$');
final Codec<BigInt> bigint = Codec<BigInt>((json) {
  if (json is String && _digits.hasMatch(json)) return BigInt.parse(json);
  throw Mismatch('must be a whole number in a string');
}, (value) => value.toString());

final _instant = RegExp(r'^[+-]?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$');
final Codec<DateTime> date = Codec<DateTime>((json) {
  final value = json is String && _instant.hasMatch(json) ? DateTime.tryParse(json) : null;
  return value ?? (throw Mismatch('must be a date and time'));
}, (value) => DateTime.fromMillisecondsSinceEpoch(value.millisecondsSinceEpoch, isUtc: true).toIso8601String());

final Codec<Uint8List> bytes = Codec<Uint8List>((json) {
  try {
    return base64.decode(base64.normalize(string.read(json ?? '')));
  } on FormatException {
    throw Mismatch('must be base64');
  }
}, (value) => base64.encode(value));

Codec<T> literal<T>(Codec<T> codec, T only) => Codec<T>((json) {
  if (json == only) return only;
  throw Mismatch('must be $only');
}, codec.write);

Codec<T> model<T extends Model>(T Function(Object? json) read) => Codec<T>(read, (value) => value.toJson());

Codec<T?> nullable<T extends Object>(Codec<T> codec) =>
    Codec<T?>((json) => json == null ? null : codec.read(json), (value) => value == null ? null : codec.write(value));

Codec<List<T>> list<T>(Codec<T> codec) => Codec<List<T>>((json) {
  final items = expect<List<Object?>>(json ?? const <Object?>[], 'a list');
  return List<T>.generate(items.length, (index) => at<T>(index, () => codec.read(items[index])));
}, (items) => <Object?>[for (final item in items) codec.write(item)]);

Codec<Map<K, V>> map<K, V>(Codec<K> keys, Codec<V> values) => Codec<Map<K, V>>(
  (json) => <K, V>{
    for (final entry in expect<Map<String, Object?>>(json ?? const <String, Object?>{}, 'an object').entries)
      at<K>(entry.key, () => _key<K>(keys, entry.key)): at<V>(entry.key, () => values.read(entry.value)),
  },
  (all) => <String, Object?>{for (final entry in all.entries) '${keys.write(entry.key)}': values.write(entry.value)},
);

K _key<K>(Codec<K> keys, String text) {
  try {
    return keys.read(text);
  } on Mismatch {
    return keys.read(num.tryParse(text));
  }
}
