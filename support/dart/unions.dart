import 'errors.dart';

/// One member of a union.
final class Member<T> {
  const Member(this.read, {this.fields, this.tags = const [], this.values});

  final T Function(Object? json) read;

  /// The fields that it keeps; null for all.
  final List<String>? fields;

  /// The values of the union's tag that select it.
  final List<Object?> tags;

  /// The values that it knows, if it is an enum.
  final List<Object?>? values;
}

/// What each object has been read as, during the outermost [union]. Without it,
/// members that nest alike would take time exponential in their depth.
Map<Object, Map<Type, Object>>? _known;

/// Reads the member that [tag] selects, or else the fitting one that keeps most
/// fields. What fits none goes to [unknown].
T union<T extends Object>(Object? json, List<Member<T>> members, T Function(Object? json) unknown, {String? tag}) {
  if (json == null) throw Mismatch('must not be null');
  if (tag != null && json is Map<String, Object?> && json.containsKey(tag)) {
    for (final member in members) {
      if (member.tags.contains(json[tag])) return member.read(json);
    }
    return unknown(json);
  }
  final outer = _known;
  final known = outer ?? Map<Object, Map<Type, Object>>.identity();
  final earlier = known[json]?[T];
  if (earlier is T) return earlier;
  _known = known;
  try {
    final T? best = _best<T>(json, members);
    if (best == null && tag != null && json is Map<String, Object?>) throw Mismatch('is missing', '.$tag');
    final T value = best ?? unknown(json);
    known.putIfAbsent(json, () => <Type, Object>{})[T] = value;
    return value;
  } finally {
    _known = outer;
  }
}

T? _best<T extends Object>(Object json, List<Member<T>> members) {
  T? best;
  var most = -2;
  for (final member in members) {
    var kept = 0;
    if (json is Map<String, Object?>) kept = member.fields?.where(json.containsKey).length ?? json.length;
    // An enum reads new values too, so it must not take another member's, such as a date.
    if (member.values case final values?) kept = values.contains(json) ? 1 : -1;
    if (kept <= most) continue;
    try {
      best = member.read(json);
      most = kept;
    } on Mismatch {
      continue;
    }
  }
  return best;
}
