import { isLineComment } from "./comments.js";
import type { Piece } from "./layout.js";
import type { ProtoNode } from "./tree.js";

const noSpaceBefore = new Set([";", ",", ":", ")", "]", "/"]);
const noSpaceAfter = new Set(["(", "[", ".", "-", "/"]);
const definitions = new Set<ProtoNode["kind"]>(["message", "enum", "service", "extend"]);

/** Whether a space goes between two tokens on one line. */
export function spaced(last: Piece, piece: Piece): boolean {
  const before = last.token.text;
  const { text } = piece.token;
  if (noSpaceBefore.has(text) || noSpaceAfter.has(before) || (last.opens && piece.closes)) return false;
  // The angle brackets of a map.
  if ((before === "<" && !last.opens) || (text === "<" && !piece.opens) || (text === ">" && !piece.closes))
    return false;
  if (text === ".") return piece.startsName;
  // Only a method's name stands before a parenthesis.
  return !(text === "(" && last.startsName && !piece.item);
}

/**
 * The line breaks to print before a token's comments and before the token. Those around comments stay, since they decide
 * which statement a comment documents. `above` is the last statement of the file's top level.
 */
export function lineBreaks(last: Piece | undefined, piece: Piece, above: ProtoNode | undefined): number[] {
  const { token, frame, item, closes } = piece;
  const breaks = token.comments.length > 0 ? [...piece.breaks] : [bareBreaks(last, piece)];
  const final = breaks.length - 1;
  if (token.kind === "end") breaks[final] = 1;
  else if (closes && breaks[final] === 2) breaks[final] = 1;
  if (last === undefined) breaks[0] = 0;
  else if (item && above && !frame.parent && (item.kind !== above.kind || definitions.has(item.kind))) {
    addBlankLine(breaks, piece);
  }
  return breaks;
}

function bareBreaks(last: Piece | undefined, { token, frame, item, closes, breaks: [written = 0] }: Piece): number {
  if (last === undefined) return 0;
  if (closes) return frame.broken && !last.opens ? 1 : 0;
  if (item) return !frame.broken ? 0 : last.opens ? 1 : Math.max(1, written);
  // Where authors wrap a long statement.
  const wraps =
    ["=", ":", ","].includes(last.token.text) ||
    token.text === "[" ||
    (token.text === "returns" && last.token.text === ")") ||
    (token.kind === "string" && last.token.kind === "string");
  return wraps && token.text !== "{" ? Math.min(1, written) : 0;
}

/** Adds one only where no comment changes hands by it. */
function addBlankLine(breaks: number[], { token: { comments } }: Piece): void {
  if (breaks.includes(2)) return;
  if (comments.length === 0) breaks[0] = 2;
  else if (breaks[0] === 1 && (comments.length === 1 || comments.every(isLineComment))) breaks[0] = 2;
  else if (breaks[0] === 0 && breaks[1] === 1) breaks[1] = 2;
}
