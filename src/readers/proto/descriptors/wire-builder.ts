export const WIRE_TYPES = { varint: 0, fixed64: 1, delimited: 2, startGroup: 3, endGroup: 4, fixed32: 5 } as const;

/** Writes a message field by field, with no schema. The methods that take a field's number skip an absent value. */
export class WireBuilder {
  #bytes = Buffer.allocUnsafe(64);
  #size = 0;

  finish(): Uint8Array {
    return new Uint8Array(this.#bytes.buffer, this.#bytes.byteOffset, this.#size);
  }

  /** An int32, an enum or a bool. */
  integer(number: number, value: number | boolean | undefined): void {
    if (value === undefined) return;
    this.tag(number, WIRE_TYPES.varint);
    if (Number(value) < 0) this.varint(BigInt(value));
    else this.#unsigned(Number(value));
  }

  text(number: number, value: string | undefined): void {
    if (value === undefined) return;
    const length = Buffer.byteLength(value);
    this.tag(number, WIRE_TYPES.delimited);
    this.#unsigned(length);
    this.#room(length);
    this.#size += this.#bytes.write(value, this.#size);
  }

  chunk(number: number, value: Uint8Array | undefined): void {
    if (value === undefined) return;
    this.tag(number, WIRE_TYPES.delimited);
    this.#unsigned(value.length);
    this.#room(value.length);
    this.#bytes.set(value, this.#size);
    this.#size += value.length;
  }

  /** A length-delimited field that holds whatever `write` writes. */
  nested(number: number, write: () => void): void {
    this.tag(number, WIRE_TYPES.delimited);
    const start = this.#size;
    // One byte is kept for the length, and the content is moved up if that proves too few.
    this.#unsigned(0);
    write();
    const length = this.#size - start - 1;
    const extra = length < 128 ? 0 : Math.ceil((32 - Math.clz32(length)) / 7) - 1;
    if (extra > 0) {
      this.#room(extra + 5);
      this.#bytes.copyWithin(start + 1 + extra, start + 1, this.#size);
    }
    this.#size = start;
    this.#unsigned(length);
    this.#size += length;
  }

  tag(number: number, wireType: number): void {
    this.#unsigned(number * 8 + wireType);
  }

  /** A negative value takes ten bytes. */
  varint(value: bigint): void {
    this.#room(10);
    let rest = BigInt.asUintN(64, value);
    for (; rest > 127n; rest >>= 7n) this.#bytes[this.#size++] = Number(rest & 127n) | 128;
    this.#bytes[this.#size++] = Number(rest);
  }

  fixed32(value: bigint): void {
    this.#room(4);
    this.#size = this.#bytes.writeUInt32LE(Number(BigInt.asUintN(32, value)), this.#size);
  }

  fixed64(value: bigint): void {
    this.#room(8);
    this.#size = this.#bytes.writeBigUInt64LE(BigInt.asUintN(64, value), this.#size);
  }

  float(value: number): void {
    this.#room(4);
    this.#size = this.#bytes.writeFloatLE(value, this.#size);
  }

  double(value: number): void {
    this.#room(8);
    this.#size = this.#bytes.writeDoubleLE(value, this.#size);
  }

  #unsigned(value: number): void {
    this.#room(5);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.#bytes[this.#size++] = (rest & 127) | 128;
    this.#bytes[this.#size++] = rest;
  }

  #room(count: number): void {
    if (this.#size + count <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#size + count));
    this.#bytes.copy(larger, 0, 0, this.#size);
    this.#bytes = larger;
  }
}
