import { noComments } from "./comments.js";
import { abandoned, type Cursor, startOf } from "./cursor.js";
import { readDottedName, readName, readNumber, readReference, readString } from "./literals.js";
import type {
  ProtoFieldValue,
  ProtoListValue,
  ProtoMessageValue,
  ProtoOption,
  ProtoOptionName,
  ProtoValue,
} from "./tree.js";

const deepestValue = 100;

export function readOptionStatement(cursor: Cursor): ProtoOption {
  const extent = cursor.begin();
  cursor.take();
  const name = readOptionName(cursor);
  const value = readValue(cursor, 0);
  return { kind: "option", name, value, ...cursor.finish(extent) };
}

/** Reads options in square brackets, if any stand here. */
export function readOptionList(cursor: Cursor): ProtoOption[] {
  const options: ProtoOption[] = [];
  if (!cursor.accept("[")) return options;
  do {
    const start = startOf(cursor.token);
    const name = readOptionName(cursor);
    const value = readValue(cursor, 0);
    options.push({ kind: "option", name, value, start, end: value.end, comments: noComments });
  } while (cursor.accept(","));
  if (!cursor.accept("]")) cursor.fail("`,` or `]`");
  return options;
}

/** Reads up to and including the `=`. */
function readOptionName(cursor: Cursor): ProtoOptionName[] {
  const parts: ProtoOptionName[] = [];
  do {
    const start = startOf(cursor.token);
    const extension = cursor.accept("(");
    const { text } = (extension ? readReference : readName)(cursor, "an option name");
    if (extension) cursor.expect(")");
    parts.push({ kind: "optionName", text, extension, start, end: cursor.end() });
  } while (cursor.accept("."));
  cursor.expect("=");
  return parts;
}

/** `depth` counts the message values around this one. */
function readValue(cursor: Cursor, depth: number): ProtoValue {
  if (cursor.is("string")) return readString(cursor, "a value");
  if (cursor.at("-") || cursor.is("integer") || cursor.is("float")) return readNumber(cursor, depth > 0);
  if (cursor.at("{") || (depth > 0 && cursor.at("<"))) return readMessageValue(cursor, depth + 1);
  if (depth === 0 && cursor.at("[")) cursor.fail("a value", "Set a repeated option once for each of its values.");
  return readName(cursor, "a value");
}

function readMessageValue(cursor: Cursor, depth: number): ProtoMessageValue {
  if (depth > deepestValue) {
    cursor.problems.add("proto-nesting", { what: "Option values", limit: deepestValue }, cursor.token);
    throw abandoned;
  }
  const open = cursor.take();
  const close = open.text === "{" ? "}" : ">";
  const fields: ProtoFieldValue[] = [];
  while (!cursor.accept(close)) {
    fields.push(readFieldValue(cursor, close, depth));
    if (!cursor.accept(",")) cursor.accept(";");
  }
  return { kind: "messageValue", fields, start: startOf(open), end: cursor.end() };
}

function readFieldValue(cursor: Cursor, close: string, depth: number): ProtoFieldValue {
  const start = startOf(cursor.token);
  const bracketed = cursor.accept("[");
  const name = bracketed
    ? readDottedName(cursor, "an extension's name or a type URL", "./")
    : readName(cursor, `a field name or \`${close}\``);
  if (bracketed) cursor.expect("]");
  const colon = cursor.accept(":");
  const readItem = (): ProtoValue =>
    colon || cursor.at("{") || cursor.at("<")
      ? readValue(cursor, depth)
      : cursor.fail("`:` or `{`", "Inside braces, write a field as `name: value`.");
  const value = cursor.at("[") ? readList(cursor, readItem) : readItem();
  return { kind: "fieldValue", name, bracketed, colon, value, start, end: value.end };
}

function readList(cursor: Cursor, readItem: () => ProtoValue): ProtoListValue {
  const start = startOf(cursor.take());
  const items: ProtoValue[] = [];
  if (!cursor.at("]")) {
    do items.push(readItem());
    while (cursor.accept(","));
  }
  if (!cursor.accept("]")) cursor.fail("`,` or `]`");
  return { kind: "listValue", items, start, end: cursor.end() };
}
