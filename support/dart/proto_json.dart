import 'codecs.dart';

const _notFinite = <String, double>{'NaN': double.nan, 'Infinity': double.infinity, '-Infinity': double.negativeInfinity};

/// ProtoJSON has the numbers that JSON lacks as strings.
final Codec<double> protoFloat = Codec<double>(
  (json) => _notFinite[json] ?? number.read(json),
  (value) => value.isFinite ? number.write(value) : value.toString(),
);

/// Unlike [date], it sends microseconds too.
final Codec<DateTime> timestamp = Codec<DateTime>(date.read, (value) => value.toUtc().toIso8601String());

/// An enum's value is its name. One that comes as a number with no name here is kept as that number's digits.
String enumName(Object? json, Map<int, String> names) => json is int ? (names[json] ?? '$json') : string.read(json);

/// The JSON for what [enumName] gave.
Object enumJson(String name) => int.tryParse(name) ?? name;
