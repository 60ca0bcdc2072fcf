import type { Token } from "../syntax/lexer.js";
import type { ProtoNode, ProtoSyntaxFile } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";

/** A pair of brackets. `name` holds an extension's name or a type URL; `plain` is parentheses, or those of a map. */
export interface Bracket {
  kind: "block" | "message" | "list" | "name" | "plain";
  /** What it holds stands on lines of its own. */
  broken: boolean;
}

const STATEMENTS = new Set<ProtoNode["kind"]>([
  "version",
  "package",
  "import",
  "option",
  "field",
  "mapField",
  "group",
  "oneof",
  "reserved",
  "extensions",
  "extend",
  "message",
  "enum",
  "enumValue",
  "service",
  "rpc",
]);
const DECLARATIONS = new Set<ProtoNode["kind"]>(["message", "enum", "service", "extend"]);
const CLOSERS = new Set(["}", "]", ")", ">"]);
const OPENERS = new Set(["{", "[", "(", "<"]);

/** What the tree says about the tokens of a file, by their offsets. */
export class Layout {
  /** Statements, and the members of lists and of message values. */
  readonly items = new Set<number>();
  /** Top-level statements that an empty line sets off from the one before. */
  readonly paragraphs = new Set<number>();
  /** Where names start, which tells a leading dot from one within a name. */
  readonly names = new Set<number>();
  readonly methodNames = new Set<number>();
  /** By each of the two tokens. */
  readonly brackets = new Map<Token, Bracket>();

  /** The file must have no syntax error. */
  constructor(tree: ProtoSyntaxFile, tokens: readonly Token[]) {
    const kinds = new Map<number, Bracket["kind"]>();
    walk(tree, (node, ancestors) => {
      const { offset } = node.start;
      if (STATEMENTS.has(node.kind) || node.kind === "fieldValue" || ancestors.at(-1)?.kind === "listValue")
        this.items.add(offset);
      if (node.kind === "identifier") this.names.add(offset);
      else if (node.kind === "rpc") this.methodNames.add(node.name.start.offset);
      else if (node.kind === "messageValue") kinds.set(offset, "message");
      else if (node.kind === "fieldValue" && node.bracketed) kinds.set(offset, "name");
    });
    for (const [index, { kind, start }] of tree.body.entries()) {
      if (index > 0 && (DECLARATIONS.has(kind) || tree.body[index - 1]?.kind !== kind))
        this.paragraphs.add(start.offset);
    }
    this.#pair(tokens, kinds);
  }

  /** A block is always broken, and a value or a list of options if its writer gave it more than one line. */
  #pair(tokens: readonly Token[], kinds: ReadonlyMap<number, Bracket["kind"]>): void {
    const open: Token[] = [];
    for (const [index, token] of tokens.entries()) {
      if (OPENERS.has(token.text)) open.push(token);
      const opener = isCloser(token) ? open.pop() : undefined;
      if (opener === undefined) continue;
      const kind = kinds.get(opener.offset) ?? (opener.text === "{" ? "block" : opener.text === "[" ? "list" : "plain");
      const empty = tokens[index - 1] === opener && token.comments.length === 0;
      const broken =
        !empty && (kind === "block" || ((kind === "message" || kind === "list") && token.line > opener.line));
      const bracket = { kind, broken };
      this.brackets.set(opener, bracket).set(token, bracket);
    }
  }
}

export function isCloser(token: Token): boolean {
  return CLOSERS.has(token.text);
}
