import type { EnumDescriptor, FieldDescriptor, FileDescriptor, MessageDescriptor, Range, Source } from "./types.js";
import { WireFields } from "./wire-fields.js";

/** Reads an encoded FileDescriptorProto, with the places and comments of its source info if it has that. */
export function decodeFile(bytes: Uint8Array): FileDescriptor {
  const file = new WireFields(bytes);
  const sources = new Map(
    file
      .message(9)
      .messages(1)
      .map((location) => [location.integers(1).join(), sourceOf(location)]),
  );
  const declared = (
    fields: WireFields,
    path: number[],
    options: number,
  ): { name: string; options?: Uint8Array; source?: Source } => ({
    name: fields.text(1) ?? "",
    options: fields.chunks(options)[0],
    source: sources.get(path.join()),
  });
  const each = <T>(
    parent: WireFields,
    path: number[],
    number: number,
    read: (fields: WireFields, path: number[]) => T,
  ): T[] => parent.messages(number).map((fields, index) => read(fields, [...path, number, index]));
  const range = (fields: WireFields): Range => ({ start: fields.integer(1) ?? 0, end: fields.integer(2) ?? 0 });

  const field = (fields: WireFields, path: number[]): FieldDescriptor => ({
    ...declared(fields, path, 8),
    extendee: fields.text(2),
    number: fields.integer(3) ?? 0,
    label: fields.integer(4) ?? 1,
    type: fields.integer(5) ?? 0,
    typeName: fields.text(6),
    defaultValue: fields.text(7),
    oneofIndex: fields.integer(9),
    jsonName: fields.text(10),
    proto3Optional: fields.flag(17),
  });
  const enumeration = (fields: WireFields, path: number[]): EnumDescriptor => ({
    ...declared(fields, path, 3),
    value: each(fields, path, 2, (value, at) => ({ ...declared(value, at, 3), number: value.integer(2) ?? 0 })),
    reservedRange: fields.messages(4).map(range),
    reservedName: fields.texts(5),
    visibility: fields.integer(6),
  });
  const message = (fields: WireFields, path: number[]): MessageDescriptor => ({
    ...declared(fields, path, 7),
    field: each(fields, path, 2, field),
    nestedType: each(fields, path, 3, message),
    enumType: each(fields, path, 4, enumeration),
    extensionRange: fields.messages(5).map((entry) => ({ ...range(entry), options: entry.chunks(3)[0] })),
    extension: each(fields, path, 6, field),
    oneofDecl: each(fields, path, 8, (oneof, at) => declared(oneof, at, 2)),
    reservedRange: fields.messages(9).map(range),
    reservedName: fields.texts(10),
    visibility: fields.integer(11),
  });
  return {
    ...declared(file, [], 8),
    package: file.text(2),
    dependency: file.texts(3),
    messageType: each(file, [], 4, message),
    enumType: each(file, [], 5, enumeration),
    service: each(file, [], 6, (service, path) => ({
      ...declared(service, path, 3),
      method: each(service, path, 2, (method, at) => ({
        ...declared(method, at, 4),
        inputType: method.text(2) ?? "",
        outputType: method.text(3) ?? "",
        clientStreaming: method.flag(5),
        serverStreaming: method.flag(6),
      })),
    })),
    extension: each(file, [], 7, field),
    publicDependency: file.integers(10),
    weakDependency: file.integers(11),
    syntax: file.text(12),
    edition: file.integer(14),
    optionDependency: file.texts(15),
  };
}

/** Source info does not say where a comment stands, so it is taken to end on the line above, as it must. */
function sourceOf(location: WireFields): Source {
  const [line = 0, column = 0] = location.integers(2);
  const lines = location.text(3)?.replace(/\n$/, "").split("\n") ?? [];
  const comment = lines.map((text, index) => ({
    text: text.replace(/^ /, ""),
    line: line + 1 - lines.length + index,
    column: column + 4,
  }));
  return { line: line + 1, column: column + 1, comment };
}
