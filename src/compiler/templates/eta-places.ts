import type { Location } from "../../model/source.js";

const MARK = /\/\*tag@(\d+)\+(\d+)\*\//g;
const LINE_END = /\r\n|[\n\r\u2028\u2029]/g;

/** Starts the code of each of a parsed template's tags with a comment that says where in the source it lies. */
export function markTags<Tag extends { val: string }>(parts: (string | Tag)[], source: string): (string | Tag)[] {
  const opening = /<%[-_]?\s*[=~]?\s*/g;
  return parts.map((part) => {
    if (typeof part === "string") return part;
    opening.exec(source);
    const start = opening.lastIndex;
    opening.lastIndex += part.val.length;
    return { ...part, val: `/*tag@${start}+${part.val.length}*/${part.val}` };
  });
}

/** Turns a place in the code that was compiled from marked tags into the place in the template's source, if any. */
export function templatePlace({ file, line, column }: Location, source: string, code: string): Location | undefined {
  const starts = [0, ...Array.from(code.matchAll(LINE_END), (end) => end.index + end[0].length)];
  // Each tag starts a line of code, and a call that Eta wraps around it stands before its mark.
  const mark = [...code.slice(0, starts[line]).matchAll(MARK)].at(-1);
  if (mark === undefined) return undefined;
  const intoTag = (starts[line - 1] ?? code.length) + column - 1 - (mark.index + mark[0].length);
  const offset = Number(mark[1]) + Math.max(0, Math.min(intoTag, Number(mark[2])));
  const before = source.slice(0, offset).split(LINE_END);
  return { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
}
