import { WireReader } from "./wire-reader.js";

/** One field as it is on the wire. */
export interface WireRecord {
  readonly number: number;
  readonly wireType: number;
  /** All of it, with its tag. */
  readonly bytes: Uint8Array;
  /** What follows the tag. */
  readonly value: Uint8Array;
}

/** Splits wire bytes into their fields. Throws if they are malformed. */
export function recordsOf(bytes: Uint8Array = new Uint8Array(0)): WireRecord[] {
  const reader = new WireReader(bytes);
  const records: WireRecord[] = [];
  while (reader.position < bytes.length) {
    const start = reader.position;
    const tag = reader.tag();
    const afterTag = reader.position;
    reader.skip(tag, 0);
    const end = reader.position;
    records.push({
      number: tag >>> 3,
      wireType: tag & 7,
      bytes: bytes.subarray(start, end),
      value: bytes.subarray(afterTag, end),
    });
  }
  return records;
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    joined.set(piece, length);
    length += piece.length;
  }
  return joined;
}
