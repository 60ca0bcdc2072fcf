/** A place in the text. Lines and columns count from 1, `offset` from 0, all in UTF-16 code units. */
export interface ProtoPosition {
  line: number;
  column: number;
  offset: number;
}

/** From a first character to just after a last one. */
export interface ProtoSpan {
  start: ProtoPosition;
  end: ProtoPosition;
}

/** One comment as written, with its `//` or its delimiters. */
export interface ProtoComment extends ProtoSpan {
  text: string;
}

/** The comments that belong to a statement, by protoc's rules and without their markers. */
export interface ProtoComments {
  readonly leading: string | undefined;
  /** What follows the statement's `;`, or the `{` of its body. */
  readonly trailing: string | undefined;
  /** The paragraphs above that a blank line keeps apart from it. */
  readonly detached: readonly string[];
}

interface Statement extends ProtoSpan {
  comments: ProtoComments;
}

/** A name, with its dots where it may have any: `Order`, `shop.v1`, `.google.protobuf.Any`. In a value, `true` and `inf` too. */
export interface ProtoIdentifier extends ProtoSpan {
  kind: "identifier";
  text: string;
}

/** Neighbouring string literals, joined and unescaped. */
export interface ProtoString extends ProtoSpan {
  kind: "string";
  /** The bytes read as UTF-8, with U+FFFD for what is not. */
  text: string;
  bytes: Uint8Array;
}

/** A whole number, exact at any size. */
export interface ProtoInteger extends ProtoSpan {
  kind: "integer";
  value: bigint;
  /** As written, sign included: tells `-0` from `0` and `0x10` from `16`. */
  text: string;
}

/** A number with a fraction or an exponent; also `-inf` and `-nan`, which without a sign are identifiers. */
export interface ProtoFloat extends ProtoSpan {
  kind: "float";
  value: number;
  text: string;
}

/** A message in text format: `{ get: "/v1/orders" }`. */
export interface ProtoMessageValue extends ProtoSpan {
  kind: "messageValue";
  fields: ProtoFieldValue[];
}

export interface ProtoFieldValue extends ProtoSpan {
  kind: "fieldValue";
  /** Without brackets: `get`, `shop.tag` or `type.googleapis.com/shop.Order`. */
  name: ProtoIdentifier;
  /** Whether the name stands in square brackets: an extension or, with a slash, the type in an Any. */
  bracketed: boolean;
  /** Text format lets only messages and lists of them go without. */
  colon: boolean;
  value: ProtoValue | ProtoListValue;
}

export interface ProtoListValue extends ProtoSpan {
  kind: "listValue";
  items: ProtoValue[];
}

export type ProtoValue = ProtoIdentifier | ProtoString | ProtoInteger | ProtoFloat | ProtoMessageValue;

/** One step of an option's name: `(google.api.http).get` has two. */
export interface ProtoOptionName extends ProtoSpan {
  kind: "optionName";
  /** Without parentheses. */
  text: string;
  extension: boolean;
}

/** An `option` statement or one entry in square brackets, `default` and `json_name` included. */
export interface ProtoOption extends Statement {
  kind: "option";
  name: ProtoOptionName[];
  value: ProtoValue;
}

/** `syntax = "proto3";` or `edition = "2023";`. */
export interface ProtoVersion extends Statement {
  kind: "version";
  keyword: "syntax" | "edition";
  value: ProtoString;
}

export interface ProtoPackage extends Statement {
  kind: "package";
  name: ProtoIdentifier;
}

export interface ProtoImport extends Statement {
  kind: "import";
  modifier: "public" | "weak" | "option" | undefined;
  path: ProtoString;
}

export type ProtoLabel = "optional" | "required" | "repeated";

export type ProtoVisibility = "export" | "local";

export interface ProtoField extends Statement {
  kind: "field";
  label: ProtoLabel | undefined;
  type: ProtoIdentifier;
  name: ProtoIdentifier;
  number: ProtoInteger;
  options: ProtoOption[];
}

