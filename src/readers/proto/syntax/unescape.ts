import { encodeProto } from "./encoding.js";
import type { Token } from "./lexer.js";
import type { Problems } from "./problems.js";

const escapes =
  /\\(?:[0-7]{1,3}|[xX][\da-fA-F]{1,2}|u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gsu;

const named: Record<string, number> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  '"': 34,
  "'": 39,
  "?": 63,
  "\\": 92,
};

/** The bytes that neighbouring string literals stand for. */
export function unescapeStrings(tokens: readonly Token[], problems: Problems): Buffer {
  const parts: Uint8Array[] = [];
  for (const { text, line, column } of tokens) {
    let from = 1;
    for (const { 0: written, index } of text.includes("\\") ? text.matchAll(escapes) : []) {
      parts.push(encodeProto(text.slice(from, index), "utf-8"));
      from = index + written.length;
      const bytes = escapedBytes(written);
      if (bytes) parts.push(bytes);
      else problems.add("proto-escape", { text: written }, { line, column: column + index });
    }
    parts.push(encodeProto(text.slice(from, -1), "utf-8"));
  }
  return Buffer.concat(parts);
}

function escapedBytes(written: string): Uint8Array | undefined {
  const letter = written.charAt(1);
  if (letter === "u" || letter === "U") {
    const points = written.split(`\\${letter}`).slice(1);
    return characterBytes(points.map((digits) => Number.parseInt(digits, 16)));
  }
  const byte =
    named[letter] ??
    (letter === "x" || letter === "X" ? Number.parseInt(written.slice(2), 16) : Number.parseInt(written.slice(1), 8));
  return byte <= 0xff ? Uint8Array.of(byte) : undefined;
}

/** One code point, or the two halves of a surrogate pair. */
function characterBytes(points: number[]): Uint8Array | undefined {
  const [point = Number.NaN] = points;
  if (!(point <= 0x10ffff)) return undefined;
  // protoc spells half a pair as if it were a character.
  if (points.length === 1 && point >= 0xd800 && point <= 0xdfff) {
    return Uint8Array.of(0xed, 0x80 | ((point >> 6) & 63), 0x80 | (point & 63));
  }
  return Buffer.from(String.fromCodePoint(...points));
}
