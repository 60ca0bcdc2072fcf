/** @import { RpcCodec } from "./codec.js" */
import { mustBe } from "./codec.js";

/** @type {RpcCodec} */
export const asString = (value) => (typeof value === "string" ? value : mustBe("a string", value));

/** @type {RpcCodec} */
export const asBoolean = (value) => (typeof value === "boolean" ? value : mustBe("true or false", value));

/** @type {RpcCodec} */
export const asNumber = (value) => (Number.isFinite(value) ? value : mustBe("a finite number", value));

/** @type {RpcCodec} */
export const asInteger = (value) => (Number.isSafeInteger(value) ? value : mustBe("a whole number", value));

/** @type {RpcCodec} */
export const asJson = (value) => value;

/** @type {RpcCodec} */
export const asBigint = (value, pass) => {
  if (pass.out) return typeof value === "bigint" ? String(value) : mustBe("a bigint", value);
  // A number will do, but a union prefers a member that is one.
  if (typeof value === "number") pass.lost++;
  const whole = typeof value === "string" ? /^-?\d+$/.test(value) : Number.isSafeInteger(value);
  return whole ? BigInt(String(value)) : mustBe("a whole number in a string", value);
};

/** @type {RpcCodec} */
export const asDate = (value, { out }) => {
  if (out) {
    const valid = value instanceof Date && value.getUTCFullYear() >= 0 && value.getUTCFullYear() <= 9999;
    return valid ? value.toISOString() : mustBe("a valid Date in the years 0 to 9999", value);
  }
  const text = typeof value === "string" ? value.toUpperCase() : "";
  const [, day] = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  const date = new Date(text);
  // `new Date` turns 30 February into a day of March.
  const exists = day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? date : mustBe("an RFC 3339 time", value);
};

/** @type {RpcCodec} */
export const asBytes = (value, pass) => {
  if (pass.out) {
    if (!(value instanceof Uint8Array)) return mustBe("a Uint8Array", value);
    let binary = "";
    for (let at = 0; at < value.length; at += 8192) binary += String.fromCharCode(...value.subarray(at, at + 8192));
    return btoa(binary);
  }
  if (value === null) {
    pass.lost++;
    return new Uint8Array(0);
  }
  if (typeof value !== "string") return mustBe("base64 text", value);
  try {
    const binary = atob(value.replaceAll("-", "+").replaceAll("_", "/"));
    return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  } catch {
    return mustBe("base64 text", value);
  }
};

/** @type {(only: unknown) => RpcCodec} */
export const asLiteral = (only) => (value) => (value === only ? value : mustBe(JSON.stringify(only), value));

/**
 * A value that a newer server has added is kept, and can be sent back.
 * @type {(known: (string | number)[]) => RpcCodec}
 */
export const asEnum = (known) => (value, pass) => {
  if (known.some((member) => member === value)) return value;
  pass.lost++;
  const alike = known.some((member) => typeof member === typeof value);
  return alike ? value : mustBe(`one of ${JSON.stringify(known)}`, value);
};

/** @type {(codec: RpcCodec) => RpcCodec} */
export const orNull = (codec) => (value, pass) => (value === null ? null : codec(value, pass));
