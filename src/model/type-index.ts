import type { Definition } from "./definition.js";
import type { Field, LiteralType, NamedType, ObjectType, ReferenceType, Type, UnionType } from "./types.js";

export type ResolvedType = Exclude<Type, ReferenceType>;

/** The field whose value says which member of a union an object is. */
export interface Discriminant {
  name: string;
  wireName: string;
  cases: { member: Type; values: LiteralType["value"][] }[];
}

/** Answers questions about the types of one definition, following references. */
export class TypeIndex {
  readonly #named: Map<string, NamedType>;

  constructor(definition: Pick<Definition, "types">) {
    this.#named = new Map(definition.types.map((named) => [named.name, named]));
  }

  named(name: string): NamedType {
    const named = this.#named.get(name);
    if (named === undefined) throw new Error(`The model refers to a type it does not hold: ${name}`);
    return named;
  }

  resolve(type: Type): ResolvedType {
    return type.kind === "reference" ? this.resolve(this.named(type.name).type) : type;
  }

  /** What a value of this type is on the wire: references followed, and custom types replaced by their wire type. */
  wire(type: Type): Exclude<ResolvedType, { kind: "custom" }> {
    const resolved = this.resolve(type);
    return resolved.kind === "custom" ? this.wire(resolved.wire) : resolved;
  }

  /** The objects that a value of this type can be: itself, or the members of its union that are objects. */
  objects(type: Type): ObjectType[] {
    const resolved = this.resolve(type);
    if (resolved.kind === "nullable") return this.objects(resolved.type);
    if (resolved.kind === "union") return resolved.members.flatMap((member) => this.objects(member));
    return resolved.kind === "object" ? [resolved] : [];
  }

  /**
   * The first required field that every object member has, with literal values that no two members share. Members
   * that are not objects take no part. Undefined if there is none, or fewer than two object members.
   */
  discriminant(union: UnionType): Discriminant | undefined {
    const members = union.members.flatMap((member) => {
      const resolved = this.resolve(member);
      return resolved.kind === "object"
        ? [{ member, fields: new Map(resolved.fields.map((field) => [field.name, field])) }]
        : [];
    });
    if (members.length < 2) return undefined;
    for (const { name, wireName } of members[0]?.fields.values() ?? []) {
      const cases = members.map(({ member, fields }) => ({
        member,
        values: fields.get(name)?.wireName === wireName ? this.#tagValues(fields.get(name)) : [],
      }));
      const values = cases.flatMap((entry) => entry.values);
      if (cases.every((entry) => entry.values.length > 0) && new Set(values).size === values.length) {
        return { name, wireName, cases };
      }
    }
    return undefined;
  }

  #tagValues(field: Field | undefined): LiteralType["value"][] {
    if (field === undefined || field.optional || field.default !== undefined) return [];
    const type = this.resolve(field.type);
    if (type.kind === "literal") return [type.value];
    return type.kind === "enum" ? type.members.map((member) => member.value) : [];
  }
}

/** Whether a value of this type travels outside the JSON: content, a file or a list of files. */
export function isRaw(types: TypeIndex, type: Type): boolean {
  const resolved = types.resolve(type);
  const inner = resolved.kind === "array" ? types.resolve(resolved.items) : resolved;
  return inner.kind === "file" || inner.kind === "content";
}

/** The types directly inside this one. A reference has none. */
export function childTypes(type: Type): Type[] {
  switch (type.kind) {
    case "array":
      return [type.items];
    case "tuple":
      return type.rest ? [...type.items, type.rest] : type.items;
    case "map":
      return [type.keys, type.values];
    case "object":
      return [...type.fields.map((field) => field.type), ...(type.rest ? [type.rest] : [])];
    case "union":
      return type.members;
    case "nullable":
      return [type.type];
    case "custom":
      return [type.wire];
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "date":
    case "bytes":
    case "json":
    case "literal":
    case "enum":
    case "file":
    case "content":
    case "reference":
      return [];
  }
}
