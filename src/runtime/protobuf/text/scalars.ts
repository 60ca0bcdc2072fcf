import { Invalid } from "../../json/invalid.js";
import type { EnumDescriptor, ScalarType, ScalarValue } from "../descriptor.js";
import { fits, writeScalar as writeJsonScalar } from "../json/scalars.js";
import { decodeUtf8 } from "../utf8.js";
import type { Scanner } from "./scanner.js";
import { quoteBytes, quoteString, readQuoted, startsString } from "./strings.js";

const DECIMAL = /^((?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)f?$/i;
/** The digits are counted, since making a bigint of many takes more than linear time. */
const INTEGER = /^(?:[1-9]\d{0,19}|0x0*[\da-f]{1,16}|(0)0*[0-7]{0,22})$/i;

export function readScalar(scanner: Scanner, scalar: ScalarType, checksUtf8: boolean): ScalarValue {
  const start = scanner.position;
  if (scalar === "string" || scalar === "bytes") {
    if (!startsString(scanner)) throw scanner.expected("a quoted string");
    const bytes = readQuoted(scanner);
    const value = scalar === "bytes" ? bytes : decodeUtf8(bytes, 0, bytes.length, !checksUtf8);
    if (value === undefined) throw scanner.fault("a string is not valid UTF-8", start);
    return value;
  }
  if (scalar === "bool") {
    const token = scanner.word() ?? String(integerOf(scanner.numeral()));
    if (!/^(?:[tT]rue|[fF]alse|[tf01])$/.test(token)) throw scanner.expected("true or false", start);
    return /^[tT1]/.test(token);
  }
  const negative = scanner.take("-");
  if (scalar === "float" || scalar === "double") {
    const size = floatOf(scanner.word() ?? scanner.numeral() ?? "");
    if (size === undefined) throw scanner.expected("a decimal number", start);
    const number = negative ? -size : size;
    return scalar === "float" ? Math.fround(number) : number;
  }
  const size = integerOf(scanner.numeral());
  const integer = size !== undefined && negative ? -size : size;
  if (integer === undefined || !fits(scalar, integer) || (negative && !fits(scalar, -1n))) {
    throw scanner.expected(`an integer that fits ${scalar}`, start);
  }
  return scalar.endsWith("64") ? integer : Number(integer);
}

/** `undefined` is a value that is not declared, with `ignoreUnknown`. */
export function readEnum(scanner: Scanner, type: EnumDescriptor, ignoreUnknown: boolean): number | undefined {
  const start = scanner.position;
  const what = `a value of ${type.fullName}`;
  if (!/[-\w]/.test(scanner.next)) throw scanner.expected(what);
  const given = scanner.word() ?? Number(readScalar(scanner, "int32", false));
  if (typeof given === "number" && !type.closed) return given;
  const declared = type.values.find(({ name, number }) => name === given || number === given);
  if (declared === undefined && !ignoreUnknown) throw scanner.expected(what, start);
  return declared?.number;
}

/** Passes over a value of any type but a message. */
export function skipScalar(scanner: Scanner): void {
  const start = scanner.position;
  if (startsString(scanner)) return void readQuoted(scanner);
  scanner.take("-");
  if (scanner.word() !== undefined) return;
  const token = scanner.numeral() ?? "";
  if (!DECIMAL.test(token) && !INTEGER.test(token)) throw scanner.expected("a value", start);
}

export function writeScalar(scalar: ScalarType, value: unknown): string | Invalid {
  if (scalar === "bytes" && value instanceof Uint8Array) return quoteBytes(value);
  if (scalar === "string" && typeof value === "string") return quoteString(value);
  // JSON has the same checks and the same digits.
  const json = writeJsonScalar(scalar, value);
  return json instanceof Invalid ? json : json.replaceAll('"', "").replace("Infinity", "inf").toLowerCase();
}

function floatOf(token: string): number | undefined {
  if (/^inf(?:inity)?$/i.test(token)) return Number.POSITIVE_INFINITY;
  if (/^nan$/i.test(token)) return Number.NaN;
  const digits = DECIMAL.exec(token)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function integerOf(token = ""): bigint | undefined {
  const match = INTEGER.exec(token);
  return match ? BigInt(match[1] ? `0o${token}` : token) : undefined;
}
