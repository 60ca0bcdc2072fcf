import { WIRE_TYPES, WireBuilder } from "../descriptors/wire-builder.js";
import type { ProtoSpan } from "../syntax/tree.js";
import type { MessageType, OptionField, ScalarType } from "./fields.js";

/** A bigint for integers, bools and enums, a number for floats, and bytes for strings too. */
export type Scalar = bigint | number | Uint8Array;

/** A message that options are filling in. */
export class Draft {
  readonly entries = new Map<number, { field: OptionField; values: (Scalar | Draft)[] }>();
  readonly type: MessageType;
  /** Where it was first written of. */
  readonly at: ProtoSpan;

  constructor(type: MessageType, at: ProtoSpan) {
    this.type = type;
    this.at = at;
  }

  add(field: OptionField, value: Scalar | Draft): void {
    const entry = this.entries.get(field.descriptor.number);
    if (entry === undefined) this.entries.set(field.descriptor.number, { field, values: [value] });
    else entry.values.push(value);
  }

  /** With its fields in the order of their numbers. */
  encode(): Uint8Array {
    const out = new WireBuilder();
    this.#write(out);
    return out.finish();
  }

  #write(out: WireBuilder): void {
    for (const [number, { field, values }] of [...this.entries].sort(([a], [b]) => a - b)) {
      const scalar = field.type?.kind === "scalar" ? field.type.scalar : "int32";
      if (field.packed) {
        out.nested(number, () => {
          for (const value of values) if (typeof value !== "object") writeNumber(out, scalar, value);
        });
        continue;
      }
      for (const value of values) {
        if (!(value instanceof Draft)) {
          if (!field.implicit || !isZero(value)) writeScalar(out, number, scalar, value);
        } else if (field.type?.kind === "message" && field.type.delimited) {
          out.tag(number, WIRE_TYPES.startGroup);
          value.#write(out);
          out.tag(number, WIRE_TYPES.endGroup);
        } else out.nested(number, () => value.#write(out));
      }
    }
  }
}

function isZero(value: Scalar): boolean {
  return typeof value === "object" ? value.length === 0 : value === 0n || Object.is(value, 0);
}

function wireTypeOf(type: ScalarType): number {
  if (type === "float" || type.endsWith("fixed32")) return WIRE_TYPES.fixed32;
  return type === "double" || type.endsWith("fixed64") ? WIRE_TYPES.fixed64 : WIRE_TYPES.varint;
}

function writeScalar(out: WireBuilder, number: number, type: ScalarType, value: Scalar): void {
  if (typeof value === "object") out.chunk(number, value);
  else {
    out.tag(number, wireTypeOf(type));
    writeNumber(out, type, value);
  }
}

function writeNumber(out: WireBuilder, type: ScalarType, value: bigint | number): void {
  const wireType = wireTypeOf(type);
  if (typeof value === "number") out[type === "float" ? "float" : "double"](value);
  else if (wireType === WIRE_TYPES.fixed32) out.fixed32(value);
  else if (wireType === WIRE_TYPES.fixed64) out.fixed64(value);
  else out.varint(type.startsWith("sint") ? (value << 1n) ^ (value >> 63n) : value);
}
