import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { type Type as TsType, TypeFlags } from "typescript/sync";
import { alternatives, knownType } from "./known-types.js";
import type { Sources } from "./sources.js";
import { firstName, typeReference, walk } from "./syntax.js";
import type { Kind, Trace } from "./trace.js";
import { closedType } from "./trace-conditional.js";
import type { Tracer } from "./tracer.js";

export function kindOf(type: TsType, sources: Sources): Kind {
  if (type.flags & TypeFlags.StringLike) return "string";
  if (type.flags & TypeFlags.NumberLike) return "number";
  if (type.flags & TypeFlags.BigIntLike) return "bigint";
  if (type.flags & TypeFlags.BooleanLike) return "boolean";
  return type.isTupleType() || knownType(type, sources) === "array" ? "array" : "object";
}

/** Sorts the members of a union as they were written. Those it cannot place keep the checker's order, which is stable. */
export function inDeclaredOrder(parts: readonly TsType[], trace: Trace, tracer: Tracer): TsType[] {
  if (parts.length < 2 || parts.every((part) => part.flags & TypeFlags.BooleanLiteral)) return [...parts];
  const { sources } = tracer;
  const ranks = new Map<unknown, number>();
  const rank = (key: unknown): void => {
    if (!ranks.has(key)) ranks.set(key, ranks.size);
  };
  for (const branch of trace) {
    if (typeof branch.step === "string" || typeof branch.step === "number") {
      rank(branch.step);
      continue;
    }
    const type = closedType(branch, tracer);
    for (const part of type ? alternatives(type) : []) rank(part);
    for (const { node } of type ? [] : [...branch.leaves, ...branch.opaque]) {
      const reference = typeReference(node);
      rank(reference ? sources.targetAt(reference.name) : node);
      if (branch.kind === undefined) for (const text of stringsIn(node, sources)) rank(text);
    }
  }
  const rankOf = (part: TsType): number => {
    const known = ranks.get(part) ?? (part.isLiteralType() ? ranks.get(part.value) : undefined);
    if (known !== undefined) return known;
    const symbols = (part.isIntersectionType() ? part.getTypes() : [part]).flatMap((piece) => piece.getSymbol() ?? []);
    const keys = symbols.flatMap((symbol) => [
      symbol,
      ...(symbol.name === "__type" ? sources.declarations(symbol) : []),
    ]);
    return Math.max(-1, ...keys.map((key) => ranks.get(key) ?? -1)) >>> 0;
  };
  return parts
    .map((part) => ({ part, rank: rankOf(part) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ part }) => part);
}

/** The strings in an expression, or in the constant that a `typeof` names: `z.enum(["b", "a"])`, `typeof sizes`. */
function stringsIn(root: Node, sources: Sources): string[] {
  const symbol = ast.isTypeQueryNode(root) ? sources.targetAt(firstName(root.exprName)) : undefined;
  const strings: string[] = [];
  walk((symbol && sources.declarations(symbol)[0]) ?? root, (node) => {
    if (ast.isStringLiteral(node)) strings.push(node.text);
    return true;
  });
  return strings;
}
