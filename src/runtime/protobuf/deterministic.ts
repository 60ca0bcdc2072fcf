import { keyOrder } from "./compare.js";
import type { FieldDescriptor, MessageType } from "./descriptor.js";
import { concatBytes, recordsOf, type WireRecord } from "./records.js";
import { WireReader } from "./wire-reader.js";

/** Like `type.encode`, but with the entries of maps in the order of their keys, so equal messages give equal bytes. */
export function encodeDeterministic<T>(type: MessageType<T>, message: T): Uint8Array {
  const bytes = type.encode(message).slice();
  sortMaps(type, bytes);
  return bytes;
}

/** In place, since moving entries changes no length. */
function sortMaps(type: Pick<MessageType, "descriptor">, bytes: Uint8Array): void {
  const fields = new Map(type.descriptor.fields.map((field) => [field.number, field]));
  const entries = new Map<FieldDescriptor, WireRecord[]>();
  for (const record of recordsOf(bytes)) {
    const field = fields.get(record.number);
    if (field === undefined || !isOf(field, record)) continue;
    const inner = field.label === "map" ? recordsOf(contentOf(record)).find(({ number }) => number === 2) : record;
    if (field.type.kind === "message" && inner) sortMaps(field.type.message, contentOf(inner));
    if (field.label !== "map") continue;
    const list = entries.get(field) ?? [];
    entries.set(field, list);
    // An entry that was put among the unknown fields stands apart from the others, and stays there.
    const last = list.at(-1)?.bytes;
    if (last === undefined || last.byteOffset + last.length === record.bytes.byteOffset) list.push(record);
  }
  for (const [{ key = "string" }, records] of entries) {
    const order = keyOrder(key);
    const keyed = records.map((record) => ({
      record,
      key: String(new WireReader(recordsOf(contentOf(record))[0]?.value ?? Uint8Array.of(0))[key]()),
    }));
    const sorted = concatBytes(keyed.sort((a, b) => order(a.key, b.key)).map(({ record }) => record.bytes));
    bytes.set(sorted, (records[0]?.bytes.byteOffset ?? 0) - bytes.byteOffset);
  }
}

/** False for an unknown field that has a known number: its wire type is another, or its closed enum lacks its value. */
function isOf({ type, label }: FieldDescriptor, record: WireRecord): boolean {
  if (record.wireType !== (label !== "map" && type.kind === "message" && type.delimited ? 3 : 2)) return false;
  if (label !== "map" || type.kind !== "enum" || !type.enum.closed) return true;
  const part = recordsOf(contentOf(record)).findLast(({ number, wireType }) => number === 2 && wireType === 0);
  const value = part && new WireReader(part.value).int32();
  return type.enum.values.some(({ number }) => number === value);
}

function contentOf({ wireType, bytes, value }: WireRecord): Uint8Array {
  // A group's closing tag is as long as its opening one.
  return wireType === 3
    ? value.subarray(0, value.length - (bytes.length - value.length))
    : new WireReader(value).bytes();
}
