import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../model/diagnostics/diagnostic.js";
import { decodeProto, encodeProto } from "../readers/proto/syntax/encoding.js";
import { formatProto } from "../readers/proto/syntax/format.js";
import { systemFailure, unreadable } from "./files.js";

export type FormatOutcome = { utf8: Uint8Array; changed: boolean } | { diagnostics: Diagnostic[] };

/** Formats one .proto file. With `write`, replaces it in its own encoding if that changes it. */
export function formatFile(file: string, write: boolean): FormatOutcome {
  if (!/\.proto$/i.test(file)) return { diagnostics: [diagnostic("format-not-proto", { file })] };
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    return { diagnostics: [unreadable(file, error)] };
  }
  const { text: before, encoding } = decodeProto(bytes);
  const { text, diagnostics } = formatProto(before, resolve(file));
  if (text === undefined) return { diagnostics };
  const changed = text !== before;
  try {
    if (write && changed) replace(realpathSync(file), encodeProto(text, encoding));
  } catch (error) {
    return { diagnostics: [diagnostic("format-unwritable", { file, reason: systemFailure(error).reason })] };
  }
  return { utf8: encodeProto(text, "utf-8"), changed };
}

/** Writes beside the file and renames, so that a full disk cannot cost the user their source. */
function replace(path: string, bytes: Uint8Array): void {
  accessSync(path, constants.W_OK);
  const { mode } = statSync(path);
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, bytes, { mode });
    chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
