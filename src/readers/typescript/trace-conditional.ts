import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import type { Type as TsType } from "typescript/sync";
import { knownSymbol } from "./known-types.js";
import { nameText, typeReference, walk } from "./syntax.js";
import { type Branch, keys, opaque, type Scope, type Trace, values } from "./trace.js";
import { boundParameter, limitsOf } from "./trace-mapped.js";
import type { Tracer } from "./tracer.js";

/** Follows the side of a conditional type that is taken, or both, as guesses, where the syntax cannot tell which. */
export function expandConditional(node: ast.ConditionalTypeNode, scope: Scope, tracer: Tracer): Trace {
  const checked = tracer.expand(node.checkType, scope);
  const parameter = boundParameter(node.checkType, scope, tracer);
  const cases = parameter ? checked.map((branch) => [branch]) : [checked];
  return cases.flatMap((subject) => {
    const outer = parameter ? new Map(scope).set(parameter, subject) : scope;
    const verdicts = subject.map((branch) => decide(branch, node.extendsType, outer, tracer));
    const verdict = verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
    const outcomes = [
      ...(verdict === false
        ? []
        : tracer.expand(node.trueType, bindInferred(node.extendsType, subject, outer, tracer))),
      ...(verdict === true ? [] : tracer.expand(node.falseType, outer)),
    ];
    const source = parameter && subject[0];
    return outcomes.map((branch) => ({
      ...branch,
      // `T extends (infer U)[] ? Wrapped<U>[] : …` is still the array that T was.
      docs:
        source?.kind && source.kind === branch.kind ? [...new Set([...branch.docs, ...limitsOf(source)])] : branch.docs,
      fields: source && branch.fields.length === 0 ? source.fields : branch.fields,
      guessed: branch.guessed || verdict === undefined || source?.guessed === true,
    }));
  });
}

function decide(subject: Branch, pattern: Node, scope: Scope, tracer: Tracer): boolean | undefined {
  if (ast.isInferTypeNode(pattern)) return pattern.typeParameter.constraint ? undefined : true;
  const verdicts = tracer.expand(pattern, scope).map((target) => {
    const [from, to] = [closedType(subject, tracer), closedType(target, tracer)];
    if (from && to) return tracer.sources.checker.isTypeAssignableTo(from, to);
    if (subject.kind === undefined || target.kind === undefined) return undefined;
    const structured = subject.kind === "array" || subject.kind === "object";
    if (target.leaves[0]?.node.kind === ast.SyntaxKind.ObjectKeyword) return structured;
    if (target.kind === "object") return undefined;
    return subject.kind === target.kind ? undefined : false;
  });
  return verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;
}

/** The checker's type for a branch whose syntax mentions no type parameter. */
export function closedType({ leaves, opaque }: Branch, tracer: Tracer): TsType | undefined {
  const [leaf] = leaves;
  if (leaf === undefined || leaves.length > 1 || opaque.length > 0 || !ast.isTypeNode(leaf.node)) return undefined;
  let closed = true;
  walk(leaf.node, (node) => {
    closed &&= !ast.isInferTypeNode(node) && boundParameter(node, leaf.scope, tracer) === undefined;
    return closed;
  });
  return closed ? tracer.sources.typeAt(leaf.node) : undefined;
}

function bindInferred(pattern: Node, subject: Trace, outer: Scope, tracer: Tracer): Scope {
  const scope = new Map(outer);
  const bind = (node: Node, trace: () => Trace): void => {
    const reference = typeReference(node);
    const known = reference && knownSymbol(tracer.sources.targetAt(reference.name), tracer.sources);
    if (ast.isInferTypeNode(node)) {
      scope.set(node.typeParameter, trace());
    } else if (ast.isParenthesizedTypeNode(node) || ast.isTypeOperatorNode(node)) {
      bind(node.type, trace);
    } else if (ast.isArrayTypeNode(node)) {
      bind(node.elementType, () => tracer.step(trace(), values));
    } else if (reference && known) {
      for (const [at, argument] of reference.args.entries()) {
        bind(argument, () => tracer.step(trace(), known === "map" && at === 0 ? keys : values));
      }
    } else if (ast.isTypeLiteralNode(node) && node.members.every(ast.isPropertySignatureDeclaration)) {
      for (const member of node.members.filter(ast.isPropertySignatureDeclaration)) {
        if (member.type) bind(member.type, () => tracer.step(trace(), nameText(member) ?? values));
      }
    } else {
      const unknown = (): Trace => opaque(subject.flatMap((branch) => [...branch.leaves, ...branch.opaque]));
      walk(node, (inner) => {
        if (ast.isInferTypeNode(inner)) scope.set(inner.typeParameter, unknown());
        return true;
      });
    }
  };
  bind(pattern, () => subject);
  return scope;
}
