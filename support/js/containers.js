/** @import { RpcCodec, RpcPass } from "./codec.js" */
import { convertAt, memberOf, mustBe } from "./codec.js";
import { isRecord } from "./errors.js";

/**
 * What `null` reads as. It counts as a loss, so that a union prefers a member that can hold the `null`.
 * @type {(pass: RpcPass) => never[]}
 */
const emptyForNull = (pass) => {
  pass.lost++;
  return [];
};

/** @type {(items: RpcCodec) => RpcCodec} */
export const asArray = (items) => (value, pass) => {
  if (value === null && !pass.out) return emptyForNull(pass);
  if (!Array.isArray(value)) return mustBe("an array", value);
  return Array.from(value, (item, index) => convertAt(index, items, item, pass));
};

/** @type {(items: RpcCodec) => RpcCodec} */
export const asSet = (items) => (value, pass) => {
  if (pass.out && !(value instanceof Set)) return mustBe("a Set", value);
  const list = asArray(items)(value instanceof Set ? [...value] : value, pass);
  return !pass.out && Array.isArray(list) ? new Set(list) : list;
};

/** @type {(items: RpcCodec[], required: number, rest?: RpcCodec) => RpcCodec} */
export const asTuple = (items, required, rest) => (value, pass) => {
  if (!Array.isArray(value) || value.length < required) return mustBe(`an array of at least ${required}`, value);
  if (!rest && value.length > items.length) {
    if (pass.out) return mustBe(`an array of at most ${items.length}`, value);
    pass.lost += value.length - items.length;
  }
  let end = value.length;
  while (end > required && value[end - 1] === undefined) end--;
  return Array.from(value.slice(0, end)).flatMap((item, index) => {
    const codec = items[index] ?? rest;
    return codec ? [convertAt(index, codec, item, pass)] : [];
  });
};

/** @type {(value: unknown, pass: RpcPass) => [string, unknown][]} */
const recordEntries = (value, pass) => {
  if (value === null && !pass.out) return emptyForNull(pass);
  if (!isRecord(value) || value instanceof Map) return mustBe("a plain object", value);
  return Object.entries(value).filter(([, member]) => member !== undefined);
};

/** @type {(values: RpcCodec) => RpcCodec} */
export const asRecord = (values) => (value, pass) =>
  Object.fromEntries(recordEntries(value, pass).map(([key, member]) => [key, convertAt(key, values, member, pass)]));

/**
 * Keys are text on the wire. `numeric` says which of them stand for numbers: all, or those listed.
 * @type {(keys: RpcCodec, values: RpcCodec, numeric?: true | string[]) => RpcCodec}
 */
export const asMap = (keys, values, numeric) => (value, pass) => {
  /** @type {(key: unknown, member: unknown) => [unknown, unknown]} */
  const entry = (key, member) => [convertAt(`${key}`, keys, key, pass), convertAt(`${key}`, values, member, pass)];
  if (pass.out) {
    return value instanceof Map ? Object.fromEntries([...value].map((pair) => entry(...pair))) : mustBe("a Map", value);
  }
  /** @type {(key: string) => unknown} */
  const parsed = (key) => (key !== "" && (numeric === true || numeric?.includes(key)) ? Number(key) : key);
  return new Map(recordEntries(value, pass).map(([key, member]) => entry(parsed(key), member)));
};

/**
 * `wire` is its name in JSON, where that differs. `nullable` keeps an optional field's `null` from reading as absent.
 * `zero` is the JSON that the field's absence stands for. `alias` is another name that it is read by.
 * @typedef {{ wire?: string, alias?: string, optional?: true, nullable?: true, zero?: unknown }} RpcFieldRules
 */

/** @typedef {[name: string, codec: RpcCodec, how?: RpcFieldRules]} RpcField */

/** @type {(json: unknown, zero: unknown) => boolean} */
const isZero = (json, zero) => (typeof zero === "object" ? Object.keys(Object(json)).length === 0 : json === zero);

/** @type {(fields: RpcField[], rest?: RpcCodec) => RpcCodec} */
export const asObject = (fields, rest) => {
  const declared = new Set(fields.flatMap(([name, , how]) => [name, how?.wire ?? name]));
  return (value, pass) => {
    if (!isRecord(value)) return mustBe("an object", value);
    /** @type {[string, unknown][]} */
    const entries = [];
    for (const [name, codec, { wire = name, alias, optional, nullable, zero } = {}] of fields) {
      const given = memberOf(value, pass.out ? name : alias && !Object.hasOwn(value, wire) ? alias : wire);
      const member = zero === undefined || pass.out ? given : (given ?? zero);
      if (optional && (member === undefined || (member === null && !nullable))) continue;
      const converted = convertAt(wire, codec, member, pass);
      if (!pass.out) entries.push([name, converted]);
      else if (zero === undefined || !isZero(converted, zero)) entries.push([wire, converted]);
    }
    for (const [key, member] of Object.entries(value)) {
      if (declared.has(key) || member === undefined) continue;
      if (rest) entries.push([key, convertAt(key, rest, member, pass)]);
      else pass.lost++;
    }
    return Object.fromEntries(entries);
  };
};
