import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol } from "typescript/sync";
import type { Comments } from "./comments.js";
import { knownSymbol } from "./known-types.js";
import type { Sources } from "./sources.js";
import { ancestors, bases, isTyped, members, nameText, typeParameters, typeReference } from "./syntax.js";
import {
  blank,
  intersect,
  type Kind,
  keys,
  type Leaf,
  noScope,
  opaque,
  type Scope,
  type Step,
  type Trace,
  values,
  withDoc,
} from "./trace.js";
import { expandConditional } from "./trace-conditional.js";
import { expandMapped, stepIntoMapped } from "./trace-mapped.js";

const keywordKinds = new Map<ast.SyntaxKind, Kind>([
  [ast.SyntaxKind.StringKeyword, "string"],
  [ast.SyntaxKind.StringLiteral, "string"],
  [ast.SyntaxKind.NoSubstitutionTemplateLiteral, "string"],
  [ast.SyntaxKind.NumberKeyword, "number"],
  [ast.SyntaxKind.NumericLiteral, "number"],
  [ast.SyntaxKind.PrefixUnaryExpression, "number"],
  [ast.SyntaxKind.BigIntKeyword, "bigint"],
  [ast.SyntaxKind.BooleanKeyword, "boolean"],
  [ast.SyntaxKind.TrueKeyword, "boolean"],
  [ast.SyntaxKind.FalseKeyword, "boolean"],
  [ast.SyntaxKind.NullKeyword, "nullish"],
  [ast.SyntaxKind.UndefinedKeyword, "nullish"],
  [ast.SyntaxKind.VoidKeyword, "nullish"],
  [ast.SyntaxKind.ArrayType, "array"],
  [ast.SyntaxKind.TupleType, "array"],
  [ast.SyntaxKind.TypeLiteral, "object"],
  [ast.SyntaxKind.ObjectKeyword, "object"],
  [ast.SyntaxKind.FunctionType, "object"],
]);

/** Type-level programs can loop or branch without end; past these limits the rest is opaque. */
const maxDepth = 120;
const maxSteps = 20_000;

/** Makes traces, by evaluating type syntax just far enough to see which declarations a value passes through. */
export class Tracer {
  readonly sources: Sources;
  readonly #comments: Comments;
  readonly #aliases = new Map<Node, Trace>();
  readonly #members = new Map<Node, Map<string | undefined, Node>>();
  readonly #openAliases = new Set<Node>();
  /** The declarations that the checker gives for the field being traced. They settle which of its namesakes is meant. */
  #wanted: readonly Node[] = [];
  #depth = 0;
  #steps = 0;

  constructor(sources: Sources, comments: Comments) {
    this.sources = sources;
    this.#comments = comments;
  }

  expand(node: Node, scope: Scope): Trace {
    return this.#bounded({ node, scope }, () => this.#expand(node, scope));
  }

  /** The trace of a declared type with no type parameters. */
  declared(symbol: TsSymbol): Trace {
    const declarations = this.sources.declarations(symbol);
    const alias = declarations.find(ast.isTypeAliasDeclaration);
    if (alias) return this.#alias(symbol, alias, noScope);
    return this.#containers(declarations, () => noScope);
  }

  /** The trace of what is one step inside. */
  step(trace: Trace, step: Step): Trace {
    const results = trace.map((branch) => {
      const inside = this.#preferWanted(
        branch.leaves.map((leaf) => this.#bounded(leaf, () => this.#stepInto(leaf, step))),
      );
      const found = inside.reduce(intersect, []);
      const result = found.length === 0 && branch.opaque.length > 0 ? opaque(branch.opaque) : found;
      return branch.guessed ? result.map((entry) => ({ ...entry, guessed: true })) : result;
    });
    return this.#preferWanted(results).flat();
  }

  /** The trace of a property, which falls back on the property's own declarations where its owner's says nothing. */
  property(owner: Trace, name: string, declarations: readonly Node[]): Trace {
    this.#wanted = declarations;
    const stepped = this.step(owner, name);
    this.#wanted = [];
    const followed = stepped.some((branch) => branch.fields.length > 0 || branch.opaque.length === 0);
    if (followed || declarations.length === 0) return stepped;
    const unknown = opaque(stepped.flatMap((branch) => branch.opaque));
    const own = declarations.map((node) => {
      const parameters = ancestors(node).flatMap(typeParameters);
      return this.field(node, new Map(parameters.map((parameter) => [parameter, unknown])));
    });
    return own.reduce(intersect, []);
  }