export interface ProtoMapField extends Statement {
  kind: "mapField";
  keyType: ProtoIdentifier;
  valueType: ProtoIdentifier;
  name: ProtoIdentifier;
  number: ProtoInteger;
  options: ProtoOption[];
}

/** A field and its message in one. `options` are the field's; those in `body` are the message's. */
export interface ProtoGroup extends Statement {
  kind: "group";
  label: ProtoLabel | undefined;
  name: ProtoIdentifier;
  number: ProtoInteger;
  options: ProtoOption[];
  body: ProtoMessageMember[];
}

export interface ProtoOneof extends Statement {
  kind: "oneof";
  name: ProtoIdentifier;
  body: (ProtoField | ProtoGroup | ProtoOption)[];
}

/** `5`, `5 to 9` or `5 to max`; both ends are included. */
export interface ProtoRange extends ProtoSpan {
  kind: "range";
  from: ProtoInteger;
  to: ProtoInteger | "max" | undefined;
}

/** Holds ranges or names, never both. Names are strings in proto2 and proto3, identifiers in editions. */
export interface ProtoReserved extends Statement {
  kind: "reserved";
  ranges: ProtoRange[];
  names: (ProtoString | ProtoIdentifier)[];
}

export interface ProtoExtensions extends Statement {
  kind: "extensions";
  ranges: ProtoRange[];
  options: ProtoOption[];
}

export interface ProtoExtend extends Statement {
  kind: "extend";
  extendee: ProtoIdentifier;
  body: (ProtoField | ProtoGroup)[];
}

export interface ProtoMessage extends Statement {
  kind: "message";
  visibility: ProtoVisibility | undefined;
  name: ProtoIdentifier;
  body: ProtoMessageMember[];
}

export type ProtoMessageMember =
  | ProtoField
  | ProtoMapField
  | ProtoGroup
  | ProtoOneof
  | ProtoMessage
  | ProtoEnum
  | ProtoExtend
  | ProtoExtensions
  | ProtoReserved
  | ProtoOption;

export interface ProtoEnum extends Statement {
  kind: "enum";
  visibility: ProtoVisibility | undefined;
  name: ProtoIdentifier;
  body: (ProtoEnumValue | ProtoReserved | ProtoOption)[];
}

export interface ProtoEnumValue extends Statement {
  kind: "enumValue";
  name: ProtoIdentifier;
  number: ProtoInteger;
  options: ProtoOption[];
}

export interface ProtoService extends Statement {
  kind: "service";
  name: ProtoIdentifier;
  body: (ProtoRpc | ProtoOption)[];
}

export interface ProtoRpc extends Statement {
  kind: "rpc";
  name: ProtoIdentifier;
  inputType: ProtoIdentifier;
  clientStreaming: boolean;
  outputType: ProtoIdentifier;
  serverStreaming: boolean;
  /** Undefined when the method ends with `;`, empty when with `{}`. */
  body: ProtoOption[] | undefined;
}

export type ProtoFileMember =
  ProtoVersion | ProtoPackage | ProtoImport | ProtoOption | ProtoMessage | ProtoEnum | ProtoExtend | ProtoService;

/**
 * A .proto file as it was written, every `body` in source order and without the statements that could not be read.
 * Parsing checks the grammar alone: not names, the size of numbers, or what an edition allows.
 */
export interface ProtoSyntaxFile extends ProtoSpan {
  kind: "file";
  /** `proto2` when the file does not say. */
  edition: "proto2" | "proto3" | "2023" | "2024";
  body: ProtoFileMember[];
  /** Every comment in the file, in order, whether or not a statement has it. */
  allComments: ProtoComment[];
}

export type ProtoNode =
  | ProtoSyntaxFile
  | ProtoFileMember
  | ProtoMessageMember
  | ProtoEnumValue
  | ProtoRpc
  | ProtoRange
  | ProtoOptionName
  | ProtoValue
  | ProtoFieldValue
  | ProtoListValue;
