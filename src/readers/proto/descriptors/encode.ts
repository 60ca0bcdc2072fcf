import type {
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  Range,
  ServiceDescriptor,
} from "./types.js";
import { WireBuilder } from "./wire-builder.js";

/** Encodes a FileDescriptorSet of the files, in the order given and without source info. */
export function encodeFileSet(files: Iterable<FileDescriptor>): Uint8Array {
  const out = new WireBuilder();
  each(out, 1, files, writeFile);
  return out.finish();
}

/** Encodes a FileDescriptorProto without source info. */
export function encodeFile(file: FileDescriptor): Uint8Array {
  const out = new WireBuilder();
  writeFile(out, file);
  return out.finish();
}

function each<T>(
  out: WireBuilder,
  number: number,
  items: Iterable<T>,
  write: (out: WireBuilder, item: T) => void,
): void {
  for (const item of items) out.nested(number, () => write(out, item));
}

function writeFile(out: WireBuilder, file: FileDescriptor): void {
  out.text(1, file.name);
  out.text(2, file.package);
  for (const path of file.dependency) out.text(3, path);
  each(out, 4, file.messageType, writeMessage);
  each(out, 5, file.enumType, writeEnum);
  each(out, 6, file.service, writeService);
  each(out, 7, file.extension, writeField);
  out.chunk(8, file.options);
  for (const index of file.publicDependency) out.integer(10, index);
  for (const index of file.weakDependency) out.integer(11, index);
  out.text(12, file.syntax);
  out.integer(14, file.edition);
  for (const path of file.optionDependency) out.text(15, path);
}

function writeMessage(out: WireBuilder, message: MessageDescriptor): void {
  out.text(1, message.name);
  each(out, 2, message.field, writeField);
  each(out, 3, message.nestedType, writeMessage);
  each(out, 4, message.enumType, writeEnum);
  each(out, 5, message.extensionRange, (_, range) => {
    writeRange(out, range);
    out.chunk(3, range.options);
  });
  each(out, 6, message.extension, writeField);
  out.chunk(7, message.options);
  each(out, 8, message.oneofDecl, (_, oneof) => {
    out.text(1, oneof.name);
    out.chunk(2, oneof.options);
  });
  each(out, 9, message.reservedRange, writeRange);
  for (const name of message.reservedName) out.text(10, name);
  out.integer(11, message.visibility);
}

function writeField(out: WireBuilder, field: FieldDescriptor): void {
  out.text(1, field.name);
  out.text(2, field.extendee);
  out.integer(3, field.number);
  out.integer(4, field.label);
  out.integer(5, field.type);
  out.text(6, field.typeName);
  out.text(7, field.defaultValue);
  out.chunk(8, field.options);
  out.integer(9, field.oneofIndex);
  out.text(10, field.jsonName);
  out.integer(17, field.proto3Optional);
}

function writeEnum(out: WireBuilder, enumeration: EnumDescriptor): void {
  out.text(1, enumeration.name);
  each(out, 2, enumeration.value, (_, value) => {
    out.text(1, value.name);
    out.integer(2, value.number);
    out.chunk(3, value.options);
  });
  out.chunk(3, enumeration.options);
  each(out, 4, enumeration.reservedRange, writeRange);
  for (const name of enumeration.reservedName) out.text(5, name);
  out.integer(6, enumeration.visibility);
}

function writeService(out: WireBuilder, service: ServiceDescriptor): void {
  out.text(1, service.name);
  each(out, 2, service.method, (_, method) => {
    out.text(1, method.name);
    out.text(2, method.inputType);
    out.text(3, method.outputType);
    out.chunk(4, method.options);
    out.integer(5, method.clientStreaming);
    out.integer(6, method.serverStreaming);
  });
  out.chunk(3, service.options);
}

function writeRange(out: WireBuilder, { start, end }: Range): void {
  out.integer(1, start);
  out.integer(2, end);
}
