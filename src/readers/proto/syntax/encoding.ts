import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

export type Encoding = "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be";

/** One well-formed character of several bytes, or else one byte over 127, in text read as Latin-1. */
const sequence =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;
const strayByte = /([\udc80-\udcff])/u;

/** The text of a .proto file, as `decodeProto` gives it. Throws the system's error if the file cannot be read. */
export function readProtoText(file: string): string {
  return decodeProto(readFileSync(file)).text;
}

/**
 * Reads UTF-8, or UTF-16 when a byte order mark says so, and drops the mark. protoc lets strings and comments hold any
 * bytes, so each that is not UTF-8 is kept as a lone surrogate, U+DC00 plus its value.
 */
export function decodeProto(bytes: Buffer): { text: string; encoding: Encoding } {
  for (const encoding of ["utf-16le", "utf-16be"] as const) {
    if (bytes.subarray(0, 2).equals(encodeProto("", encoding))) {
      return { text: new TextDecoder(encoding).decode(bytes), encoding };
    }
  }
  const text = isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").replace(sequence, decodeSequence);
  return text.startsWith("\ufeff") ? { text: text.slice(1), encoding: "utf-8-bom" } : { text, encoding: "utf-8" };
}

function decodeSequence(bytes: string): string {
  return bytes.length > 1 ? Buffer.from(bytes, "latin1").toString() : String.fromCharCode(0xdc00 + bytes.charCodeAt(0));
}

/** The reverse of `decodeProto`. */
export function encodeProto(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case "utf-8":
      if (!strayByte.test(text)) return Buffer.from(text);
      return Buffer.concat(
        text.split(strayByte).map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
      );
    case "utf-8-bom":
      return encodeProto(`\ufeff${text}`, "utf-8");
    case "utf-16le":
      return Buffer.from(`\ufeff${text}`, "utf16le");
    case "utf-16be":
      return encodeProto(text, "utf-16le").swap16();
  }
}
