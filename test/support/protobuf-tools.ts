import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { repoRoot } from "./run.js";
import { requirePresent } from "./tools.js";

const folder = join(repoRoot, "test/protobuf/tools");

/** A path inside one of the packages that the protobuf tests are checked against. */
export const toolPath = (...parts: string[]): string => join(folder, "node_modules", ...parts);

export const bufPath = toolPath(".bin/buf");

/** Loads one of those packages, such as `@bufbuild/protobuf`. */
export const requirePeer = createRequire(join(folder, "package.json"));

export function requireProtobufTools(): boolean {
  return requirePresent(
    existsSync(bufPath),
    "buf, with the other protobuf tools,",
    "npm ci --prefix test/protobuf/tools",
  );
}
