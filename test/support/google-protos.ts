import { copyFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { toolPath } from "./protobuf-tools.js";

const root = toolPath("google-proto-files");
const isBuiltIn = (path: string): boolean => path.startsWith("google/protobuf/");

/**
 * Copies one in every `step` of Google's API definitions into a folder, with all that they import, and gives their
 * paths. `google/protobuf/` is left out, since each compiler brings its own.
 */
export function copyGoogleProtos(folder: string, step: number): string[] {
  const all = readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /^(?:google|grafeas)\/.*\.proto$/.test(path) && !isBuiltIn(path))
    .sort();
  const chosen = new Set(all.filter((_, index) => index % step === 0));
  for (const path of chosen) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    copyFileSync(join(root, path), join(folder, path));
    for (const [, imported] of readFileSync(join(root, path), "utf8").matchAll(/^import\s+(?:\w+\s+)?"(.+?)"/gm)) {
      if (imported !== undefined && !isBuiltIn(imported)) chosen.add(imported);
    }
  }
  return [...chosen];
}
