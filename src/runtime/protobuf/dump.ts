import { recordsOf, type WireRecord } from "./records.js";
import { decodeUtf8 } from "./utf8.js";
import { WireReader } from "./wire-reader.js";

const DEEPEST_GUESS = 16;

/**
 * Shows wire bytes with no schema, a line for each field. What a length-delimited field holds is a guess: text, else a
 * message, else bytes. Throws if the bytes are not a message.
 */
export function dump(bytes: Uint8Array): string {
  return linesOf(recordsOf(bytes), "").join("");
}

function linesOf(records: readonly WireRecord[], indent: string): string[] {
  return records.flatMap((record) => {
    const shown = show(record, indent.length < 2 * DEEPEST_GUESS);
    if (typeof shown === "string") return [`${indent}${record.number}: ${shown}\n`];
    return [`${indent}${record.number} {\n`, ...linesOf(shown, `${indent}  `), `${indent}}\n`];
  });
}

function show({ wireType, bytes, value }: WireRecord, mayNest: boolean): string | WireRecord[] {
  const reader = new WireReader(value);
  if (wireType === 0) return String(reader.uint64());
  if (wireType === 1) return `0x${reader.fixed64().toString(16).padStart(16, "0")}`;
  if (wireType === 5) return `0x${reader.fixed32().toString(16).padStart(8, "0")}`;
  if (wireType === 3) return recordsOf(value.subarray(0, 2 * value.length - bytes.length));
  const content = reader.bytes();
  const text = decodeUtf8(content, 0, content.length, false);
  if (text !== undefined && !/\p{Cc}/u.test(text)) return JSON.stringify(text);
  try {
    if (mayNest) return recordsOf(content);
  } catch {
    // No message, then.
  }
  return `"${Array.from(content, escapeByte).join("")}"`;
}

function escapeByte(byte: number): string {
  return byte < 32 || byte > 126 || byte === 34 || byte === 92
    ? `\\${byte.toString(8).padStart(3, "0")}`
    : String.fromCharCode(byte);
}
