const p2 = 'syntax = "proto2";';
const p3 = 'syntax = "proto3";';
const e23 = 'edition = "2023";';
const e24 = 'edition = "2024";';

/** What the files below may import. */
export const imports = {
  "closed.proto": `${p2} package closed; enum E { A = 0; } message M { extensions 1 to 9; } extend M { optional int32 e = 1; }`,
  "relay.proto": `${p3} import "closed.proto";`,
  "lite.proto": `${p2} option optimize_for = LITE_RUNTIME;`,
  "hidden.proto": `${e24} package hidden; local message L {} message T { message N {} }`,
};

const declared = (declaration: string) => `${p2} message M { extensions 1 to 9 [declaration = { ${declaration} }]; }`;
const one = 'number: 1, full_name: ".e", type: "int32"';

/** Files with one mistake, by its code. The mistake is on the line that starts at `»`, and `«` ends that line. */
export const badFiles: Record<string, string[]> = {
  "proto-import-missing": [`${p3} »import "none.proto";« message M { none.T t = 1; }`],
  "proto-import-path": [`${p3} »import "../closed.proto";`],
  "proto-import-cycle": [`${p3} »import "SELF";`],
  "proto-listed-twice": [
    `${p3} import "closed.proto"; »import "closed.proto";`,
    `${p3} message M { reserved "a", »"a"; }`,
  ],
  "proto-duplicate-name": [
    `${p3} message M {} »enum M { A = 0; }`,
    `${p3} message M { int32 a = 1; »int32 a = 2; }`,
    `${p3} enum E { A = 0; } enum F { »A = 0; }`,
    `${p3} message M { message AEntry {} »map<int32, int32> a = 1; }`,
    `${p3} message M {} service S { rpc A(M) returns (M); »rpc A(M) returns (M); }`,
  ],
  "proto-unknown-name": [
    `${p3} message M { »N n = 1; }`,
    `${p3} message A { message B {} } message M { message A {} »A.B b = 1; }`,
  ],
  "proto-not-imported": [
    `${p3} import "relay.proto"; message M { »closed.M m = 1; }`,
    `${e24} import option "closed.proto"; message M { »closed.M m = 1; }`,
  ],
  "proto-wrong-kind": [
    `${p3} enum E { A = 0; } service S { »rpc R(E)« returns (M); } message M {}`,
    `${p3} message M { int32 a = 1; »M.a b = 2; }`,
    `${p2} enum E { A = 0; } »extend E {« optional int32 a = 1; }`,
  ],
  "proto-number-range": [
    `${p3} message M { »int32 a = 0; }`,
    `${p3} message M { »int32 a = 536870912; }`,
    `${p3} message M { »reserved 0; }`,
    `${p2} message M { »extensions 1 to 536870912; }`,
    `${p2} enum E { »A = 2147483648; }`,
  ],
  "proto-duplicate-number": [
    `${p3} message M { int32 a = 1; oneof o { »int32 b = 1; } }`,
    `${p2} message M { extensions 1; } extend M { optional int32 a = 1; »optional int32 b = 1; }`,
  ],
  "proto-set-aside": [
    `${p3} message M { »int32 a = 19000; }`,
    `${p3} message M { reserved 1 to 9, 20; »int32 a = 9; }`,
    `${p3} message M { reserved "a"; »int32 a = 1; }`,
    `${p2} message M { extensions 5 to max; »optional int32 a = 536870911; }`,
    `${p3} enum E { reserved -5 to -1; A = 0; »B = -1; }`,
    `${e23} enum E { reserved B; A = 0; »B = 1; }`,
  ],
  "proto-range-backwards": [`${p3} message M { »reserved 9 to 1; }`],
  "proto-range-overlap": [
    `${p3} message M { reserved 1 to 9; »reserved 9; }`,
    `${p2} message M { reserved 1 to 9; »extensions 5 to 20; }`,
  ],
  "proto-no-label": [`${p2} message M { »int32 a = 1; }`],
  "proto-empty": [
    `${p2} »enum E {}`,
    `${p3} message M { »oneof o {} }`,
    `${p2} message M { extensions 1; } »extend M {}`,
  ],
  "proto-not-allowed": [
    `${p3} package a; »package b;`,
    `${p3} message M { »required int32 a = 1; }`,
    `${p3} message M { »optional group G = 1 {} }`,
    `${p3} message M { »extensions 1; }`,
    `${p3} import "closed.proto"; »extend closed.M { int32 a = 2; }`,
    `${p3} message M { »map<float, int32> a = 1; }`,
    `${p3} message M { »map<M, int32> a = 1; }`,
    `${p3} message M { »reserved a; }`,
    `${p3} enum E { »option allow_alias = true;« A = 0; }`,
    `${p3} »import "lite.proto";`,
    `${p2} message M { extensions 1; } extend M { »required int32 a = 1; }`,
    `${e23} message M { »optional int32 a = 1; }`,
    `${e23} message M { »reserved "a"; }`,
    `${e23} »option features.field_presence = LEGACY_REQUIRED;`,
    `${e23} »import option "closed.proto";`,
    `${e23} »export message M {}`,
    `${e24} »import weak "closed.proto";`,
    `${e24} option features.default_symbol_visibility = STRICT; message M { »export message N {} }`,
  ],
  "proto-field-option": [
    `${p3} message M { »int32 a = 1 [default = 1]; }`,
    `${p2} message M { »repeated int32 a = 1 [default = 1]; }`,
    `${p2} message M { »optional int32 a = 1 [default = 2147483648]; }`,
    `${p2} message M { »optional uint64 a = 1 [default = -1]; }`,
    `${p2} message M { »optional bool a = 1 [default = 1]; }`,
    `${p2} message M { »optional M a = 1 [default = 1]; }`,
    `${p2} enum E { A = 0; } message M { »optional E a = 1 [default = B]; }`,
    `${p2} message M { optional int32 a = 1 [default = 1, »default = 2]; }`,
    `${p3} message M { »int32 a = 1 [json_name = 1]; }`,
    `${p3} message M { »int32 a = 1 [json_name = "[a]"]; }`,
    `${p2} message M { extensions 1; } extend M { »optional int32 a = 1 [json_name = "b"]; }`,
    `${p3} message M { »repeated string a = 1 [packed = true]; }`,
    `${p3} message M { »int32 a = 1 [lazy = true]; }`,
    `${p3} message M { »int32 a = 1 [jstype = JS_STRING]; }`,
    `${e23} message M { »repeated int32 a = 1 [packed = true]; }`,
    `${e23} message M { »int32 a = 1 [features.field_presence = IMPLICIT, default = 1]; }`,
    `${e23} message M { »M a = 1 [features.field_presence = IMPLICIT]; }`,
    `${e23} message M { »repeated int32 a = 1 [features.field_presence = EXPLICIT]; }`,
    `${e23} message M { oneof o { »int32 a = 1 [features.field_presence = EXPLICIT]; } }`,
    `${e23} message M { »int32 a = 1 [features.repeated_field_encoding = EXPANDED]; }`,
    `${e23} message M { »repeated M a = 1 [features.repeated_field_encoding = PACKED]; }`,
    `${e23} message M { »bytes a = 1 [features.utf8_validation = NONE]; }`,
    `${e23} message M { »map<int32, M> a = 1 [features.message_encoding = DELIMITED]; }`,
  ],
  "proto-field-type": [
    `${p3} import "closed.proto"; message M { »closed.E e = 1; }`,
    `${p3} message M { map<int32, int32> a = 1; »AEntry b = 2; }`,
    `${p2} enum E { A = 1; } message M { »map<int32, E> a = 1; }`,
    `${e23} import "closed.proto"; message M { »closed.E e = 1 [features.field_presence = IMPLICIT]; }`,
  ],
  "proto-json-clash": [
    `${p3} message M { int32 a_b = 1; »int32 aB = 2; }`,
    `${p3} message M { int32 a = 1; »int32 b = 2 [json_name = "a"]; }`,
    `${p2} message M { optional int32 a = 1 [json_name = "c"]; »optional int32 b = 2 [json_name = "c"]; }`,
  ],
  "proto-enum-zero": [`${p3} enum E { »A = 1; }`, `${e23} enum E { »A = 1; }`],
  "proto-enum-alias": [`${p3} enum E { A = 0; »B = 0; }`],
  "proto-enum-clash": [`${p3} enum MyKind { MY_KIND_A = 0; »a = 1; }`],
  "proto-extension-number": [`${p2} message M { extensions 1 to 9; } extend M { »optional int32 a = 10; }`],
  "proto-extension-undeclared": [
    `${declared(one)} extend M { »optional int32 e = 2; }`,
    `${declared(one)} extend M { »optional int32 f = 1; }`,
    `${declared(one)} extend M { »optional int64 e = 1; }`,
    `${declared(one)} extend M { »repeated int32 e = 1; }`,
    `${declared("number: 1, reserved: true")} extend M { »optional int32 e = 1; }`,
  ],
  "proto-declaration": [
    'number: 10, full_name: ".e", type: "int32"',
    "number: 1",
    'number: 1, full_name: "e", type: "int32"',
  ].map((declaration) => declared(declaration).replace("extensions", "»extensions")),
  "proto-local": [
    `${p3} import "hidden.proto"; message M { »hidden.L a = 1; }`,
    `${p3} import "hidden.proto"; message M { »hidden.T.N a = 1; }`,
  ],
  "proto-naming-style": [
    `${e24} »message my_message {}`,
    `${e24} message M { »int32 a_1 = 1; }`,
    `${e24} enum E { »a = 0; }`,
  ],
};
