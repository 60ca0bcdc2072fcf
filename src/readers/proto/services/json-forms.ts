import type { ProtoScalar } from "../../../model/protobuf.js";
import type { Json } from "../../../model/source.js";
import type { Type } from "../../../model/types.js";

/** What a scalar is in ProtoJSON. */
export function scalarForm(scalar: ProtoScalar): Type {
  switch (scalar) {
    case "double":
      return { kind: "number", nonFinite: true };
    case "float":
      return { kind: "number", format: "float", nonFinite: true };
    case "int32":
    case "sint32":
    case "sfixed32":
      return { kind: "number", format: "int32" };
    case "uint32":
    case "fixed32":
      return { kind: "number", format: "uint32" };
    case "int64":
    case "sint64":
    case "sfixed64":
      return { kind: "bigint", format: "int64" };
    case "uint64":
    case "fixed64":
      return { kind: "bigint", format: "uint64", minimum: "0", maximum: "18446744073709551615" };
    case "bool":
      return { kind: "boolean" };
    case "string":
    case "bytes":
      return { kind: scalar };
  }
}

/** What the key of a map is, before it is made text. */
export function keyForm(scalar: ProtoScalar): Type {
  return scalar === "bool" ? { kind: "enum", members: [{ value: "false" }, { value: "true" }] } : scalarForm(scalar);
}

const WRAPPERS = new Map<string, ProtoScalar>([
  ["DoubleValue", "double"],
  ["FloatValue", "float"],
  ["Int64Value", "int64"],
  ["UInt64Value", "uint64"],
  ["Int32Value", "int32"],
  ["UInt32Value", "uint32"],
  ["BoolValue", "bool"],
  ["StringValue", "string"],
  ["BytesValue", "bytes"],
]);

/** The form of a well-known type that has one of its own. It has an example if not every value of the form is valid. */
export function wellKnownForm(fullName: string): { type: Type; example?: Json } | undefined {
  const name = /^google\.protobuf\.(\w+)$/.exec(fullName)?.[1] ?? "";
  const wrapped = WRAPPERS.get(name);
  if (wrapped) return { type: scalarForm(wrapped) };
  const record: Type = { kind: "map", container: "record", keys: { kind: "string" }, values: { kind: "json" } };
  switch (name) {
    case "Timestamp":
      return { type: { kind: "date" } };
    case "Duration":
      return { type: { kind: "string", patterns: ["^-?\\d+(\\.\\d{1,9})?s$"] }, example: "1.500s" };
    case "FieldMask":
      return { type: { kind: "string" }, example: "name" };
    case "Any":
      return { type: record, example: {} };
    case "Struct":
      return { type: record };
    case "Value":
      return { type: { kind: "json" } };
    case "ListValue":
      return { type: { kind: "array", container: "array", items: { kind: "json" } } };
    case "NullValue":
      return { type: { kind: "literal", value: null } };
    default:
      return undefined;
  }
}
