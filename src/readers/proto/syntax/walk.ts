import type { ProtoNode } from "./tree.js";

/** Gets a node and the nodes around it, outermost first, in a list that is reused. Returning `false` skips what it holds. */
export type ProtoVisitor = (node: ProtoNode, ancestors: readonly ProtoNode[]) => unknown;

/** Visits a node and everything in it, parents first and in source order. */
export function walk(root: ProtoNode, visit: ProtoVisitor): void {
  const ancestors: ProtoNode[] = [];
  const enter = (node: ProtoNode): void => {
    if (visit(node, ancestors) === false) return;
    ancestors.push(node);
    for (const child of childrenOf(node)) enter(child);
    ancestors.pop();
  };
  enter(root);
}

function childrenOf(node: ProtoNode): readonly ProtoNode[] {
  switch (node.kind) {
    case "file":
      return node.body;
    case "version":
      return [node.value];
    case "package":
      return [node.name];
    case "import":
      return [node.path];
    case "option":
      return [...node.name, node.value];
    case "message":
    case "enum":
    case "oneof":
    case "service":
      return [node.name, ...node.body];
    case "extend":
      return [node.extendee, ...node.body];
    case "field":
      return [node.type, node.name, node.number, ...node.options];
    case "mapField":
      return [node.keyType, node.valueType, node.name, node.number, ...node.options];
    case "group":
      return [node.name, node.number, ...node.options, ...node.body];
    case "enumValue":
      return [node.name, node.number, ...node.options];
    case "rpc":
      return [node.name, node.inputType, node.outputType, ...(node.body ?? [])];
    case "reserved":
      return [...node.ranges, ...node.names];
    case "extensions":
      return [...node.ranges, ...node.options];
    case "range":
      return typeof node.to === "object" ? [node.from, node.to] : [node.from];
    case "messageValue":
      return node.fields;
    case "fieldValue":
      return [node.name, node.value];
    case "listValue":
      return node.items;
    case "identifier":
    case "optionName":
    case "string":
    case "integer":
    case "float":
      return [];
  }
}
