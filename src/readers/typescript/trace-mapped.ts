import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { typeReference, walk } from "./syntax.js";
import { type Branch, blank, keys, opaque, type Scope, type Step, type Trace } from "./trace.js";
import type { Tracer } from "./tracer.js";

/** The declaration of the type parameter that a node is, if the scope binds it. */
export function boundParameter(node: Node, scope: Scope, { sources }: Tracer): Node | undefined {
  const reference = scope.size > 0 ? typeReference(node) : undefined;
  const symbol = reference && sources.targetAt(reference.name);
  if (symbol?.declarations[0]?.kind !== ast.SyntaxKind.TypeParameter) return undefined;
  return sources.declarations(symbol).find((declaration) => scope.has(declaration));
}

/** What a type that is rebuilt from another keeps of its comments: the limits, but not the prose. */
export function limitsOf({ docs }: Branch): Branch["docs"] {
  return docs.filter((doc) => doc.constraints.length > 0 || doc.default !== undefined);
}

/** `{ [K in keyof T]: … }` maps each alternative of T on its own, and leaves a primitive as it is. */
export function expandMapped(node: ast.MappedTypeNode, scope: Scope, tracer: Tracer): Trace {
  const { constraint } = node.typeParameter;
  const subject =
    constraint && ast.isTypeOperatorNode(constraint) ? boundParameter(constraint.type, scope, tracer) : undefined;
  const subjects = subject && scope.get(subject);
  if (subject === undefined || subjects === undefined) return [{ ...blank, kind: "object", leaves: [{ node, scope }] }];
  return subjects.map((branch) => {
    if (branch.kind !== undefined && branch.kind !== "array" && branch.kind !== "object") return branch;
    const leaves = [{ node, scope: new Map(scope).set(subject, [branch]) }];
    return { ...branch, leaves, docs: limitsOf(branch), step: undefined };
  });
}

export function stepIntoMapped(node: ast.MappedTypeNode, scope: Scope, step: Step, tracer: Tracer): Trace {
  const { constraint } = node.typeParameter;
  if (constraint === undefined || node.type === undefined) return [];
  if (node.nameType && renames(node.nameType)) return opaque([{ node, scope }]);
  const names = tracer.expand(constraint, scope);
  if (step === keys) return names;
  const listed = names.every((branch) => typeof branch.step === "string");
  if (listed && !names.some((branch) => branch.step === step)) return [];
  return tracer.expand(node.type, new Map(scope).set(node.typeParameter, [{ ...blank, step }]));
}

/** Whether an `as` clause makes new names, and does not only leave some out. */
export function renames(nameType: Node): boolean {
  if (ast.isConditionalTypeNode(nameType)) return renames(nameType.trueType) || renames(nameType.falseType);
  let found = ast.isIndexedAccessTypeNode(nameType) || ast.isLiteralTypeNode(nameType);
  walk(nameType, (node) => {
    found ||= ast.isTemplateLiteralTypeNode(node) || (ast.isIdentifier(node) && /case|capitalize/i.test(node.text));
    return !found;
  });
  return found;
}
