import 'dart:convert' show jsonEncode;

import 'errors.dart';
import 'route.dart';

final _dotSegment = RegExp(r'/[.][.]?(/|$)');
final _marks = RegExp(r"[!'()*]");

/// A field in a path, whose encoded text must match [pattern].
final class Variable {
  const Variable(this.field, this.pattern, {this.slashes = false, this.zero = ''});

  final List<String> field;
  final String pattern;
  final bool slashes;

  /// Its text when it is left out.
  final String zero;

  String? _text(Object? request) {
    Object? value = request;
    for (final name in field) {
      final holder = value;
      value = holder is Map<String, Object?> ? holder[name] : null;
    }
    final encoded = percentEncoded('${value ?? zero}')
        .replaceAllMapped(_marks, (mark) => '%${mark[0]!.codeUnitAt(0).toRadixString(16).toUpperCase()}')
        .replaceAll('%2F', slashes ? '/' : '%2F');
    final text = encoded.isEmpty ? '' : '/$encoded';
    return RegExp(pattern).hasMatch(text) ? text : null;
  }
}

/// One route of `google.api.http`.
final class Binding {
  const Binding(this.verb, this.template, this.path, {this.rivals = const [], this.body, this.responseBody});

  final String verb;
  final String template;

  /// Each part is fixed text or a [Variable].
  final List<Object> path;

  /// They match the paths that the server gives to other routes.
  final List<String> rivals;
  final String? body;
  final String? responseBody;

  /// The JSON text to send, if there is any.
  String? bodyOf(Object? request) {
    if (body == '*') return jsonEncode(request);
    return request is Map<String, Object?> && request.containsKey(body) ? jsonEncode(request[body]) : null;
  }

  String? _target(Object? request, Map<String, Object> spelling) {
    final parts = <String?>[for (final part in path) part is Variable ? part._text(request) : '$part'];
    if (parts.contains(null)) return null;
    final joined = parts.join();
    final text = joined.startsWith('/') ? joined : '/$joined';
    if (_dotSegment.hasMatch(text) || rivals.any((rival) => RegExp(rival).hasMatch(text))) return null;
    if (body == '*' || request is! Map<String, Object?>) return text;
    final inPath = <String>{for (final variable in path.whereType<Variable>()) variable.field.join('.')};
    final others = Map<String, Object?>.of(request)..remove(body);
    return text + search(spellPairs(others, spelling, '').where((pair) => !inPath.contains(pair.$1)));
  }
}

/// The first binding that [request] fits, with its path and query. Throws a [Mismatch] if there is none.
(Binding, String) firstBinding(Route route, Object? request) {
  for (final binding in route.bindings) {
    final target = binding._target(request, route.spelling);
    if (target != null) return (binding, target);
  }
  throw Mismatch('has path values that do not fit ${route.bindings.map((each) => each.template).join(' or ')}');
}
