import type { BigintType, EnumType, LiteralType, NumberType, StringType } from "../../model/types.js";
import { type Node, node, prose } from "./annotations.js";

export const binarySchema: Node = { type: "string", format: "binary" };

const FLOAT_MAX = 3.4028234663852886e38;

/** The limits that a format implies are spelt out, since validators need not know the format. */
const NUMBER_FORMATS = {
  int32: { type: "integer", format: "int32", least: -(2 ** 31), most: 2 ** 31 - 1 },
  uint32: { type: "integer", format: "int64", least: 0, most: 2 ** 32 - 1 },
  integer: { type: "integer", format: "int64", least: Number.MIN_SAFE_INTEGER, most: Number.MAX_SAFE_INTEGER },
  float: { type: "number", format: "float", least: -FLOAT_MAX, most: FLOAT_MAX },
};

export function stringSchema({ format, minLength, maxLength, patterns = [] }: StringType): Node {
  const [pattern, ...others] = patterns;
  const allOf = others.length > 0 ? others.map((other) => ({ type: "string", pattern: other })) : undefined;
  return node({ type: "string", format, minLength, maxLength, pattern, allOf });
}

export function numberSchema({ format, minimum, maximum, exclusiveMinimum, exclusiveMaximum }: NumberType): Node {
  const known = format && NUMBER_FORMATS[format];
  const low = Math.max(minimum ?? -Infinity, known?.least ?? -Infinity);
  const high = Math.min(maximum ?? Infinity, known?.most ?? Infinity);
  return node({
    type: known?.type ?? "number",
    format: known?.format ?? "double",
    ...(low > (exclusiveMinimum ?? -Infinity) ? { minimum: low } : { exclusiveMinimum }),
    ...(high < (exclusiveMaximum ?? Infinity) ? { maximum: high } : { exclusiveMaximum }),
  });
}

/** JSON Schema has no bounds for a string, so they are told in words. */
export function bigintSchema({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: BigintType): Node {
  const bounds = [
    minimum && `at least ${minimum}`,
    exclusiveMinimum && `more than ${exclusiveMinimum}`,
    maximum && `at most ${maximum}`,
    exclusiveMaximum && `less than ${exclusiveMaximum}`,
  ].filter(Boolean);
  const description = `${["An integer in decimal digits", ...bounds].join(", ")}.`;
  return { description, type: "string", pattern: "^-?[0-9]{1,1000}$" };
}

export function literalSchema({ value }: LiteralType): Node {
  return value === null ? { type: "null" } : { type: typeof value, enum: [value] };
}

export function enumSchema({ members }: EnumType): Node {
  // An `enum` may give one value two names.
  const distinct = [...new Map(members.toReversed().map((member) => [member.value, member])).values()].reverse();
  const kinds = [...new Set(distinct.map(({ value }) => typeof value))];
  const whole = distinct.every(({ value }) => Number.isInteger(value));
  const names = distinct.flatMap(({ name }) => name ?? []);
  const texts = distinct.map((member) => prose(member) ?? "");
  return node({
    type: whole ? "integer" : kinds.length === 1 ? kinds[0] : kinds,
    enum: distinct.map(({ value }) => value),
    "x-enum-varnames": names.length === distinct.length ? names : undefined,
    "x-enum-descriptions": texts.some(Boolean) ? texts : undefined,
  });
}
