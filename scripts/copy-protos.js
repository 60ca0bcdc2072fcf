// Copies the .proto files that import with no -I into dist, with a notice of their licences.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const { resolve } = createRequire(import.meta.url);
const from = join(dirname(resolve("google-gax")), "../protos");
const to = "dist/readers/proto/include";

const wanted = {
  "google/protobuf":
    "any api compiler/plugin cpp_features descriptor duration empty field_mask source_context struct timestamp type wrappers",
  "google/api": "annotations client field_behavior field_info http httpbody launch_stage resource routing visibility",
  "google/rpc": "code error_details status",
};

const read = (path) => readFileSync(join(from, path), "utf8");

/** A file's first comment, which is its copyright and licence. */
const header = (path) =>
  read(path)
    .split("\n\n")[0]
    .replace(/^\/\/ ?/gm, "");

rmSync(to, { recursive: true, force: true });
for (const [folder, names] of Object.entries(wanted)) {
  for (const path of names.split(" ").map((name) => `${folder}/${name}.proto`)) {
    mkdirSync(dirname(join(to, path)), { recursive: true });
    writeFileSync(join(to, path), read(path));
  }
}
writeFileSync(
  join(to, "NOTICE"),
  [
    "These files are Google's, unchanged, from the package google-gax. Each starts with its own copyright notice.",
    `google/protobuf is under this licence:\n\n${header("google/protobuf/any.proto")}`,
    "google/api and google/rpc are under the Apache License 2.0:",
    // google-gax ships without the licence's text, and the viewer has the same licence.
    readFileSync(join(dirname(resolve("swagger-ui-dist/package.json")), "LICENSE"), "utf8"),
  ].join("\n\n"),
);
