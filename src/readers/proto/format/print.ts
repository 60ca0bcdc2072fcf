import { isLineComment } from "../syntax/comments.js";
import { Lexer, type Token } from "../syntax/lexer.js";
import { Problems } from "../syntax/problems.js";
import type { ProtoSyntaxFile } from "../syntax/tree.js";
import { type Bracket, isCloser, Layout } from "./layout.js";

const INDENT = "  ";

/**
 * Prints a file that has no syntax error, tidied. Only the space between its tokens and comments changes, so nothing
 * can be lost, and each comment stays as near to its neighbours as it was, which is what says whose it is.
 */
export function printProto(text: string, tree: ProtoSyntaxFile): string {
  const lexer = new Lexer(text, new Problems(""));
  const tokens = [lexer.next()];
  while (tokens.at(-1)?.kind !== "end") tokens.push(lexer.next());
  const layout = new Layout(tree, tokens);
  const open: Bracket[] = [];
  const pieces: string[] = [];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const bracket = layout.brackets.get(token);
    const closes = bracket !== undefined && isCloser(token);
    const around = open.at(-1);
    const startsLine =
      token.kind === "end" || (closes ? bracket.broken : layout.items.has(token.offset) && around?.broken !== false);
    const inner = INDENT.repeat(startsLine ? depth : depth + 2);
    if (closes && open.pop()?.broken) depth--;
    const place = { startsLine, closes, inner, own: startsLine ? INDENT.repeat(depth) : inner, around };
    pieces.push(gap(tokens[index - 1], token, place, layout), token.text);
    if (bracket === undefined || closes) continue;
    open.push(bracket);
    if (bracket.broken) depth++;
  }
  const printed = pieces.join("");
  return /^[^\n]*\r\n/.test(text) ? printed.replaceAll("\n", "\r\n") : printed;
}

interface Place {
  startsLine: boolean;
  closes: boolean;
  /** The indentation of a comment above the token, and of the token itself if it comes to start a line. */
  inner: string;
  own: string;
  around: Bracket | undefined;
}

/** The comments and the space that stand before `token`. */
function gap(previous: Token | undefined, token: Token, place: Place, layout: Layout): string {
  const { startsLine, closes, inner, own } = place;
  const staying = countStaying(previous, token, place);
  const above = token.comments.slice(staying);
  const last = token.comments.at(-1);
  // An empty line must not change whose a comment is.
  const allLead = above.every((comment, at) => (above[at + 1]?.start.line ?? token.line) - comment.end.line <= 1);
  let setOff = layout.paragraphs.has(token.offset) && allLead && staying <= 1;
  let text = "";
  let line = previous?.line;
  for (const [index, comment] of token.comments.entries()) {
    const stays = comment.start.line === line && index !== staying;
    if (line !== undefined) text += stays ? " " : lineBreak(comment.start.line - line > 1 || setOff, inner);
    if (!stays) setOff = false;
    text += comment.text.replace(/\r+\n/g, "\n").trimEnd();
    line = comment.end.line;
  }
  if (token.kind === "end") return line === undefined ? "" : `${text}\n`;
  if (line === undefined) return "";

  const apart = token.line - line;
  const keepsBreak = last
    ? isLineComment(last) || apart > 0
    : apart > 0 && previous?.kind === "string" && token.kind === "string";
  if (keepsBreak || (startsLine && (closes || above.length === 0))) {
    const opensBody =
      previous !== undefined && last === undefined && layout.brackets.has(previous) && !isCloser(previous);
    return text + lineBreak(setOff || (apart > 1 && !closes && !opensBody && (startsLine || last !== undefined)), own);
  }
  return text + (last !== undefined || (previous && isSpaced(previous, token, place.around, layout)) ? " " : "");
}

/** How many of the comments before `token` stay on the line of the token before it. */
function countStaying(previous: Token | undefined, { comments, line }: Token, { startsLine, closes }: Place): number {
  const first = comments.findIndex(
    (comment, at) => comment.start.line !== (comments[at - 1]?.end.line ?? previous?.line),
  );
  if (first >= 0) return first;
  // Of several comments between two statements on one line, the last leads the second, and goes down with it.
  const leads = startsLine && !closes && comments.length > 1 && comments.at(-1)?.end.line === line;
  return comments.length - Number(leads);
}

function lineBreak(empty: boolean, indent: string): string {
  return (empty ? "\n\n" : "\n") + indent;
}

function isSpaced(previous: Token, token: Token, around: Bracket | undefined, layout: Layout): boolean {
  const opened = layout.brackets.has(previous) && !isCloser(previous);
  if (around?.kind === "name" || /^[;,:]$/.test(token.text) || /^[-+./]$/.test(previous.text)) return false;
  if (opened || isCloser(token)) return around?.kind === "message" && !(opened && isCloser(token));
  if (token.text === ".") return layout.names.has(token.offset);
  if (token.text === "(") return !layout.methodNames.has(previous.offset);
  return !(token.text === "<" && layout.brackets.get(token)?.kind === "plain");
}
