const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The fields of an encoded message, looked up by number with no schema: enough for descriptors and their options. */
export class WireFields {
  readonly #values = new Map<number, (bigint | Uint8Array)[]>();

  /** Throws if the bytes are malformed. */
  constructor(...encodings: (Uint8Array | undefined)[]) {
    for (const bytes of encodings) if (bytes !== undefined) this.#read(bytes);
  }

  has(number: number): boolean {
    return this.#values.has(number);
  }

  integer(number: number): number | undefined {
    return this.integers(number).at(-1);
  }

  /** Of a repeated 32-bit field, packed or not. */
  integers(number: number): number[] {
    return (this.#values.get(number) ?? []).flatMap((value) => {
      if (typeof value === "bigint") return [Number(BigInt.asIntN(32, value))];
      const cursor = { bytes: value, at: 0 };
      const items: number[] = [];
      while (cursor.at < value.length) items.push(Number(BigInt.asIntN(32, varint(cursor))));
      return items;
    });
  }

  flag(number: number): boolean | undefined {
    return this.has(number) ? this.integer(number) !== 0 : undefined;
  }

  text(number: number): string | undefined {
    return this.texts(number).at(-1);
  }

  texts(number: number): string[] {
    return this.chunks(number).map((bytes) => utf8.decode(bytes));
  }

  /** Each occurrence of a length-delimited field. */
  chunks(number: number): Uint8Array[] {
    return (this.#values.get(number) ?? []).filter((value) => value instanceof Uint8Array);
  }

  /** A singular message: its occurrences are merged. Empty if there is none. */
  message(number: number): WireFields {
    return new WireFields(...this.chunks(number));
  }

  messages(number: number): WireFields[] {
    return this.chunks(number).map((bytes) => new WireFields(bytes));
  }

  #read(bytes: Uint8Array): void {
    const cursor = { bytes, at: 0 };
    let groups = 0;
    while (cursor.at < bytes.length) {
      const tag = Number(varint(cursor));
      const type = tag & 7;
      if (type === 3 || type === 4) {
        groups += type === 3 ? 1 : -1;
        continue;
      }
      const value =
        type === 0
          ? varint(cursor)
          : take(cursor, type === 2 ? Number(varint(cursor)) : type === 1 ? 8 : type === 5 ? 4 : Infinity);
      if (groups > 0 || (type !== 0 && type !== 2)) continue;
      const values = this.#values.get(tag >>> 3) ?? [];
      this.#values.set(tag >>> 3, values);
      values.push(value);
    }
  }
}

interface Cursor {
  readonly bytes: Uint8Array;
  at: number;
}

function varint(cursor: Cursor): bigint {
  let value = 0n;
  for (let shift = 0n; shift < 70n; shift += 7n) {
    const byte = cursor.bytes[cursor.at++];
    if (byte === undefined) break;
    value |= BigInt(byte & 127) << shift;
    if (byte < 128) return value;
  }
  throw new SyntaxError("The bytes are not a protobuf message.");
}

function take(cursor: Cursor, length: number): Uint8Array {
  if (cursor.at + length > cursor.bytes.length) throw new SyntaxError("The bytes are not a protobuf message.");
  cursor.at += length;
  return cursor.bytes.subarray(cursor.at - length, cursor.at);
}
