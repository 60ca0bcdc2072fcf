import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";

/** A declaration that gives a type a name. */
export type TypeDeclaration =
  ast.InterfaceDeclaration | ast.TypeAliasDeclaration | ast.ClassDeclaration | ast.EnumDeclaration;

export function isTypeDeclaration(node: Node): node is TypeDeclaration {
  return (
    ast.isInterfaceDeclaration(node) ||
    ast.isTypeAliasDeclaration(node) ||
    ast.isClassDeclaration(node) ||
    ast.isEnumDeclaration(node)
  );
}

/** A declaration that gives a value a type with a colon. */
export function isTyped(
  node: Node,
): node is ast.PropertySignatureDeclaration | ast.PropertyDeclaration | ast.ParameterDeclaration {
  return (
    ast.isPropertySignatureDeclaration(node) || ast.isPropertyDeclaration(node) || ast.isParameterDeclaration(node)
  );
}

export function isMethod(node: Node): node is ast.MethodSignatureDeclaration | ast.MethodDeclaration {
  return ast.isMethodSignatureDeclaration(node) || ast.isMethodDeclaration(node);
}

/** The name of any declaration whose doc comment Lembas can read. */
export function nameNode(node: Node): Node | undefined {
  const named =
    isTyped(node) ||
    isMethod(node) ||
    isTypeDeclaration(node) ||
    ast.isEnumMember(node) ||
    ast.isGetAccessorDeclaration(node) ||
    ast.isPropertyAssignment(node) ||
    ast.isShorthandPropertyAssignment(node);
  return named ? node.name : undefined;
}

export function nameText(node: Node): string | undefined {
  const name = nameNode(node);
  return name && (ast.isIdentifier(name) || ast.isStringLiteral(name) || ast.isNumericLiteral(name))
    ? name.text
    : undefined;
}

export function typeParameters(node: Node): readonly ast.TypeParameterDeclaration[] {
  return (isTypeDeclaration(node) && !ast.isEnumDeclaration(node) && node.typeParameters) || [];
}

export function members(node: Node): readonly Node[] {
  return ast.isInterfaceDeclaration(node) || ast.isClassDeclaration(node) || ast.isTypeLiteralNode(node)
    ? node.members
    : [];
}

/** The types that an interface or class extends. */
export function bases(node: Node): Node[] {
  const clauses = ast.isInterfaceDeclaration(node) || ast.isClassDeclaration(node) ? (node.heritageClauses ?? []) : [];
  return clauses.flatMap((clause): Node[] => (clause.token === ast.SyntaxKind.ExtendsKeyword ? [...clause.types] : []));
}

/** The name and arguments of a node that refers to a declared type. */
export function typeReference(node: Node): { name: Node; args: readonly Node[] } | undefined {
  if (ast.isTypeReferenceNode(node)) return { name: lastName(node.typeName), args: node.typeArguments ?? [] };
  if (ast.isExpressionWithTypeArguments(node))
    return { name: lastName(node.expression), args: node.typeArguments ?? [] };
  if (ast.isImportTypeNode(node) && node.qualifier)
    return { name: lastName(node.qualifier), args: node.typeArguments ?? [] };
  return undefined;
}

export function lastName(name: Node): Node {
  if (ast.isQualifiedName(name)) return name.right;
  return ast.isPropertyAccessExpression(name) ? name.name : name;
}

export function firstName(name: Node): Node {
  if (ast.isQualifiedName(name)) return firstName(name.left);
  return ast.isPropertyAccessExpression(name) ? firstName(name.expression) : name;
}

/** Visits a node and all inside it, except inside a node for which `visit` returns false. */
export function walk(node: Node, visit: (node: Node) => boolean | undefined): void {
  if (visit(node) !== false) node.forEachChild((child) => walk(child, visit));
}

/** The nodes that hold this one, innermost first. */
export function ancestors(node: Node): Node[] {
  return ast.isSourceFile(node) ? [] : [node.parent, ...ancestors(node.parent)];
}
