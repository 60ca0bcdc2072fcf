import {
  type EnumDescriptor,
  FIELD_TYPES,
  type FieldDescriptor,
  LABELS,
  type MessageDescriptor,
} from "../descriptors/types.js";
import { WireFields } from "../descriptors/wire-fields.js";
import { editionFeatures, type Features, withFeatures } from "../schema/features.js";
import type { OptionResolver, Resolved } from "./resolver.js";

export type MessageType = Resolved<MessageDescriptor>;
export type ScalarType = Exclude<(typeof FIELD_TYPES)[number], undefined | "group" | "message" | "enum">;

export type FieldType =
  | { kind: "scalar"; scalar: ScalarType }
  | { kind: "enum"; enumeration: Resolved<EnumDescriptor>; closed: boolean }
  | { kind: "message"; message: MessageType; delimited: boolean };

/** A field or extension that an option sets, with its features resolved. */
export interface OptionField {
  fullName: string;
  descriptor: FieldDescriptor;
  options: WireFields;
  /** Undefined if the linker could not resolve it, which it has reported. */
  type: FieldType | undefined;
  repeated: boolean;
  required: boolean;
  packed: boolean;
  /** Whether a zero is the same as no value. */
  implicit: boolean;
}

const PACKED = 2;
const MAP_ENTRY = 7;
const NO_OPTIONS = new WireFields();

// Keyed by the bytes, which are replaced as a declaration's own options are interpreted.
const parsed = new WeakMap<Uint8Array, WireFields>();
const indexes = new WeakMap<MessageDescriptor, Map<string, FieldDescriptor>>();

export function optionsOf({ options }: { options?: Uint8Array }): WireFields {
  if (options === undefined) return NO_OPTIONS;
  const fields = parsed.get(options) ?? new WireFields(options);
  parsed.set(options, fields);
  return fields;
}

export function fieldNamed(owner: MessageType, name: string, resolver: OptionResolver): OptionField | undefined {
  const index = indexes.get(owner.descriptor) ?? new Map(owner.descriptor.field.map((field) => [field.name, field]));
  indexes.set(owner.descriptor, index);
  const descriptor = index.get(name);
  if (descriptor === undefined) return undefined;
  const inMap = optionsOf(owner.descriptor).flag(MAP_ENTRY) === true;
  return optionField({ fullName: `${owner.fullName}.${name}`, descriptor, file: owner.file }, resolver, inMap);
}

export function optionField(field: Resolved<FieldDescriptor>, resolver: OptionResolver, inMap = false): OptionField {
  const { fullName, descriptor } = field;
  const features = featuresOf(field, "field");
  const options = optionsOf(descriptor);
  const type = typeOf(descriptor, features.delimited && !inMap, resolver);
  const repeated = descriptor.label === LABELS.repeated;
  const packable = type?.kind === "enum" || (type?.kind === "scalar" && !["string", "bytes"].includes(type.scalar));
  const explicit = repeated || inMap || descriptor.extendee !== undefined || descriptor.oneofIndex !== undefined;
  return {
    fullName,
    descriptor,
    options,
    type,
    repeated,
    required: descriptor.label === LABELS.required || features.presence === "required",
    packed: repeated && packable && (options.flag(PACKED) ?? features.packed),
    implicit: !explicit && features.presence === "implicit",
  };
}

/** The features that bear on the wire can be set only on the declaration itself and on its file. */
function featuresOf({ file, descriptor }: Resolved<{ options?: Uint8Array }>, kind: "field" | "enum"): Features {
  return withFeatures(withFeatures(editionFeatures(file), "file", optionsOf(file)), kind, optionsOf(descriptor));
}

function typeOf(field: FieldDescriptor, delimited: boolean, resolver: OptionResolver): FieldType | undefined {
  const type = FIELD_TYPES[field.type];
  const name = field.typeName?.slice(1) ?? "";
  if (type === "enum") {
    const enumeration = resolver.enum(name);
    return enumeration && { kind: "enum", enumeration, closed: featuresOf(enumeration, "enum").closedEnums };
  }
  if (type !== "message" && type !== "group") return type && { kind: "scalar", scalar: type };
  const message = resolver.message(name);
  if (message === undefined) return undefined;
  const isMap = optionsOf(message.descriptor).flag(MAP_ENTRY) === true;
  return { kind: "message", message, delimited: type === "group" || (delimited && !isMap) };
}
