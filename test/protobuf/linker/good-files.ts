/** Valid files at the edges of the language. */
export const goodFiles = {
  "base.proto": 'syntax = "proto2"; package a.b; message Base { extensions 1 to max; } enum Kind { ONE = 1; TWO = 2; }',
  "relay.proto": 'syntax = "proto3"; package a; import public "base.proto";',
  "weak.proto": 'import weak "base.proto"; import public "relay.proto"; message NoSyntax { optional a.b.Base b = 1; }',
  "scopes.proto": `syntax = "proto2"; package a.c; import "relay.proto";
    message T { message T { optional T inner = 1; optional .a.c.T outer = 2; optional c.T too = 3; } }
    message FieldsHideNothing { optional int32 b = 1; optional b.Base base = 2; optional T T = 3; }
    service S { rpc A(T) returns (stream T.T); rpc B(stream b.Base) returns (T) {} }`,
  "groups.proto": `syntax = "proto2"; package groups; import "base.proto";
    message M {
      message First {}
      repeated group MyGroup = 1 { required int32 a = 1; }
      map<sint64, First> _odd__name_2 = 2;
      oneof o { group InOneof = 3 {} }
      extend a.b.Base { optional group Nested = 1 {} }
      reserved 5, 7 to 9; reserved "x"; extensions 100, 200 to max [verification = UNVERIFIED];
    }
    extend a.b.Base { repeated group Top = 536870911 {} }
    enum E { option allow_alias = true; A = -2147483648; B = -2147483648; reserved 1 to max, -3; }`,
  "defaults.proto": String.raw`syntax = "proto2"; package defaults; import "base.proto";
    message M {
      optional int64 a = 1 [default = -0x8000000000000000]; optional uint64 b = 2 [default = 18446744073709551615];
      optional int32 c = 3 [default = 017]; optional double d = 4 [default = -inf]; optional float e = 5 [default = nan];
      optional float f = 6 [default = 0.1]; optional double g = 7 [default = 1e100]; optional double h = 8 [default = 15];
      optional string i = 9 [default = "é\n" '"']; optional bytes j = 10 [default = "\0\xff\n'\"\\é"];
      optional bool k = 11 [default = false]; optional a.b.Kind l = 12 [default = TWO, json_name = "L"];
      optional double m = 13 [default = -0.0]; optional string n = 14 [default = ""];
    }`,
  "optional.proto": `syntax = "proto3"; package optional; import "google/protobuf/descriptor.proto";
    message M { optional int32 a = 1; oneof real { int32 b = 2; } optional M _c = 3; oneof _a { int32 d = 4; } }
    extend google.protobuf.FieldOptions { optional int32 tag = 50000; }`,
  "edition.proto": `edition = "2023"; package edition; option features.field_presence = IMPLICIT;
    enum Closed { option features.enum_type = CLOSED; A = 1; }
    message M {
      map<string, string> a = 1 [features.utf8_validation = NONE];
      M b = 2 [features.message_encoding = DELIMITED];
      Closed c = 3 [features.field_presence = LEGACY_REQUIRED, default = A];
      repeated Closed d = 4;
      reserved x, y;
      extensions 10 [declaration = { number: 10, full_name: ".edition.e", type: ".edition.M", repeated: true }];
    }
    extend M { repeated M e = 10; }`,
  "visibility.proto": `edition = "2024"; package visibility; import option "optional.proto";
    local message L { export enum E { E_ZERO = 0; } int32 a = 1 [(optional.tag) = 1]; }
    message legacy { option features.enforce_naming_style = STYLE_LEGACY; L Field_1 = 1; }`,
  "languages.proto": `edition = "2024"; package languages;
    import option "google/protobuf/go_features.proto"; import option "google/protobuf/java_features.proto";
    option features.(pb.go).api_level = API_HYBRID;
    enum E { option features.(pb.go).strip_enum_prefix = STRIP_ENUM_PREFIX_STRIP; E_ZERO = 0; }
    message M { option features.(pb.java).nest_in_file_class = YES; }`,
  "exported.proto": 'syntax = "proto3"; import "visibility.proto"; message UsesExported { visibility.L.E e = 1; }',
};
