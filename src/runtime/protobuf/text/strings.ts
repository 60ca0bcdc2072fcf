import { concatBytes } from "../records.js";
import type { Scanner } from "./scanner.js";

const PIECE =
  /([^"'\\\n\0]+|["'])|\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|(u[\da-fA-F]{4}|U[\da-fA-F]{8})|([abfnrtv?\\'"]))/y;
const LETTERS: Readonly<Record<string, number>> = { a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 };
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

const encoder = new TextEncoder();

export function startsString({ next }: Scanner): boolean {
  return next === '"' || next === "'";
}

/** Reads the quoted strings that stand next to each other, as one run of bytes. */
export function readQuoted(scanner: Scanner): Uint8Array {
  const pieces: Uint8Array[] = [];
  /** Escaped bytes that are not yet among the pieces. */
  const escaped: number[] = [];
  const addText = (text: string, at: number): void => {
    if (/\p{Cs}/u.test(text)) throw scanner.fault("a string holds half of a surrogate pair", at);
    if (escaped.length > 0) pieces.push(Uint8Array.from(escaped.splice(0)));
    pieces.push(encoder.encode(text));
  };
  while (startsString(scanner)) {
    const quote = scanner.next;
    for (let at = scanner.position + 1; ; at = PIECE.lastIndex) {
      PIECE.lastIndex = at;
      const [whole, plain, octal, hex, unicode, letter] = PIECE.exec(scanner.text) ?? [];
      if (whole === undefined) {
        throw scanner.fault(scanner.text[at] === "\\" ? "an escape is malformed" : "a string does not end", at);
      }
      if (plain === quote) break;
      if (plain !== undefined) addText(plain, at);
      else if (letter !== undefined) escaped.push(LETTERS[letter] ?? letter.charCodeAt(0));
      else {
        const code = Number.parseInt(octal ?? hex ?? whole.slice(2), octal ? 8 : 16);
        if (code > (unicode ? 0x10ffff : 255)) throw scanner.fault(`the escape ${whole} is too large`, at);
        if (unicode) addText(String.fromCodePoint(code), at);
        else escaped.push(code);
      }
    }
    scanner.moveTo(PIECE.lastIndex);
  }
  return concatBytes([...pieces, Uint8Array.from(escaped)]);
}

/** Characters beyond ASCII stay as they are, unless they are controls or line breaks. */
export function quoteString(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}\p{Cs}\u2028\u2029]/gu, (each) => escapeBytes(encoder.encode(each)));
  return `"${escaped}"`;
}

export function quoteBytes(bytes: Uint8Array): string {
  return `"${escapeBytes(bytes)}"`;
}

function escapeBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    return ESCAPES[character] ?? (byte < 32 || byte > 126 ? `\\${byte.toString(8).padStart(3, "0")}` : character);
  }).join("");
}
