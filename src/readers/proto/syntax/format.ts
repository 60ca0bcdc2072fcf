import type { Diagnostic } from "../../../model/diagnostics/diagnostic.js";
import { type Frame, layOut, type Piece } from "./layout.js";
import { parseProto } from "./parse.js";
import { lineBreaks, spaced } from "./spacing.js";
import type { ProtoNode } from "./tree.js";

const step = 2;
const wrapStep = 4;

/**
 * Tidies the white space of a .proto file, and keeps its order, its comments and its kind of line ending. With syntax
 * errors there is no text.
 */
export function formatProto(text: string, file: string): { text: string | undefined; diagnostics: Diagnostic[] } {
  const { tree, diagnostics } = parseProto(text, file);
  if (diagnostics.length > 0) return { text: undefined, diagnostics };
  const newline = text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
  return { text: print(layOut(text, tree), newline), diagnostics };
}

function print(pieces: readonly Piece[], newline: string): string {
  const out: string[] = [];
  /** The indent of each frame's closing bracket. The file has none. */
  const margins = new Map<Frame, number>();
  let lineIndent = 0;
  const separate = (breaks: number | undefined, indent: number, space: boolean): void => {
    if (breaks) {
      out.push(newline.repeat(breaks) + " ".repeat(indent));
      lineIndent = indent;
    } else if (space) out.push(" ");
  };

  let last: Piece | undefined;
  let above: ProtoNode | undefined;
  for (const piece of pieces) {
    const { token, frame, item, opens, closes } = piece;
    const margin = margins.get(frame) ?? -step;
    const between = last === undefined || (frame.kind === "block" && (last.opens || endsStatement(last)));
    const indent = item || closes || between ? margin + step : margin + (frame.broken ? step : 0) + wrapStep;
    const breaks = lineBreaks(last, piece, above);
    token.comments.forEach(({ text }, at) => {
      separate(breaks[at], indent, out.length > 0);
      out.push(alignComment(text, lineIndent, newline));
    });
    const space = token.comments.length > 0 ? !/^[;,)\]]$/.test(token.text) : last !== undefined && spaced(last, piece);
    separate(breaks.at(-1), closes ? margin : indent, space);
    out.push(token.text);
    if (opens) margins.set(opens, opens.kind === "block" ? margin + step : lineIndent);
    if (item && !frame.parent) above = item;
    last = piece;
  }
  return out.join("");
}

function endsStatement({ token, frame, closes }: Piece): boolean {
  return frame.kind === "block" && (closes || token.text === ";");
}

/** Lines up the stars of a block comment that has one on every line. Other comments keep their own layout. */
function alignComment(text: string, indent: number, newline: string): string {
  if (!text.includes("\n")) return text;
  const [first, ...rest] = text.split("\n").map(withoutReturns);
  const starred = rest.every((line) => /^[ \t]*\*/.test(line));
  return [first, ...(starred ? rest.map((line) => " ".repeat(indent + 1) + line.trimStart()) : rest)].join(newline);
}

function withoutReturns(line: string): string {
  let end = line.length;
  while (line[end - 1] === "\r") end--;
  return line.slice(0, end);
}
