/** The custom options that the cases set. Each case is one line of a file that imports these. */
export const declarations = {
  "o/two.proto": `syntax = "proto2";
package o;
import "google/protobuf/any.proto";
import "google/protobuf/descriptor.proto";
import "o/three.proto";
enum Closed { ONE = 1; MINUS = -2; }
message All {
  optional int32 i32 = 1; optional int64 i64 = 2; optional uint32 u32 = 3; optional uint64 u64 = 4;
  optional sint32 s32 = 5; optional sint64 s64 = 6; optional fixed32 f32 = 7; optional fixed64 f64 = 8;
  optional sfixed32 sf32 = 9; optional sfixed64 sf64 = 10; optional float f = 11; optional double d = 12;
  optional bool b = 13; optional string s = 14; optional bytes by = 15; optional Closed e = 16;
  optional All child = 17; repeated All children = 18; repeated int32 list = 19;
  repeated sint64 packed = 20 [packed = true]; map<string, All> named = 21; map<int32, bool> flags = 22;
  optional group Part = 23 { optional int32 n = 1; }
  oneof choice { int32 left = 24; All right = 25; }
  optional google.protobuf.Any any = 26; optional Three three = 27; optional Needs needs = 28;
  optional int32 for_enums = 29 [targets = TARGET_TYPE_ENUM]; repeated double ds = 30; repeated bool bs = 31;
  extensions 100 to max;
}
message Needs { required int32 a = 1; optional int32 b = 2; }
extend All { optional string tag = 100; repeated All more = 536870911; }
extend google.protobuf.FileOptions { optional All all = 5000; repeated string words = 5001; repeated All many = 5002; }
extend google.protobuf.MessageOptions { optional int32 on_message = 5000; }
extend google.protobuf.FieldOptions { optional int32 on_field = 5000; }
extend google.protobuf.OneofOptions { optional int32 on_oneof = 5000; }
extend google.protobuf.EnumOptions { optional All on_enum = 5000; }
extend google.protobuf.EnumValueOptions { optional int32 on_value = 5000; }
extend google.protobuf.ServiceOptions { optional int32 on_service = 5000; }
extend google.protobuf.MethodOptions { optional int32 on_method = 5000; }
extend google.protobuf.ExtensionRangeOptions { optional int32 on_range = 5000; }
`,
  "o/three.proto": `syntax = "proto3";
package o;
enum Open { ZERO = 0; }
message Three { int32 n = 1; optional int32 kept = 2; Open e = 3; repeated float fs = 4; string s = 5; }
`,
};

/** A line that starts with `2023`, `2024` or `proto3` is in a file of that edition, and any other in proto2. */
export const accepted = {
  standard: 'option java_package = "a" "b"; option optimize_for = CODE_SIZE; option cc_enable_arenas = false;',
  least: "option (o.all) = { i32: -2147483648 i64: -9223372036854775808 s32: -2147483648 s64: -9223372036854775808 };",
  most: "option (o.all) = { u32: 0xffffffff u64: 18446744073709551615 s32: 2147483647 s64: 9223372036854775807 };",
  fixed: "option (o.all) = { f32: 4294967295, f64: 18446744073709551615; sf32: -1 sf64: -077 };",
  floats: "option (o.all).f = 0.1; option (o.all).d = -inf; option (o.all).ds = nan; option (o.all).ds = 16;",
  floatsInText: "option (o.all) = { f: 1e50 ds: [Infinity, -inf, NaN, 3, -0.0, 1e-3] };",
  boolsInText: "option (o.all) = { bs: [true, True, t, false, False, f] };",
  strings: `option (o.all) = { s: "é\\u4e16" 'x' by: "\\xff\\000" child { s: "${"long ".repeat(4000)}" } };`,
  enums: "option (o.all) = { e: MINUS child { e: 1 } three { e: 77 } };",
  dotted: "option (o.all).child.child.i32 = 1; option (.o.all).child.b = true; option (o.all).(o.tag) = 'x';",
  wholeThenPart: "option (o.all) = { i32: 1 }; option (o.all).i64 = 2;",
  repeated: "option (o.words) = 'a'; option (o.many) = { i32: 1 }; option (o.words) = 'b'; option (o.many) = {};",
  lists: "option (o.all) = { list: [1, 2] list: 3 list: [] packed: [-1, 300] children [{ b: true }, < i32: 2 >] };",
  maps: "option (o.all) = { named { key: 'a' value { i32: 1 } } flags: [{ key: 0 value: false }, { key: 2 }] };",
  groupInText: "option (o.all) = { part { n: 1 } };",
  groupByField: "option (o.all).part.n = 1;",
  extensionsInText: "option (o.all) = { [o.tag]: 'x' [o.more] { i32: 1 } [o.more]: [{ i32: 2 }] };",
  any: "option (o.all) = { any { [type.googleapis.com/o.Three] { s: 'x' n: 0 kept: 0 fs: [1, 2] } } };",
  zeros: "option (o.all) = { i32: 0 s: '' three { n: 0 kept: 0 } };",
  requiredInParts: "option (o.all).needs.b = 1; option (o.all).needs.a = 2;",
  everyKind:
    "message M { option (o.on_message) = 1; oneof x { option (o.on_oneof) = 2; int32 a = 1 [(o.on_field) = 3]; } " +
    "extensions 5, 7 to 9 [(o.on_range) = 4]; } enum E { option (o.on_enum).for_enums = 5; A = 0 [(o.on_value) = 6]; } " +
    "service S { option (o.on_service) = 7; rpc R(M) returns (M) { option (o.on_method) = 8; } rpc Q(M) returns (M) {} }",
  innerScope:
    "message M { extend google.protobuf.FieldOptions { optional int32 x = 6001; } optional int32 a = 1 [(x) = 1]; }",
  features:
    "2023 option features.field_presence = IMPLICIT; message M { M m = 1 [features = { message_encoding: DELIMITED }]; }",
  newFeature: "2024 option features.enforce_naming_style = STYLE_LEGACY;",
};

