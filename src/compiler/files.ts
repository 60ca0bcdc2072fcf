import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { type Diagnostic, diagnostic } from "../model/diagnostics/diagnostic.js";

/** The way from a folder to a path, with forward slashes on every system. */
export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/") || ".";
}

/** Reads UTF-8, or UTF-16 in either byte order when a byte order mark says so. The mark is dropped. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** The system's code and words for a failed file operation. Any other error is a bug, and is thrown on. */
export function systemFailure(error: unknown): { code: string; reason: string } {
  const errno = error instanceof Error && "errno" in error ? error.errno : undefined;
  const known = typeof errno === "number" ? getSystemErrorMap().get(errno) : undefined;
  if (known === undefined) throw error;
  const [code, reason] = known;
  return { code, reason: code === "EISDIR" ? "it is a folder" : reason };
}

/** Words the failure to read a file that the user named. */
export function unreadable(file: string, error: unknown): Diagnostic {
  const { code, reason } = systemFailure(error);
  return code === "ENOENT" ? diagnostic("file-missing", { file }) : diagnostic("file-unreadable", { file, reason });
}
