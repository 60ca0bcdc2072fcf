import type { ProtoValue } from "../syntax/tree.js";
import type { Scalar } from "./draft.js";
import type { FieldType, ScalarType } from "./fields.js";

/** The value, or else what should have been written. */
export type Reading = { value: Scalar } | { expected: string };

const INT32 = [-(2n ** 31n), 2n ** 31n - 1n] as const;
const INT64 = [-(2n ** 63n), 2n ** 63n - 1n] as const;
const UINT32 = [0n, 2n ** 32n - 1n] as const;
const UINT64 = [0n, 2n ** 64n - 1n] as const;
const LISTED_VALUES = 12;

/** `inText` is set inside a message value, where the wider rules of text format hold. */
export function readScalar(type: ScalarType, node: ProtoValue, inText: boolean): Reading {
  switch (type) {
    case "int32":
    case "sint32":
    case "sfixed32":
      return readInteger(node, INT32);
    case "int64":
    case "sint64":
    case "sfixed64":
      return readInteger(node, INT64);
    case "uint32":
    case "fixed32":
      return readInteger(node, UINT32);
    case "uint64":
    case "fixed64":
      return readInteger(node, UINT64);
    case "float":
    case "double":
      return readFloat(node, inText);
    case "bool":
      return readBool(node, inText);
    case "string":
    case "bytes":
      return node.kind === "string" ? { value: node.bytes } : { expected: "a string in quotes" };
  }
}

export function readEnum(type: Extract<FieldType, { kind: "enum" }>, node: ProtoValue, inText: boolean): Reading {
  const { value: values } = type.enumeration.descriptor;
  const byNumber = inText && node.kind === "integer";
  if (byNumber && !type.closed) return readInteger(node, INT32);
  const found = values.find(({ name, number }) =>
    byNumber ? number === Number(node.value) : node.kind === "identifier" && name === node.text,
  );
  if (found !== undefined) return { value: BigInt(found.number) };
  const names = values.slice(0, LISTED_VALUES).map(({ name }) => name);
  if (values.length > LISTED_VALUES) names.push("…");
  return { expected: `a value of ${type.enumeration.fullName}: ${names.join(", ")}` };
}

function readInteger(node: ProtoValue, [least, most]: readonly [bigint, bigint]): Reading {
  const fits = node.kind === "integer" && node.value >= least && node.value <= most;
  return fits && (least < 0n || !node.text.startsWith("-"))
    ? { value: node.value }
    : { expected: `a whole number from ${least} to ${most}` };
}

function readFloat(node: ProtoValue, inText: boolean): Reading {
  if (node.kind === "float") return { value: node.value };
  if (node.kind === "integer") {
    if (inText && /^-?0./.test(node.text)) return { expected: "a decimal number" };
    return { value: inText && node.text === "-0" ? -0 : Number(node.value) };
  }
  if (node.kind === "identifier") {
    const word = inText ? node.text.toLowerCase() : node.text;
    if (word === "inf" || (inText && word === "infinity")) return { value: Infinity };
    if (word === "nan") return { value: Number.NaN };
  }
  return { expected: "a number, `inf` or `nan`" };
}

function readBool(node: ProtoValue, inText: boolean): Reading {
  const word = node.kind === "identifier" ? node.text : undefined;
  if (word === "true" || (inText && (word === "True" || word === "t"))) return { value: 1n };
  if (word === "false" || (inText && (word === "False" || word === "f"))) return { value: 0n };
  const digit = inText ? readInteger(node, [0n, 1n]) : undefined;
  return digit !== undefined && "value" in digit ? digit : { expected: "`true` or `false`" };
}