/** Buf refuses these. */
export const acceptedByProtocAlone = {
  groupByType: "option (o.all) = { Part { n: 1 } };",
  hexFloat: "option (o.all).d = 0x10;",
};

/** Each has the code that is reported, and a `^` where. */
export const refused = {
  unknown: ["unknown", "option ^java_pakage = 'a';"],
  unknownInText: ["unknown", "option (o.all) = { ^nope: 1 };"],
  unresolved: ["unresolved", "option ^(o.nope) = 1;"],
  notAnExtension: ["unresolved", "option ^(o.All) = 1;"],
  unresolvedInText: ["unresolved", "option (o.all) = { [^o.nope]: 1 };"],
  wrongKind: ["extendee", "option ^(o.on_field) = 1;"],
  throughScalar: ["path", "option (o.all).^i32.x = 1;"],
  throughRepeated: ["path", "option ^(o.many).i32 = 1;"],
  twice: ["twice", "option java_package = 'a'; option ^java_package = 'a';"],
  twiceInText: ["twice", "option (o.all) = { i32: 1 ^i32: 2 };"],
  twiceMixed: ["twice", "option (o.all) = { i32: 1 }; option (o.all).^i32 = 2;"],
  partThenWhole: ["twice", "option (o.all).i32 = 1; option ^(o.all) = { i64: 2 };"],
  oneof: ["oneof", "option (o.all) = { left: 1 ^right {} };"],
  oneofDotted: ["oneof", "option (o.all).left = 1; option (o.all).^right.i32 = 1;"],
  int32Over: ["value", "option (o.all).i32 = ^2147483648;"],
  int64Under: ["value", "option (o.all) = { i64: ^-9223372036854775809 };"],
  uint32Negative: ["value", "option (o.all).u32 = ^-1;"],
  uint64Over: ["value", "option (o.all).u64 = ^18446744073709551616;"],
  fraction: ["value", "option (o.all).i32 = ^1.5;"],
  stringAsFloat: ["value", "option (o.all).d = ^'1';"],
  shortBool: ["value", "option (o.all).b = ^t;"],
  numberAsBool: ["value", "option (o.all).b = ^1;"],
  wordAsString: ["value", "option java_package = ^a;"],
  enumUnknown: ["value", "option optimize_for = ^FAST;"],
  enumByNumber: ["value", "option (o.all).e = ^1;"],
  closedEnumNumber: ["value", "option (o.all) = { e: ^7 };"],
  scalarAsMessage: ["value", "option (o.all) = ^1;"],
  messageAsScalar: ["value", "option java_package = ^{};"],
  listOfSingular: ["value", "option (o.all) = { i32: ^[1] };"],
  noColon: ["colon", "option (o.all) = { ^list [] };"],
  required: ["required", "option (o.all) = { needs ^{ b: 1 } };"],
  anyOutside: ["any", "option (o.all) = { [^type.googleapis.com/o.Three] {} };"],
  anyUnknown: ["any", "option (o.all) = { any { [^type.googleapis.com/o.Nope] {} } };"],
  anyHost: ["any", "option (o.all) = { any { [^example.com/o.All] {} } };"],
  anyTwice: ["any", "option (o.all) = { any { [type.googleapis.com/o.All] {} [^type.googleapis.com/o.All] {} } };"],
  target: ["target", "option (o.all).^for_enums = 1;"],
  targetInText: ["target", "option (o.all) = { child { ^for_enums: 1 } };"],
  featureTarget: ["target", "2023 message M { option features.^field_presence = IMPLICIT; }"],
  featureUnknown: ["value", "2023 option features.enum_type = ^ENUM_TYPE_UNKNOWN;"],
  featureInProto3: ["features", "proto3 option ^features.enum_type = OPEN;"],
  featureTooNew: ["too-new", "2023 option features.^enforce_naming_style = STYLE2024;"],
  removed: ["removed", "2024 option ^java_multiple_files = true;"],
  uninterpreted: ["internal", "option ^uninterpreted_option = {};"],
  mapEntry: ["internal", "message M { option ^map_entry = true; }"],
};

/** Buf lets these pass. */
export const refusedByProtocAlone = ["enumByNumber", "closedEnumNumber", "required", "noColon"] as const;

/** The whole file for a case, which stands on its second line. */
export function caseFile(name: string, text: string) {
  const [, edition = "proto2", line] = /^(?:(2023|2024|proto3) )?(.*)$/.exec(text) ?? [];
  const version = `${edition.startsWith("proto") ? "syntax" : "edition"} = "${edition}";`;
  const imports = 'import "o/two.proto"; import "o/three.proto"; import "google/protobuf/descriptor.proto";';
  return `${version} package c.${name.toLowerCase()}; ${imports}\n${line}\n`;
}
