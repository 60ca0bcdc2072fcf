import 'codecs.dart';
import 'errors.dart';

/// The value of a field that may be either absent or null: `null` leaves the
/// field out, and `Present(null)` sends null.
final class Present<T> {
  const Present(this.value);

  final T value;
}

/// Reads the fields of an object by name, or the items of a tuple by index.
final class Fields {
  Fields(Object? json) : _all = expect<Map<String, Object?>>(json, 'an object');

  /// [aliases] gives, for each other name that a field is read by, its own.
  Fields.aliased(Object? json, Map<String, String> aliases)
    : _all = <Object, Object?>{
        for (final entry in expect<Map<String, Object?>>(json, 'an object').entries)
          aliases[entry.key] ?? entry.key: entry.value,
      };

  Fields.tuple(Object? json) : _all = expect<List<Object?>>(json, 'a list').asMap();

  final Map<Object, Object?> _all;
  final Set<Object> _seen = {};

  T need<T>(Object key, Codec<T> codec) {
    _seen.add(key);
    return at<T>(key, () {
      if (!_all.containsKey(key)) throw Mismatch('is missing');
      return codec.read(_all[key]);
    });
  }

  T? optional<T extends Object>(Object key, Codec<T> codec) {
    _seen.add(key);
    return _all[key] == null ? null : need<T>(key, codec);
  }

  Present<T>? present<T>(Object key, Codec<T> codec) => _all.containsKey(key) ? Present<T>(need<T>(key, codec)) : null;

  /// The fields that have not been read.
  Map<String, T> otherFields<T>(Codec<T> codec) => <String, T>{for (final key in _others()) '$key': need<T>(key, codec)};

  /// The items that have not been read.
  List<T> otherItems<T>(Codec<T> codec) => <T>[for (final key in _others()) need<T>(key, codec)];

  List<Object> _others() => _all.keys.where((key) => !_seen.contains(key)).toList();
}

/// A tuple's JSON, from those of its [count] items that are there and its rest.
List<Object?> tuple(int count, Map<int, Object?> items, List<Object?> rest) {
  for (var index = 0; index < (rest.isEmpty ? items.length : count); index++) {
    if (!items.containsKey(index)) throw Mismatch('holds a tuple that lacks an item before its last');
  }
  return [...items.values, ...rest];
}