  /** The trace of a field's or parameter's declaration. */
  field(node: Node, scope: Scope): Trace {
    const typeNode = isTyped(node) || ast.isGetAccessorDeclaration(node) ? node.type : undefined;
    const leaves = [{ node: ast.isPropertyAssignment(node) ? node.initializer : node, scope }];
    const expanded = typeNode ? this.expand(typeNode, scope) : [];
    const trace: Trace = expanded.length > 0 ? expanded : [{ ...blank, leaves }];
    const documented = withDoc(trace, this.#comments.valueDoc(node, "field"));
    return documented.map((branch) => ({ ...branch, fields: [node] }));
  }

  /** The scope in which the types of a method's signature are written. */
  methodScope(service: Trace, name: string, signature: Node, declarations: readonly Node[]): Scope {
    const leaves = this.property(service, name, declarations).flatMap((branch) => branch.leaves);
    const holders = [signature, ...ancestors(signature)];
    return leaves.find((leaf) => holders.includes(leaf.node))?.scope ?? noScope;
  }

  #bounded(leaf: Leaf, evaluate: () => Trace): Trace {
    if (this.#depth === 0) this.#steps = 0;
    if (this.#depth >= maxDepth || ++this.#steps > maxSteps) return opaque([leaf]);
    this.#depth++;
    const trace = evaluate();
    this.#depth--;
    return trace;
  }

  #preferWanted(traces: Trace[]): Trace[] {
    if (traces.length < 2) return traces;
    const wanted = traces.filter((trace) =>
      trace.some((branch) => branch.fields.some((node) => this.#wanted.includes(node))),
    );
    return wanted.length > 0 ? wanted : traces;
  }

  #expand(node: Node, scope: Scope): Trace {
    const leaves = [{ node, scope }];
    const literal = ast.isLiteralTypeNode(node) ? node.literal : node;
    const kind = keywordKinds.get(literal.kind);
    if (kind) {
      const text = ast.isStringLiteral(literal) ? literal.text : undefined;
      const step = ast.isNumericLiteral(literal) ? Number(literal.text) : text;
      return [{ ...blank, kind, leaves, step: step ?? (kind === "string" || kind === "number" ? values : undefined) }];
    }
    if (node.kind === ast.SyntaxKind.NeverKeyword) return [];
    if (node.kind === ast.SyntaxKind.AnyKeyword || node.kind === ast.SyntaxKind.UnknownKeyword)
      return [{ ...blank, leaves }];
    if (
      ast.isParenthesizedTypeNode(node) ||
      ast.isOptionalTypeNode(node) ||
      ast.isNamedTupleMember(node) ||
      ast.isRestTypeNode(node)
    ) {
      return this.expand(node.type, scope);
    }
    if (ast.isTypeOperatorNode(node)) {
      if (node.operator === ast.SyntaxKind.ReadonlyKeyword) return this.expand(node.type, scope);
      const indexed = this.step(this.expand(node.type, scope), keys).filter((branch) => branch.opaque.length === 0);
      return indexed.length > 0 ? indexed : [blank];
    }
    if (ast.isUnionTypeNode(node)) return node.types.flatMap((member) => this.expand(member, scope));
    if (ast.isIntersectionTypeNode(node))
      return node.types.map((member) => this.expand(member, scope)).reduce(intersect, []);
    if (ast.isIndexedAccessTypeNode(node)) {
      const owner = this.expand(node.objectType, scope);
      return this.expand(node.indexType, scope).flatMap(({ step }) => {
        const found = step === undefined ? [] : this.step(owner, step);
        return found.length > 0 ? found : opaque(leaves);
      });
    }
    if (ast.isConditionalTypeNode(node)) return expandConditional(node, scope, this);
    if (ast.isMappedTypeNode(node)) return expandMapped(node, scope, this);
    return this.#reference(node, scope) ?? opaque(leaves);
  }

  #reference(node: Node, scope: Scope): Trace | undefined {
    const reference = typeReference(node);
    const symbol = reference && this.sources.targetAt(reference.name);
    if (reference === undefined || symbol === undefined) return undefined;
    if (symbol.flags & SymbolFlags.TypeParameter) {
      return this.sources
        .declarations(symbol)
        .map((declaration) => scope.get(declaration))
        .find(Boolean);
    }
    const leaves = [{ node, scope }];
    if (symbol.flags & (SymbolFlags.Enum | SymbolFlags.EnumMember)) return [{ ...blank, leaves }];
    if (symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) {
      return [{ ...blank, leaves, kind: knownSymbol(symbol, this.sources) === "array" ? "array" : "object" }];
    }
    const alias = this.sources.declarations(symbol).find(ast.isTypeAliasDeclaration);
    return alias && this.#alias(symbol, alias, this.#bind(alias, reference.args, scope));
  }

  #bind(declaration: Node, args: readonly Node[], outer: Scope): Scope {
    const scope = new Map<Node, Trace>();
    for (const [at, parameter] of typeParameters(declaration).entries()) {
      const argument = args[at];
      if (argument) scope.set(parameter, this.expand(argument, outer));
      else if (parameter.defaultType) scope.set(parameter, this.expand(parameter.defaultType, new Map(scope)));
    }
    return scope;
  }

