import { readBlock } from "./blocks.js";
import { abandoned, type Cursor, type Extent } from "./cursor.js";
import { readInteger, readName, readReference } from "./literals.js";
import { readOptionList, readOptionStatement } from "./options.js";
import { readExtensions, readReserved } from "./ranges.js";
import type {
  ProtoEnum,
  ProtoExtend,
  ProtoField,
  ProtoGroup,
  ProtoLabel,
  ProtoMapField,
  ProtoMessage,
  ProtoMessageMember,
  ProtoOneof,
  ProtoVisibility,
} from "./tree.js";

/** As in protoc. */
const deepestMessage = 31;

const labels: readonly ProtoLabel[] = ["optional", "required", "repeated"];
const visibilities: readonly ProtoVisibility[] = ["export", "local"];

/** Reads a message, an enum or an `extend`, if one starts here. `depth` counts the messages around it. */
export function readDeclaration(cursor: Cursor, depth: number): ProtoMessage | ProtoEnum | ProtoExtend | undefined {
  if (cursor.at("extend")) return readExtend(cursor, depth);
  const visibility = visibilities.find((word) => cursor.at(word));
  // `local message = 1;` is a field.
  if (visibility && cursor.peek(2).kind !== "word") return undefined;
  const keyword = cursor.peek(visibility ? 1 : 0).text;
  if (keyword !== "message" && keyword !== "enum") return undefined;
  const extent = cursor.begin();
  if (visibility) cursor.take();
  cursor.take();
  const name = readName(cursor, keyword === "enum" ? "an enum name" : "a message name");
  if (keyword === "enum") {
    const body = readBlock(cursor, extent, "enum", () => readEnumMember(cursor));
    return { kind: "enum", visibility, name, body, ...extent };
  }
  const body = readMessageBody(cursor, extent, "message", depth + 1);
  return { kind: "message", visibility, name, body, ...extent };
}

function readEnumMember(cursor: Cursor): ProtoEnum["body"][number] {
  if (cursor.at("option")) return readOptionStatement(cursor);
  if (cursor.at("reserved")) return readReserved(cursor, true);
  const extent = cursor.begin();
  const name = readName(cursor, "the name of an enum value");
  cursor.expect("=", "Give every enum value a number, as in `ACTIVE = 1;`.");
  const number = readInteger(cursor, "a whole number", true);
  const options = readOptionList(cursor);
  return { kind: "enumValue", name, number, options, ...cursor.finish(extent) };
}

function readMessageBody(cursor: Cursor, extent: Extent, what: string, depth: number): ProtoMessageMember[] {
  if (depth > deepestMessage) {
    cursor.problems.add("proto-nesting", { what: "Messages", limit: deepestMessage }, extent.start);
    throw abandoned;
  }
  return readBlock(cursor, extent, what, (): ProtoMessageMember => {
    if (cursor.at("option")) return readOptionStatement(cursor);
    if (cursor.at("oneof")) return readOneof(cursor, depth);
    if (cursor.at("reserved")) return readReserved(cursor, false);
    if (cursor.at("extensions")) return readExtensions(cursor);
    if (atMap(cursor)) return readMapField(cursor);
    return readDeclaration(cursor, depth) ?? readField(cursor, depth, "message");
  });
}

function readOneof(cursor: Cursor, depth: number): ProtoOneof {
  const extent = cursor.begin();
  cursor.take();
  const name = readName(cursor, "a name for the oneof");
  const body = readBlock(cursor, extent, "oneof", () =>
    cursor.at("option") ? readOptionStatement(cursor) : readField(cursor, depth, "oneof"),
  );
  return { kind: "oneof", name, body, ...extent };
}

function readExtend(cursor: Cursor, depth: number): ProtoExtend {
  const extent = cursor.begin();
  cursor.take();
  const extendee = readReference(cursor, "the message to extend");
  const body = readBlock(cursor, extent, "`extend` block", () => readField(cursor, depth, "extend"));
  return { kind: "extend", extendee, body, ...extent };
}

function readField(cursor: Cursor, depth: number, parent: "message" | "oneof" | "extend"): ProtoField | ProtoGroup {
  const extent = cursor.begin();
  const label = labels.find((word) => cursor.accept(word));
  if (label && parent === "oneof") {
    const fix = label === "repeated" ? "Wrap the list in a message." : `Remove \`${label}\`.`;
    cursor.problems.add("proto-field-form", { what: "A field of a oneof", cannot: `be ${label}`, fix }, extent.start);
  }
  if (atMap(cursor)) {
    const cannot = { message: `be ${label}`, oneof: "be in a oneof", extend: "be an extension" }[parent];
    refuseMap(cursor, cannot, parent === "message" ? `Remove \`${label}\`.` : "Wrap the map in a message.");
  }
  if (cursor.accept("group")) {
    const numbered = readNumbered(cursor);
    const body = readMessageBody(cursor, extent, "group", depth + 1);
    return { kind: "group", label, ...numbered, body, ...extent };
  }
  const type = readReference(cursor, label ? "a field's type" : "a field or `}`");
  const { name, number, options } = readNumbered(cursor);
  const { start, end, comments } = cursor.finish(extent);
  return { kind: "field", label, type, name, number, options, start, end, comments };
}

function atMap(cursor: Cursor): boolean {
  return cursor.at("map") && cursor.peek(1).text === "<";
}

function refuseMap(cursor: Cursor, cannot: string, fix: string): never {
  cursor.problems.add("proto-field-form", { what: "A map", cannot, fix }, cursor.token);
  throw abandoned;
}

function readMapField(cursor: Cursor): ProtoMapField {
  const extent = cursor.begin();
  cursor.take();
  cursor.take();
  const keyType = readReference(cursor, "the type of the map's keys");
  cursor.expect(",");
  if (atMap(cursor)) refuseMap(cursor, "be the value of a map", "Wrap the inner map in a message.");
  const valueType = readReference(cursor, "the type of the map's values");
  cursor.expect(">");
  return { kind: "mapField", keyType, valueType, ...readNumbered(cursor), ...cursor.finish(extent) };
}

function readNumbered(cursor: Cursor): Pick<ProtoField, "name" | "number" | "options"> {
  const fix = "Write a field as its type, name and number, as in `string title = 1;`.";
  if (!cursor.is("word")) cursor.fail("a field name", fix);
  const name = readName(cursor, "a field name");
  cursor.expect("=", fix);
  return { name, number: readInteger(cursor, "a field number", false), options: readOptionList(cursor) };
}
