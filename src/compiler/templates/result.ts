import { posix } from "node:path";
import { EmitFailure, type OutputFile } from "../../emitters/emitter.js";
import { diagnostic } from "../../model/diagnostics/diagnostic.js";

/** Checks what the template named `file` returned. Plain text goes to `textPath`. */
export function outputFiles(result: unknown, textPath: string, file: string): OutputFile[] {
  if (typeof result === "string") return [{ path: textPath, text: result }];
  if (!Array.isArray(result)) {
    // Its failure must not end the process before this one is reported.
    if (result instanceof Promise) result.catch(() => {});
    throw new EmitFailure(diagnostic("template-result", { file, found: kindOf(result) }));
  }
  const files = Array.from(result, (item: unknown, index): OutputFile => {
    if (!isFile(item)) {
      throw new EmitFailure(diagnostic("template-result", { file, found: `a list whose item ${index} is no file` }));
    }
    const path = posix.normalize(item.path);
    if (/^(\.\.?)?(\/|$)|\/$|[\\:\p{Cc}]/u.test(path)) {
      throw new EmitFailure(diagnostic("template-path", { file, path: item.path }));
    }
    return { path, text: item.text };
  });
  const clash = clashingPath(files.map(({ path }) => path));
  if (clash !== undefined) throw new EmitFailure(diagnostic("template-path-clash", { file, path: clash }));
  return files;
}

function isFile(item: unknown): item is OutputFile {
  if (typeof item !== "object" || item === null) return false;
  return "path" in item && typeof item.path === "string" && "text" in item && typeof item.text === "string";
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return "nothing";
  if (value instanceof Promise) return "a promise";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** A path that is another's too, or another's folder. */
function clashingPath(paths: readonly string[]): string | undefined {
  const taken = new Set<string>();
  for (const path of paths) {
    for (let up = posix.dirname(path); up !== "."; up = posix.dirname(up)) taken.add(up.toLowerCase());
  }
  for (const path of paths) {
    if (taken.has(path.toLowerCase())) return path;
    taken.add(path.toLowerCase());
  }
  return undefined;
}
