import { Lexer, type Token } from "./lexer.js";
import { Problems } from "./problems.js";
import type { ProtoNode, ProtoSyntaxFile } from "./tree.js";
import { walk } from "./walk.js";

/** What a pair of brackets holds: statements, the fields of a message value, or what square brackets may. */
export interface Frame {
  kind: "block" | "value" | "list";
  parent: Frame | undefined;
  /** Whether each item gets a line. Values and lists do if their author started to. */
  broken: boolean;
}

/** A token and its part in the layout. */
export interface Piece {
  token: Token;
  /** The line breaks before each of the token's comments, and last before the token itself; at most 2 each. */
  breaks: number[];
  /** The frame that it stands in, or closes. */
  frame: Frame;
  /** The node that it starts, if that is one of the frame's items. */
  item: ProtoNode | undefined;
  opens: Frame | undefined;
  closes: boolean;
  /** Whether it starts a name, which tells the dot of `repeated .Order` from that of `shop.Order`. */
  startsName: boolean;
}

const parts = new Set<ProtoNode["kind"]>(["file", "identifier", "optionName", "string", "integer", "float", "range"]);

/** The tokens of a file without syntax errors, less the `;` that end nothing where no comment hangs on them. */
export function layOut(text: string, tree: ProtoSyntaxFile): Piece[] {
  const { items, values, names } = findStarts(tree);
  const lexer = new Lexer(text, new Problems(""));
  const pieces: Piece[] = [];
  let frame: Frame = { kind: "block", parent: undefined, broken: true };
  let line = 1;
  for (let token = lexer.next(), next = lexer.next(); ; token = next, next = lexer.next()) {
    const { text, offset } = token;
    const breaks = countBreaks(line, token);
    line = token.line;
    const last = pieces.at(-1);
    if (text === ";" && frame.kind === "block" && token.comments.length === 0) {
      const afterBlock = last?.closes && last.frame.kind === "block";
      const afterEnd = last === undefined || last.token.text === ";" || last.opens !== undefined;
      if (afterBlock || (afterEnd && next.comments.length === 0)) continue;
    }

    const item = items.get(offset);
    const closes = text === "}" || text === "]" || (text === ">" && frame.kind === "value");
    const kind = values.has(offset) ? "value" : text === "{" ? "block" : text === "[" ? "list" : undefined;
    const opens: Frame | undefined = kind && { kind, parent: frame, broken: kind === "block" };
    pieces.push({ token, breaks, frame, item, opens, closes, startsName: names.has(offset) });
    if (token.kind === "end") return pieces;

    const empty = closes && last?.opens !== undefined && token.comments.length === 0;
    if ((item || closes) && !empty && breaks.some((count) => count > 0)) frame.broken = true;
    if (closes && frame.broken && frame.parent?.kind === "value") frame.parent.broken = true;
    frame = opens ?? (closes ? frame.parent : undefined) ?? frame;
  }
}

/** The offsets at which items, message values and names start. */
function findStarts(tree: ProtoSyntaxFile): { items: Map<number, ProtoNode>; values: Set<number>; names: Set<number> } {
  const starts = { items: new Map<number, ProtoNode>(), values: new Set<number>(), names: new Set<number>() };
  walk(tree, (node, ancestors) => {
    const { kind, start } = node;
    if (kind === "identifier") starts.names.add(start.offset);
    if (kind === "messageValue") starts.values.add(start.offset);
    const part = parts.has(kind) || kind === "messageValue" || kind === "listValue";
    if (!part || ancestors.at(-1)?.kind === "listValue") starts.items.set(start.offset, node);
  });
  return starts;
}

function countBreaks(previousLine: number, token: Token): number[] {
  const breaks: number[] = [];
  let line = previousLine;
  for (const { start, end } of token.comments) {
    breaks.push(Math.min(2, start.line - line));
    line = end.line;
  }
  breaks.push(Math.min(2, token.line - line));
  return breaks;
}
