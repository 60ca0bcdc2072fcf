import { snakeCase } from "../../model/letter-case.js";
import type { Documented } from "../../model/source.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { Field, Type } from "../../model/types.js";
import { type Code, code, docs, join, Name } from "../printer/code.js";
import type { Scope } from "../printer/scope.js";
import { core, imported, pythonValue } from "./language.js";

/** Where an annotation stands. */
export interface Place {
  /** How a declared type is referred to. */
  declared(name: string): Code;
  /** The names of the class's members, which hide the built-ins of the same name. */
  hidden?: ReadonlySet<string>;
  /** Inside a string, where a literal's own quotes cannot stand. */
  quoted?: boolean;
}

/** A field as an attribute or a parameter. `either` may be absent or null, and keeps the two apart. */
export interface Member {
  name: string;
  field: Field;
  presence: "required" | "optional" | "either";
}

export function membersOf(fields: readonly Field[], scope: Scope): Member[] {
  // A name that is right as it stands is not given to a field that only converts to it.
  const exact = fields.filter(({ name }) => snakeCase(name) === name);
  const names = new Map(exact.map((field) => [field, scope.claim(field.name)]));
  return fields.map((field) => {
    const takesNull =
      field.type.kind === "nullable" ||
      field.type.kind === "json" ||
      (field.type.kind === "literal" && field.type.value === null);
    const omissible = field.optional || field.default !== undefined;
    return {
      name: names.get(field) ?? scope.claim(snakeCase(field.name) || "field"),
      field,
      presence: !omissible ? "required" : takesNull ? "either" : "optional",
    };
  });
}

export function builtin(name: string, place: Place): Code {
  return place.hidden?.has(name) ? code`${Name.imported({ module: "builtins" })}.${name}` : name;
}

export function annotation(type: Type, place: Place): Code {
  switch (type.kind) {
    case "string":
      return builtin("str", place);
    case "boolean":
      return builtin("bool", place);
    case "bytes":
      return builtin("bytes", place);
    case "bigint":
      return builtin("int", place);
    case "number":
      return builtin(type.format === undefined || type.format === "float" ? "float" : "int", place);
    case "date":
      return imported("datetime", "datetime");
    case "json":
      return imported("typing", "Any");
    case "literal":
      if (type.value === null) return "None";
      if (literalValue(type, place) !== undefined) return literalOf([type.value]);
      return builtin(typeof type.value === "number" ? "float" : "str", place);
    case "array":
      return code`${builtin("list", place)}[${annotation(type.items, place)}]`;
    case "map":
      return code`${builtin("dict", place)}[${annotation(type.keys, place)}, ${annotation(type.values, place)}]`;
    case "nullable":
      return orNone(type.type, place);
    case "file":
      return code`${core}.File`;
    case "content":
      return code`${core}.Content`;
    case "reference":
      return place.declared(type.name);
    case "object":
    case "enum":
    case "union":
    case "tuple":
    case "custom":
      throw new Error(`A nominal type is never an inline ${type.kind}.`);
  }
}

/** The type's one value, if `Literal` can spell it in this place. */
export function literalValue(type: Type, place: Place): string | number | boolean | undefined {
  if (type.kind !== "literal" || type.value === null) return undefined;
  if (typeof type.value === "number" && !Number.isSafeInteger(type.value)) return undefined;
  return typeof type.value === "string" && place.quoted ? undefined : type.value;
}

export function literalOf(values: readonly (string | number | boolean)[]): Code {
  return code`${imported("typing", "Literal")}[${join(values.map(pythonValue), ", ")}]`;
}

export function orNone(type: Type, place: Place): Code {
  const has = type.kind === "nullable" || type.kind === "json" || (type.kind === "literal" && type.value === null);
  return code`${annotation(type, place)}${!has && " | None"}`;
}

/** `name: type`, with the value that leaves it out if it may have one. */
export function declareMember({ name, field: { type }, presence }: Member, place: Place, withDefault = true): Code {
  switch (presence) {
    case "required":
      return code`${name}: ${annotation(type, place)}`;
    case "optional":
      return code`${name}: ${orNone(type, place)}${withDefault && " = None"}`;
    case "either": {
      const absent = type.kind !== "json" && code`${core}.Absent | `;
      return code`${name}: ${absent}${annotation(type, place)}${withDefault && code` = ${core}.ABSENT`}`;
    }
  }
}

/** Whether a type mentions a union or a tuple, which are aliases in Python. */
export function mentionsAlias(types: TypeIndex, type: Type): boolean {
  if (type.kind === "array") return mentionsAlias(types, type.items);
  if (type.kind === "map") return mentionsAlias(types, type.values);
  if (type.kind === "nullable") return mentionsAlias(types, type.type);
  return ["union", "tuple"].includes(types.resolve(type).kind);
}

export function docstring(item: Documented, ...more: (string | false)[]): Code {
  const reason = typeof item.deprecated === "string" && item.deprecated !== "" ? `: ${item.deprecated}` : ".";
  return docs(item.docs, ...more, item.deprecated !== undefined && `Deprecated${reason}`);
}
