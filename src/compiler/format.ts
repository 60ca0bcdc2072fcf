import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../model/diagnostics/diagnostic.js";
import { printProto } from "../readers/proto/format/print.js";
import { decodeProto, encodeProto } from "../readers/proto/syntax/encoding.js";
import { parseProto } from "../readers/proto/syntax/parse.js";
import { relativePath, unreadable } from "./files.js";

export interface Formatted {
  /** Absolute. */
  path: string;
  /** In the file's own encoding. */
  bytes: Uint8Array;
  /** As UTF-8 with no byte order mark, for printing. */
  printed: Uint8Array;
  changed: boolean;
}

/** Tidies `.proto` files in memory. It gives none of them if any has an error. */
export function formatFiles(
  files: readonly string[],
  cwd: string,
): { formatted: Formatted[]; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const formatted = [...new Set(files.map((file) => resolve(cwd, file)))].flatMap((path): Formatted[] => {
    const file = relativePath(cwd, path);
    let original: Buffer;
    try {
      original = readFileSync(path);
    } catch (error) {
      diagnostics.push(unreadable(file, error));
      return [];
    }
    if (extname(path) !== ".proto") {
      diagnostics.push(diagnostic("format-not-proto", { file }));
      return [];
    }
    const { text, encoding } = decodeProto(original);
    const { tree, diagnostics: faults } = parseProto(text, path);
    diagnostics.push(...faults);
    if (faults.length > 0) return [];
    const tidy = printProto(text, tree);
    const bytes = encodeProto(tidy, encoding);
    return [{ path, bytes, printed: encodeProto(tidy, "utf-8"), changed: !bytes.equals(original) }];
  });
  return { formatted: diagnostics.length > 0 ? [] : formatted, diagnostics };
}
