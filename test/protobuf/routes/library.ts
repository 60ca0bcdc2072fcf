import { toolPath } from "../../support/protobuf-tools.js";

export const googleProtos = toolPath("google-proto-files");

export const include = ["-I", ".", "-I", googleProtos];

export const header = `syntax = "proto3";
package library.v1;
import "google/api/annotations.proto";
`;

const rules = {
  GetShelf: 'get: "/v1/{name=shelves/*}"',
  GetBook: 'get: "/v1/{name=shelves/*/books/*}"',
  GetSpecial: 'get: "/v1/shelves/special"',
  Move: 'post: "/v1/{name=shelves/*}:move" body: "*"',
  Update: 'patch: "/v1/{book.name=shelves/*/books/*}" body: "book"',
  Tag: 'put: "/v1/tags/{name}" body: "tags"',
  Find: `get: "/v1/users/{user_id}/items/{name}"
    additional_bindings { post: "/v1/items/{name}:find" body: "*" response_body: "book" }`,
  GetFile: 'get: "/v1/files/{name=**}"',
  GetMeta: 'get: "/v1/files/{name=**}/meta"',
  Anywhere: 'delete: "/v1/zones/*/things/{name}" body: "book"',
  Typed: 'get: "/v1/typed/{page_size}/{big}/{urgent}/{kind}"',
  Tags: 'get: "/v1/tags" response_body: "tags"',
  Probe: 'custom { kind: "HEAD" path: "/v1/probes/{name}" }',
  Purge: 'custom { kind: "PURGE" path: "/v1/cache/{name}" } body: "*"',
  Page: 'custom { kind: "*" path: "/pages/{name}" }',
};

export const library = `${header}
import "google/protobuf/field_mask.proto";
enum Kind { KIND_UNSPECIFIED = 0; NOVEL = 1; }
message Book { string name = 1; int32 page_count = 2; }
message Note {
  string name = 1;
  string user_id = 2;
  int32 page_size = 3;
  int64 big = 4;
  bool urgent = 5;
  Kind kind = 6;
  repeated string tags = 7;
  Book book = 8;
  google.protobuf.FieldMask update_mask = 9;
  string old_label = 10 [json_name = "label"];
  string served_by = 11;
}
service Library {
${Object.entries(rules)
  .map(([name, rule]) => `  rpc ${name}(Note) returns (Note) { option (google.api.http) = { ${rule} }; }`)
  .join("\n")}
  rpc Watch(Note) returns (stream Note) { option (google.api.http) = { get: "/v1/tags:watch" response_body: "tags" }; }
}
`;
