import { types } from "node:util";
import type { Location } from "../../model/source.js";
import type { TemplateContext } from "./context.js";

/** A template of either kind, ready to run. */
export interface Template {
  run(context: TemplateContext): unknown;
  /** Where in the template something that `run` threw came from. */
  locate(error: unknown): Location;
}

export function reasonOf(error: unknown): string {
  return (types.isNativeError(error) ? error.message : String(error)).replace(/\s*\n\s*/g, " ");
}

/** The calls in an error's stack, innermost first, that are in these files, which are spelt as stacks spell them. */
export function callsIn(error: unknown, files: readonly string[]): Location[] {
  return (types.isNativeError(error) ? (error.stack?.split("\n") ?? []) : []).flatMap((frame) => {
    const [, place, line, column] = /^\s+at (.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const file = files.find((name) => place === name || place?.endsWith(`(${name}`));
    return file === undefined ? [] : [{ file, line: Number(line), column: Number(column) }];
  });
}

/** Reads the place from Node's report of a syntax error: `file:line`, the source line, and carets below it. */
export function syntaxPlace(report: string): Location | undefined {
  const [, file, line, indent = ""] = /^(.+):(\d+)\r?\n.*\r?\n(?:([ \t]*)\^)?/m.exec(report) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: indent.length + 1 };
}
