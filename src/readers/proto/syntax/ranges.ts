import type { Cursor } from "./cursor.js";
import { readInteger, readName, readString } from "./literals.js";
import { readOptionList } from "./options.js";
import type { ProtoExtensions, ProtoRange, ProtoReserved } from "./tree.js";

const mixed = "Reserve numbers and names in separate statements, and write all names alike.";

/** Only an enum's numbers are `signed`. */
export function readReserved(cursor: Cursor, signed: boolean): ProtoReserved {
  const extent = cursor.begin();
  cursor.take();
  const names: ProtoReserved["names"] = [];
  const { kind } = cursor.token;
  const named = kind === "string" || kind === "word";
  const ranges = named ? [] : readRanges(cursor, signed, mixed);
  if (named) {
    do {
      if (!cursor.is(kind)) cursor.fail(kind === "string" ? "a name in quotes" : "a name", mixed);
      names.push((kind === "string" ? readString : readName)(cursor, "a name"));
    } while (cursor.accept(","));
  }
  return { kind: "reserved", ranges, names, ...cursor.finish(extent) };
}

export function readExtensions(cursor: Cursor): ProtoExtensions {
  const extent = cursor.begin();
  cursor.take();
  const ranges = readRanges(cursor, false);
  const options = readOptionList(cursor);
  return { kind: "extensions", ranges, options, ...cursor.finish(extent) };
}

function readRanges(cursor: Cursor, signed: boolean, fixForName?: string): ProtoRange[] {
  const what = signed ? "a whole number" : "a field number";
  const ranges: ProtoRange[] = [];
  do {
    if (cursor.is("string") || cursor.is("word")) cursor.fail(what, fixForName);
    const from = readInteger(cursor, what, signed);
    let to: ProtoRange["to"];
    if (cursor.accept("to")) to = cursor.accept("max") ? "max" : readInteger(cursor, `${what} or \`max\``, signed);
    ranges.push({ kind: "range", from, to, start: from.start, end: cursor.end() });
  } while (cursor.accept(","));
  return ranges;
}
