import { type Cursor, startOf } from "./cursor.js";
import type { Token } from "./lexer.js";
import type { ProtoFloat, ProtoIdentifier, ProtoInteger, ProtoString } from "./tree.js";
import { unescapeStrings } from "./unescape.js";

function word(cursor: Cursor, what: string): string {
  return cursor.is("word") ? cursor.take().text : cursor.fail(what);
}

/** Reads a name without dots. `what` is for the error: "a field name". */
export function readName(cursor: Cursor, what: string): ProtoIdentifier {
  const start = startOf(cursor.token);
  const text = word(cursor, what);
  return { kind: "identifier", text, start, end: cursor.end() };
}

/** Reads names with one of `joints` between each two. */
export function readDottedName(cursor: Cursor, what: string, joints = "."): ProtoIdentifier {
  const start = startOf(cursor.token);
  let text = word(cursor, what);
  while (cursor.is("symbol") && joints.includes(cursor.token.text)) text += cursor.take().text + word(cursor, "a name");
  return { kind: "identifier", text, start, end: cursor.end() };
}

/** Reads a dotted name that may also start with a dot. */
export function readReference(cursor: Cursor, what: string): ProtoIdentifier {
  if (!cursor.at(".")) return readDottedName(cursor, what);
  const start = startOf(cursor.take());
  const name = readDottedName(cursor, what);
  return { ...name, text: `.${name.text}`, start };
}

export function readString(cursor: Cursor, what: string): ProtoString {
  if (!cursor.is("string")) cursor.fail(what);
  const start = startOf(cursor.token);
  const tokens: Token[] = [];
  while (cursor.is("string")) tokens.push(cursor.take());
  const bytes = unescapeStrings(tokens, cursor.problems);
  return { kind: "string", text: bytes.toString(), bytes: new Uint8Array(bytes), start, end: cursor.end() };
}

export function readInteger(cursor: Cursor, what: string, signed: boolean): ProtoInteger {
  const start = startOf(cursor.token);
  const negative = signed && cursor.accept("-");
  const digits = cursor.is("integer") ? cursor.take().text : cursor.fail(what);
  const size = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const text = negative ? `-${digits}` : digits;
  return { kind: "integer", value: negative ? -size : size, text, start, end: cursor.end() };
}

/** Reads any number. After a minus, text format takes more spellings of infinity than a plain option does. */
export function readNumber(cursor: Cursor, textFormat: boolean): ProtoInteger | ProtoFloat {
  if ((cursor.at("-") ? cursor.peek(1) : cursor.token).kind === "integer") return readInteger(cursor, "a number", true);
  const start = startOf(cursor.token);
  const negative = cursor.accept("-");
  const { kind, text } = cursor.token;
  const special = textFormat ? /^(?:inf|infinity|nan)$/i : /^(?:inf|nan)$/;
  if (kind !== "float" && !special.test(text)) cursor.fail("a number");
  cursor.take();
  const size = /^i/i.test(text) ? Number.POSITIVE_INFINITY : Number(text);
  return {
    kind: "float",
    value: negative ? -size : size,
    text: negative ? `-${text}` : text,
    start,
    end: cursor.end(),
  };
}
