/**
 * The messages of `google/protobuf/descriptor.proto` that describe a file, as plain objects. The linker makes them
 * from source, and a plugin is sent them. Options stay in the wire format, which is the same from both.
 */

/** Where a declaration stands, and the comment above it. It is no part of the descriptor's own encoding. */
export interface Source {
  line: number;
  column: number;
  /** The lines of the leading comment, without their markers. */
  comment: { text: string; line: number; column: number }[];
}

interface Declared {
  name: string;
  /** The encoded `…Options` message. Absent if the declaration has none. */
  options?: Uint8Array;
  source?: Source;
}

export interface FileDescriptor extends Declared {
  package?: string;
  dependency: string[];
  publicDependency: number[];
  weakDependency: number[];
  optionDependency: string[];
  messageType: MessageDescriptor[];
  enumType: EnumDescriptor[];
  service: ServiceDescriptor[];
  extension: FieldDescriptor[];
  /** Absent for proto2. */
  syntax?: string;
  /** One of `EDITIONS`, when `syntax` is `editions`. */
  edition?: number;
}

export const EDITIONS = { proto2: 998, proto3: 999, "2023": 1000, "2024": 1001 } as const;

export interface MessageDescriptor extends Declared {
  field: FieldDescriptor[];
  extension: FieldDescriptor[];
  nestedType: MessageDescriptor[];
  enumType: EnumDescriptor[];
  extensionRange: (Range & { options?: Uint8Array })[];
  oneofDecl: OneofDescriptor[];
  reservedRange: Range[];
  reservedName: string[];
  /** 1 for `local`, 2 for `export`. */
  visibility?: number;
}

/** A message's ranges leave their end out, and an enum's take it in. */
export interface Range {
  start: number;
  end: number;
}

export const LABELS = { optional: 1, required: 2, repeated: 3 } as const;

/** A field's `type` is the position of its name here. */
export const FIELD_TYPES = [
  undefined,
  "double",
  "float",
  "int64",
  "uint64",
  "int32",
  "fixed64",
  "fixed32",
  "bool",
  "string",
  "group",
  "message",
  "bytes",
  "uint32",
  "enum",
  "sfixed32",
  "sfixed64",
  "sint32",
  "sint64",
] as const;

export interface FieldDescriptor extends Declared {
  number: number;
  label: number;
  type: number;
  /** With a leading dot, as is `extendee`. */
  typeName?: string;
  extendee?: string;
  defaultValue?: string;
  oneofIndex?: number;
  jsonName?: string;
  proto3Optional?: boolean;
}

export type OneofDescriptor = Declared;

export interface EnumDescriptor extends Declared {
  value: EnumValueDescriptor[];
  reservedRange: Range[];
  reservedName: string[];
  visibility?: number;
}

export interface EnumValueDescriptor extends Declared {
  number: number;
}

export interface ServiceDescriptor extends Declared {
  method: MethodDescriptor[];
}

export interface MethodDescriptor extends Declared {
  /** With a leading dot. */
  inputType: string;
  outputType: string;
  clientStreaming?: boolean;
  serverStreaming?: boolean;
}
