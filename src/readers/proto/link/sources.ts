import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gogoSource } from "../gogo-options.js";
import { readProtoText } from "../syntax/encoding.js";
import { languageFeaturesSource } from "./language-features.js";

/** Where the build puts the files that import with no `-I`. The path holds from src and from dist. */
export const BUNDLED_ROOT = fileURLToPath(new URL("../../../../dist/readers/proto/include", import.meta.url));

export type SourceFile =
  | { kind: "read"; origin: string; text: string }
  | { kind: "unreadable"; origin: string; reason: string }
  | { kind: "missing" };

/** An import path is a name, so each file has one spelling, and none leads out of its root. */
export function isImportPath(path: string): boolean {
  return (
    !/[\\\0]|^[A-Za-z]:/.test(path) && path.split("/").every((part) => part !== "" && part !== "." && part !== "..")
  );
}

/** Reads an import from the first root that has it, or else from the files that come with Lembas. */
export function readSource(path: string, roots: readonly string[]): SourceFile {
  for (const root of [...roots, BUNDLED_ROOT]) {
    const origin = join(root, path);
    try {
      return { kind: "read", origin, text: readProtoText(origin) };
    } catch (error) {
      if (!(error instanceof Error && "code" in error)) throw error;
      if (error.code === "ENOENT" || error.code === "ENOTDIR" || error.code === "EISDIR") continue;
      return { kind: "unreadable", origin, reason: String(error.code) };
    }
  }
  const text = gogoSource(path) ?? languageFeaturesSource(path);
  return text === undefined ? { kind: "missing" } : { kind: "read", origin: join(BUNDLED_ROOT, path), text };
}
