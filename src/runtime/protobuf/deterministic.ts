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
    if (field === undefined || (record.wireType !== 2 && record.wireType !== 3)) continue;
    const inner = field.label === "map" ? recordsOf(contentOf(record)).find(({ number }) => number === 2) : record;
    if (field.type.kind === "message" && inner) sortMaps(field.type.message, contentOf(inner));
    if (field.label !== "map") continue;
    const list = entries.get(field) ?? [];
    entries.set(field, list);
    // An entry that was kept as an unknown field stands apart from the others, and stays there.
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

function contentOf({ wireType, bytes, value }: WireRecord): Uint8Array {
  // A group's closing tag is as long as its opening one.
  return wireType === 3
    ? value.subarray(0, value.length - (bytes.length - value.length))
    : new WireReader(value).bytes();
}