  #alias(symbol: TsSymbol, alias: ast.TypeAliasDeclaration, scope: Scope): Trace {
    const known = this.#aliases.get(alias);
    if (known) return known;
    if (this.#openAliases.has(alias)) return opaque([{ node: alias.type, scope }]);
    this.#openAliases.add(alias);
    const inner = this.expand(alias.type, scope);
    this.#openAliases.delete(alias);
    const closed = typeParameters(alias).length === 0;
    // A package's generic alias is a tool, and its comment is about the tool.
    const silent = !closed && this.sources.isLibrary(alias.getSourceFile().fileName);
    const documented = silent ? inner : withDoc(inner, this.#comments.valueDoc(alias, "type"));
    if (!closed) return documented;
    const trace = documented.map((branch) => ({ ...branch, aliases: [symbol, ...branch.aliases] }));
    this.#aliases.set(alias, trace);
    return trace;
  }

  #containers(declarations: readonly Node[], scopeOf: (declaration: Node) => Scope): Trace {
    const containers = declarations.filter((node) => ast.isInterfaceDeclaration(node) || ast.isClassDeclaration(node));
    return [{ ...blank, kind: "object", leaves: containers.map((node) => ({ node, scope: scopeOf(node) })) }];
  }

  #stepInto({ node, scope }: Leaf, step: Step): Trace {
    const item = step === values || typeof step === "number";
    if (ast.isArrayTypeNode(node)) return item ? this.expand(node.elementType, scope) : [];
    if (ast.isTupleTypeNode(node)) return item ? this.#stepIntoTuple(node, scope, step) : [];
    if (ast.isMappedTypeNode(node)) return stepIntoMapped(node, scope, step, this);
    const reference = typeReference(node);
    if (reference === undefined) return this.#stepIntoMembers(node, scope, step);

    const symbol = this.sources.targetAt(reference.name);
    const known = knownSymbol(symbol, this.sources);
    if (known) {
      const argument = known === "map" ? reference.args[step === keys ? 0 : 1] : item ? reference.args[0] : undefined;
      return argument && typeof step !== "string" ? this.expand(argument, scope) : [];
    }
    if (symbol === undefined || symbol.declarations.every(({ path }) => this.sources.isStandard(path))) return [];
    const declarations = this.sources.declarations(symbol);
    return this.step(
      this.#containers(declarations, (declaration) => this.#bind(declaration, reference.args, scope)),
      step,
    );
  }

  #stepIntoTuple(tuple: ast.TupleTypeNode, scope: Scope, step: number | typeof values): Trace {
    const isSpread = (node: Node): boolean =>
      ast.isRestTypeNode(node) || (ast.isNamedTupleMember(node) && node.dotDotDotToken !== undefined);
    if (step === values) {
      return tuple.elements.flatMap((node) =>
        isSpread(node) ? this.step(this.expand(node, scope), values) : this.expand(node, scope),
      );
    }
    for (const [at, node] of tuple.elements.entries()) {
      if (isSpread(node)) {
        return at === tuple.elements.length - 1
          ? this.step(this.expand(node, scope), step - at)
          : opaque([{ node: tuple, scope }]);
      }
      if (at === step) return this.expand(node, scope);
    }
    return [];
  }

  #stepIntoMembers(container: Node, scope: Scope, step: Step): Trace {
    if (!this.#members.has(container))
      this.#members.set(container, new Map(members(container).map((node) => [nameText(node), node])));
    const parents = bases(container).map((base) => this.expand(base, scope));
    const member = typeof step === "symbol" ? undefined : this.#members.get(container)?.get(String(step));
    if (member) {
      // A field that is declared again still has to be a field of the base, unless a mapped type stands between.
      const direct = parents.filter((parent) =>
        parent.every((branch) => !branch.leaves.some((leaf) => ast.isMappedTypeNode(leaf.node))),
      );
      const inherited = direct.map((parent) => this.step(parent, step).filter((branch) => branch.fields.length > 0));
      return [this.field(member, scope), ...inherited].reduce(intersect, []);
    }
    const inherited = this.#preferWanted(parents.map((parent) => this.step(parent, step))).reduce(intersect, []);
    if (inherited.length > 0) return inherited;
    const signature = members(container).find(ast.isIndexSignatureDeclaration);
    const typeNode = step === keys ? signature?.parameters[0]?.type : signature?.type;
    return typeNode ? this.expand(typeNode, scope) : [];
  }
}
