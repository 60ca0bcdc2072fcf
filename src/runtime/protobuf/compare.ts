import { isObject } from "../json/objects.js";
import type { FieldDescriptor, Message, MessageType, ScalarType, ValueType } from "./descriptor.js";
import { getField } from "./field-access.js";

const NO_BYTES = new Uint8Array(0);

/** Whether two messages have the same fields, unknown ones included. NaN equals NaN, and 0 does not equal -0. */
export function equals<T extends object>(type: MessageType<T>, a: T, b: T): boolean {
  return compare(type, a, b) === 0;
}

/** Orders messages for sorting: -1, 0 or 1, by their fields in declaration order. What is absent comes first. */
export function compare<T extends object>(type: MessageType<T>, a: T, b: T): number {
  for (const field of type.descriptor.fields) {
    const order = compareFields(field, getField(a, field), getField(b, field));
    if (order !== 0) return order;
  }
  const unknown = ({ $unknown }: Message): Uint8Array => $unknown ?? NO_BYTES;
  return compareScalars(unknown(a), unknown(b));
}

function compareFields({ label, type, key }: FieldDescriptor, a: unknown, b: unknown): number {
  const values = (left: unknown, right: unknown): number => compareValues(type, left, right);
  if (label === "list" && Array.isArray(a) && Array.isArray(b)) return compareLists(a, b, values);
  if (label !== "map" || !isObject(a) || !isObject(b)) return values(a, b);
  const keys = keyOrder(key);
  return compareLists(
    Object.keys(a).sort(keys),
    Object.keys(b).sort(keys),
    (left, right) => keys(left, right) || values(a[left], b[right]),
  );
}

function compareValues(type: ValueType, a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  if (type.kind === "message") return compare(type.message, Object(a), Object(b));
  // What is lost on the wire makes no difference.
  const scalar = type.kind === "scalar" ? type.scalar : "int32";
  if (scalar === "float") return compareScalars(Math.fround(Number(a)), Math.fround(Number(b)));
  return scalar !== "double" && a === b ? 0 : compareScalars(a, b);
}

/** The order of a map's keys, given as their text: numbers by value, and strings by code point. */
export function keyOrder(key: ScalarType | undefined): (a: string, b: string) => number {
  return key === "string" || key === "bool" ? compareScalars : (a, b) => compareScalars(BigInt(a), BigInt(b));
}

function compareScalars(a: unknown, b: unknown): number {
  if (Object.is(a, b)) return 0;
  if (a instanceof Uint8Array && b instanceof Uint8Array)
    return compareLists(a, b, (left, right) => Math.sign(left - right));
  if (typeof a === "string" && typeof b === "string") {
    let at = 0;
    while (at < a.length && a[at] === b[at]) at++;
    return Math.sign((a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1));
  }
  if (typeof a === "bigint" && typeof b === "bigint") return a < b ? -1 : 1;
  const [left, right] = [Number(a), Number(b)];
  // NaN comes first, and -0 before 0.
  return left < right || Number.isNaN(left) || (left === right && Object.is(left, -0)) ? -1 : 1;
}

function compareLists<Item>(
  a: ArrayLike<Item> & Iterable<Item>,
  b: ArrayLike<Item>,
  order: (left: Item, right: Item) => number,
): number {
  let index = 0;
  for (const left of a) {
    const right = b[index++];
    const found = right === undefined ? 1 : order(left, right);
    if (found !== 0) return found;
  }
  return a.length === b.length ? 0 : -1;
}
