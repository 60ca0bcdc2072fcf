import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol, type Type as TsType, TypeFlags } from "typescript/sync";
import { alternatives, isAbsent, isNull, knownType } from "./known-types.js";
import { typeParameters, typeReference } from "./syntax.js";
import { blank, constraintsOf, type Leaf, type Trace, values } from "./trace.js";
import type { Tracer } from "./tracer.js";

/** A declaration with no type parameters whose type is exactly the one at hand. */
export interface Namesake {
  symbol: TsSymbol;
  declaration: Node;
  parts: readonly TsType[];
}

/**
 * The declaration to name a type after: its interface, class or enum, else the innermost alias on its trace. `parts`
 * are its alternatives; the namesake may lack their `null`. A type with limits beyond its alias's own has none.
 */
export function findNamesake(parts: readonly TsType[], trace: Trace, tracer: Tracer): Namesake | undefined {
  const { sources } = tracer;
  const solid = parts.filter((part) => !isNull(part));
  const [first] = solid;
  if (first === undefined || (solid.length === 1 && isUnnamed(first, tracer))) return undefined;
  if (solid.every((part) => part.flags & TypeFlags.BooleanLiteral)) return undefined;

  const own = first.flags & (TypeFlags.Object | TypeFlags.EnumLiteral) ? first.getSymbol() : undefined;
  const declared = own && own.flags & SymbolFlags.EnumMember ? own.getParent() : own;
  const nominal = declared && declared.flags & (SymbolFlags.Interface | SymbolFlags.Class | SymbolFlags.Enum);
  const traced = trace.flatMap((branch) => [...branch.aliases].reverse());
  const candidates = new Set([...(nominal && !knownType(first, sources) ? [declared] : []), ...traced]);
  const alias = solid.length === 1 ? first.getAliasSymbol() : undefined;
  if (alias) candidates.add(alias);

  const present = new Set(parts);
  for (const symbol of candidates) {
    const theirs = alternatives(sources.types.declared(symbol));
    if (theirs.length < solid.length || theirs.some((part) => isAbsent(part) || !present.has(part))) continue;
    if (theirs.filter((part) => !isNull(part)).length !== solid.length) continue;
    const declaration = sources
      .declarations(symbol)
      .find((node) => !ast.isModuleDeclaration(node) && !ast.isVariableDeclaration(node));
    if (declaration === undefined || typeParameters(declaration).length > 0) continue;
    const limits = constraintsOf(trace);
    const theirLimits = limits.length > 0 ? constraintsOf(tracer.declared(symbol)) : [];
    if (limits.every((limit) => theirLimits.includes(limit))) return { symbol, declaration, parts: theirs };
  }
  return undefined;
}

/** Primitives, branded or not, and the platform's own types stay inline under any alias. Collections do not. */
function isUnnamed(type: TsType, tracer: Tracer): boolean {
  if (type.isIntersectionType()) return type.getTypes().some((piece) => isUnnamed(piece, tracer));
  if (!(type.flags & (TypeFlags.Object | TypeFlags.EnumLiteral))) return true;
  const known = knownType(type, tracer.sources);
  return known !== undefined && known !== "array" && known !== "set" && known !== "map";
}

/**
 * Tells apart uses of one checker type that carry different tags, as `Page<Email>` and `Page<string>` do. It is empty
 * when the trace leads to no tag but those of the declarations that the type itself names.
 */
export function fingerprint(trace: Trace, tracer: Tracer, depth = 0): string {
  if (depth > 5) return "";
  const ofLeaf = (leaf: Leaf): string => {
    const { node, scope } = leaf;
    const args = typeReference(node)?.args.map((argument) => tracer.expand(argument, scope));
    const collection = ast.isArrayTypeNode(node) || ast.isTupleTypeNode(node);
    const inside = args ?? (collection ? [tracer.step([{ ...blank, leaves: [leaf] }], values)] : [...scope.values()]);
    const prints = inside.map((inner) => fingerprint(inner, tracer, depth + 1));
    return prints.some(Boolean) ? `<${prints.join(",")}>` : "";
  };
  const prints = trace.map((branch) => {
    const limits = constraintsOf([branch]).map(({ name, value }) => `@${name} ${value}`);
    const defaults =
      depth > 0 ? branch.docs.flatMap((doc) => (doc.default ? JSON.stringify(doc.default.value) : [])) : [];
    return [...limits, ...defaults, ...branch.leaves.map(ofLeaf)].join("");
  });
  return [...new Set(prints.filter(Boolean))].join("|");
}

/** For each type argument of a generic, the name of the tagged alias that it is: `Page<Email>` is not `PageString`. */
export function argumentLabels(trace: Trace, tracer: Tracer): (string | undefined)[] {
  const leaf = trace.find((branch) => branch.kind !== "nullish")?.leaves[0];
  if (leaf === undefined) return [];
  const args = typeReference(leaf.node)?.args.map((node) => tracer.expand(node, leaf.scope)) ?? [
    ...leaf.scope.values(),
  ];
  return args.map((argument) =>
    argument.length === 1 && constraintsOf(argument).length > 0 ? argument[0]?.aliases[0]?.name : undefined,
  );
}
