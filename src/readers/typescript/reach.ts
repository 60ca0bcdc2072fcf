import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol } from "typescript/sync";
import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";
import type { Sources } from "./sources.js";
import { ancestors, firstName, lastName, walk } from "./syntax.js";

/** The user's declarations that some others depend on. */
export interface Reach {
  declarations: Node[];
  /** What their names stand for, in packages too. */
  symbols: TsSymbol[];
  /** The specifiers of the imports that they use. */
  imports: ast.StringLiteral[];
  /** One for each name that leads nowhere, which the checker would take for `any`. */
  unresolved: Diagnostic[];
}

interface Use {
  name: Node;
  /** In an expression, where a missing global such as `process` seldom decides a type. */
  value: boolean;
}

/** Follows every name in the given declarations, through the user's files. */
export function reach(roots: readonly Node[], sources: Sources): Reach {
  const declarations = new Set(roots);
  const followed = new Set<TsSymbol>();
  const imports = new Set<ast.StringLiteral>();
  const unresolved: Diagnostic[] = [];
  for (let level = [...roots]; level.length > 0; ) {
    const uses = level.flatMap(namesUsed);
    sources.prefetch(uses.flatMap(({ name }) => [firstName(name), lastName(name)]));
    level = [];
    for (const { name, value } of uses) {
      const first = sources.symbolAt(firstName(name));
      const imported = first && first.flags & SymbolFlags.Alias ? sources.declarations(first)[0] : undefined;
      const specifier = moduleSpecifier(imported ?? name);
      if (specifier) imports.add(specifier);
      const target = sources.targetAt(lastName(name));
      if (target === undefined) {
        if (specifier) {
          const params = { name: (imported ? firstName(name) : name).getText(), module: specifier.text };
          const whole = !imported || (first && sources.target(first) === undefined);
          unresolved.push(
            whole
              ? diagnostic("unresolved-import", params, sources.locate(specifier))
              : diagnostic("unresolved-name", { name: name.getText() }, sources.locate(name)),
          );
        } else if (!value) {
          unresolved.push(diagnostic("unresolved-name", { name: name.getText() }, sources.locate(name)));
        }
      } else if (!followed.has(target) && !(target.flags & SymbolFlags.TypeParameter)) {
        followed.add(target);
        if (target.declarations.every((handle) => sources.isLibrary(handle.path))) continue;
        for (const node of sources.declarations(target)) {
          const container = ast.isSourceFile(node) || ast.isModuleDeclaration(node);
          if (container || declarations.has(node) || sources.isLibrary(node.getSourceFile().fileName)) continue;
          declarations.add(node);
          level.push(node);
        }
      }
    }
  }
  return { declarations: [...declarations], symbols: [...followed], imports: [...imports], unresolved };
}

function namesUsed(declaration: Node): Use[] {
  const uses: Use[] = [];
  walk(declaration, (node) => {
    if (ast.isTypeReferenceNode(node)) {
      if (!ast.isIdentifier(node.typeName) || node.typeName.text !== "const")
        uses.push({ name: node.typeName, value: false });
    } else if (ast.isExpressionWithTypeArguments(node) && !ast.isCallExpression(node.expression)) {
      uses.push({ name: node.expression, value: false });
    } else if (ast.isTypeQueryNode(node)) {
      uses.push({ name: firstName(node.exprName), value: false }, { name: node.exprName, value: true });
    } else if (ast.isImportTypeNode(node) && node.qualifier) {
      uses.push({ name: node.qualifier, value: false });
    } else if (ast.isIdentifier(node) && isOperand(node)) {
      uses.push({ name: node, value: true });
    }
    return !ast.isBlock(node) && !ast.isDecorator(node);
  });
  return uses;
}

function isOperand(name: Node): boolean {
  const { parent } = name;
  if (ast.isPropertyAccessExpression(parent))
    return parent.expression === name && !ast.isExpressionWithTypeArguments(parent.parent);
  if (ast.isPropertyAssignment(parent) || ast.isVariableDeclaration(parent)) return parent.initializer === name;
  if (ast.isArrowFunction(parent)) return parent.body === name;
  return (
    ast.isCallExpression(parent) ||
    ast.isNewExpression(parent) ||
    ast.isArrayLiteralExpression(parent) ||
    ast.isSpreadAssignment(parent) ||
    ast.isShorthandPropertyAssignment(parent) ||
    ast.isSpreadElement(parent)
  );
}

/** The module that an import binding, or the qualifier of an `import("…")` type, comes from. */
function moduleSpecifier(node: Node): ast.StringLiteral | undefined {
  const { parent } = node;
  const specifier =
    ast.isImportTypeNode(parent) && parent.qualifier === node && ast.isLiteralTypeNode(parent.argument)
      ? parent.argument.literal
      : ast.isIdentifier(node)
        ? undefined
        : ancestors(node).find(ast.isImportDeclaration)?.moduleSpecifier;
  return specifier && ast.isStringLiteral(specifier) ? specifier : undefined;
}
