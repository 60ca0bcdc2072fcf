import { isObject, setOwn } from "../json/objects.js";

/**
 * A deep copy that later changes to `value` cannot reach. What cannot be copied faithfully, such as a stream, a file or
 * an object that may have private state, is kept as it is.
 */
export function snapshot<T>(value: T): T;
export function snapshot(value: unknown, copies?: Map<unknown, unknown>): unknown;
export function snapshot(value: unknown, copies: Map<unknown, unknown> = new Map()): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const start = <Copy>(copy: Copy): Copy => {
    copies.set(value, copy);
    return copy;
  };
  if (value instanceof Date) return new Date(value);
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (Array.isArray(value)) {
    const copy = start<unknown[]>([]);
    for (const item of value) copy.push(snapshot(item, copies));
    return copy;
  }
  if (value instanceof Set) {
    const copy = start(new Set<unknown>());
    for (const item of value) copy.add(snapshot(item, copies));
    return copy;
  }
  if (value instanceof Map) {
    const copy = start(new Map<unknown, unknown>());
    for (const [key, item] of value) copy.set(key, snapshot(item, copies));
    return copy;
  }
  if (!isData(value)) return value;
  const copy = start(Object.create(Object.getPrototypeOf(value)));
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, snapshot(item, copies));
  return copy;
}

/** Whether two requests say the same. A field that is `undefined` is one that is absent, as on the wire. */
export function sameValue(a: unknown, b: unknown, open: Map<unknown, unknown> = new Map()): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  // A cycle is equal if nothing else in it differs.
  if (open.get(a) === b) return true;
  open.set(a, b);
  const same = sameMembers(a, b, (left, right) => sameValue(left, right, open));
  open.delete(a);
  return same;
}

function sameMembers(a: object, b: object, same: (left: unknown, right: unknown) => boolean): boolean {
  if (a instanceof Date) return b instanceof Date && Object.is(a.getTime(), b.getTime());
  if (a instanceof Uint8Array)
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, i) => byte === b[i]);
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (a instanceof Map)
    return b instanceof Map && a.size === b.size && [...a].every(([key, item]) => b.has(key) && same(item, b.get(key)));
  if (a instanceof Set) {
    if (!(b instanceof Set) || a.size !== b.size) return false;
    const unmatched = new Set(b);
    return [...a].every((item) =>
      unmatched.delete(unmatched.has(item) ? item : [...unmatched].find((other) => same(item, other))),
    );
  }
  if (converts(a)) return converts(b) && same(a.toJSON(), b.toJSON());
  if (
    !isObject(a) ||
    !isObject(b) ||
    !(isData(a) ? isData(b) : a.constructor === b.constructor && Object.keys(a).length > 0)
  )
    return false;
  return (
    !(a instanceof Blob) && [...new Set([...Object.keys(a), ...Object.keys(b)])].every((key) => same(a[key], b[key]))
  );
}

function converts(value: object): value is { toJSON(): unknown } {
  return "toJSON" in value && typeof value.toJSON === "function";
}

/** A plain object, or an instance of a class that has fields and nothing else. */
function isData(value: object): boolean {
  let prototype: object | null = Object.getPrototypeOf(value);
  for (
    ;
    prototype !== null && Object.getPrototypeOf(prototype) !== null;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    if (Reflect.ownKeys(prototype).some((key) => key !== "constructor")) return false;
  }
  return !(Symbol.asyncIterator in value);
}
