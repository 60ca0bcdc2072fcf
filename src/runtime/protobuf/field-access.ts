import { type Fields, isObject, setOwn } from "../json/objects.js";
import type { FieldDescriptor, ScalarType, ScalarValue, ValueType } from "./descriptor.js";

/**
 * The one way that functions for any message reach a field. Values go in and out in their protobuf form, so callers
 * need not know of oneofs, embedded fields or conversions. `undefined` is a field with presence that is not set.
 */
export function getField(message: object, field: FieldDescriptor): unknown {
  if (field.embedded) return withoutUnknown(message);
  const held: unknown = Reflect.get(message, field.oneof ?? field.localName);
  const value =
    field.oneof === undefined ? held : isObject(held) && held.case === field.localName ? held.value : undefined;
  if (value === undefined) return emptyValue(field);
  return field.conversion ? converted(value, field, field.conversion.toProto) : value;
}

/** Sets a field, in place of any other member of its oneof. `undefined` empties it. */
export function setField(message: object, field: FieldDescriptor, given: unknown): void {
  const whole = field.type.kind === "message" && (field.alwaysPresent || field.embedded);
  const plain = given ?? (whole ? zeroOf(field.type) : emptyValue(field));
  const value = plain !== undefined && field.conversion ? converted(plain, field, field.conversion.fromProto) : plain;
  if (field.embedded) Object.assign(message, withoutUnknown(Object(plain)));
  else if (value !== undefined)
    Reflect.set(message, field.oneof ?? field.localName, field.oneof ? { case: field.localName, value } : value);
  else if (field.oneof === undefined || getField(message, field) !== undefined)
    Reflect.deleteProperty(message, field.oneof ?? field.localName);
}

/** Whether a value that `getField` gave is one that is written. */
export function isSet(field: FieldDescriptor, value: unknown): boolean {
  if (value === undefined) return false;
  if (field.label === "list" || field.label === "map")
    return Array.isArray(value) ? value.length > 0 : Object.keys(Object(value)).length > 0;
  if (field.label !== "implicit") return true;
  // Negative zero is not the zero value.
  return value instanceof Uint8Array
    ? value.length > 0
    : !Object.is(value, zeroOf(field.type)) && !(value === 0 && !isFloat(field.type));
}

/** The value of a type that an absent field reads as, defaults apart. */
export function zeroOf(type: ValueType): ScalarValue | object {
  if (type.kind === "message") return type.message.create();
  return type.kind === "enum" ? (type.enum.values[0]?.number ?? 0) : scalarZero(type.scalar);
}

export function scalarZero(scalar: ScalarType): ScalarValue {
  if (scalar.endsWith("64")) return 0n;
  return scalar === "string" ? "" : scalar === "bool" ? false : scalar === "bytes" ? new Uint8Array(0) : 0;
}

function isFloat(type: ValueType): boolean {
  return type.kind === "scalar" && (type.scalar === "float" || type.scalar === "double");
}

function emptyValue({ label, type }: FieldDescriptor): unknown {
  return label === "list" ? [] : label === "map" ? {} : label === "implicit" ? zeroOf(type) : undefined;
}

/** The unknown fields of a message are its own, not those of one that is embedded in it. */
function withoutUnknown(message: object): object {
  return "$unknown" in message
    ? Object.fromEntries(Object.entries(message).filter(([key]) => key !== "$unknown"))
    : message;
}

function converted(value: unknown, { label }: FieldDescriptor, convert: (value: unknown) => unknown): unknown {
  if (label === "list" && Array.isArray(value)) return value.map((item) => convert(item));
  if (label !== "map" || !isObject(value)) return convert(value);
  const map: Fields = {};
  for (const [key, item] of Object.entries(value)) setOwn(map, key, convert(item));
  return map;
}
