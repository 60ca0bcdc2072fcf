import type { Definition } from "../../model/definition.js";
import { childTypes } from "../../model/type-index.js";
import type { NamedType, Type } from "../../model/types.js";

const SUFFIX = " limits";

/**
 * Adds a type for each message of a `.proto` definition that holds a constrained field at any depth. It has only those
 * fields and the ways to them, so checking it refuses nothing else that ProtoJSON allows.
 */
export function withLimitTypes(definition: Definition): Definition {
  const limited = new Set<string>();
  const holders = new Map<string, string[]>();
  for (const { name, type } of definition.types) {
    for (const field of type.kind === "object" ? type.fields : []) {
      if (field.constrained) limited.add(name);
      for (const inner of [field.type, ...childTypes(field.type)]) {
        if (inner.kind !== "reference") continue;
        const list = holders.get(inner.name) ?? [];
        holders.set(inner.name, list);
        list.push(name);
      }
    }
  }
  for (const name of limited) for (const holder of holders.get(name) ?? []) limited.add(holder);

  const leads = (type: Type): boolean =>
    type.kind === "reference" ? limited.has(type.name) : childTypes(type).some(leads);
  const item = (type: Type): Type =>
    type.kind === "reference" && leads(type) ? { ...type, name: type.name + SUFFIX } : { kind: "json" };
  const pruned = (type: Type): Type => {
    if (type.kind === "array") return { ...type, items: item(type.items) };
    if (type.kind === "map") return { ...type, keys: { kind: "string" }, values: item(type.values) };
    return type.kind === "reference" ? item(type) : type;
  };
  const added = definition.types.flatMap(({ name, type, location }): NamedType[] => {
    if (!limited.has(name) || type.kind !== "object") return [];
    const fields = type.fields
      .filter((field) => field.constrained || leads(field.type))
      .map((field) => ({ ...field, type: pruned(field.type) }));
    return [{ name: name + SUFFIX, type: { kind: "object", fields }, location }];
  });
  return { ...definition, types: [...definition.types, ...added] };
}

/** What `withLimitTypes` has added for a message, if anything. */
export function limitsOf(type: Type, types: readonly NamedType[]): Type | undefined {
  const name = type.kind === "reference" && type.name + SUFFIX;
  return name && types.some((named) => named.name === name) ? { kind: "reference", name } : undefined;
}
