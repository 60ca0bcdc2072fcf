import { type EnumDescriptor, FIELD_TYPES, LABELS } from "../../descriptors/types.js";
import { isScalar } from "../build-message.js";
import { MAX_FIELD_NUMBER } from "../ranges.js";
import type { FieldEntry, Unit } from "../unit.js";
import { type Feature, type Features, optionsOf, PRESENCE, placeOf } from "./features.js";
import { checkNumber } from "./numbers.js";

const OPTIONS = { ctype: 1, packed: 2, lazy: 5, jstype: 6, unverified_lazy: 15 } as const;
const MAP_ENTRY = 7;
const PACKED = 1;

export function checkField(
  unit: Unit,
  field: FieldEntry,
  features: Features,
  closed: ReadonlySet<EnumDescriptor>,
): void {
  const { descriptor, node, fullName } = field;
  // An extension's number is bounded by the ranges of what it extends.
  if (!field.extend) checkNumber(unit, node.number, { start: 1, end: MAX_FIELD_NUMBER });
  if (descriptor.number >= 19000 && descriptor.number <= 19999) {
    unit.report(
      "proto-set-aside",
      { name: fullName, what: `number ${descriptor.number}`, by: "protobuf itself, with all from 19000 to 19999" },
      node.number,
    );
  }
  checkLabel(unit, field);
  checkType(unit, field, features, closed);
  if (descriptor.options !== undefined) checkOptions(unit, field);
  if (unit.usesEditions) checkFeatures(unit, field, features);
}

function checkLabel(unit: Unit, { node, descriptor, extend, fullName }: FieldEntry): void {
  if (node.kind === "mapField") return;
  const { edition } = unit.tree;
  if (node.kind === "group" && edition !== "proto2") {
    const fix = unit.usesEditions
      ? "Declare a message, and a field with `features.message_encoding = DELIMITED`."
      : "Declare a message, and a field of that type.";
    unit.refuse("A group", fix, node);
  }
  if (node.label === undefined) {
    if (edition === "proto2" && descriptor.oneofIndex === undefined)
      unit.report("proto-no-label", { name: fullName }, node);
  } else if (node.label !== "repeated" && unit.usesEditions) {
    unit.refuse(`The label ${node.label}`, "Remove it. In an edition, features.field_presence says this.", node);
  } else if (node.label === "required" && (extend || edition === "proto3")) {
    unit.refuse("The label required", "Make it optional.", node, extend && "an extension");
  }
}

function checkType(unit: Unit, field: FieldEntry, features: Features, closed: ReadonlySet<EnumDescriptor>): void {
  const { node, type } = field;
  if (node.kind === "group") return;
  if (
    node.kind === "mapField" &&
    (!isScalar(node.keyType.text) || /^(?:float|double|bytes)$/.test(node.keyType.text))
  ) {
    unit.refuse(node.keyType.text, "Use a string, a bool or an integer type.", node.keyType, "the key of a map");
  }
  const refuse = (reason: string, fix: string): void =>
    unit.report(
      "proto-field-type",
      { field: field.fullName, type: type?.fullName ?? "", reason, fix },
      node.kind === "field" ? node.type : node.valueType,
    );
  if (type?.kind === "message" && optionsOf(type.descriptor).flag(MAP_ENTRY)) {
    refuse("that is the entry of a map", "Write the field as `map<Key, Value>`.");
  }
  if (type?.kind !== "enum" || !closed.has(type.descriptor)) return;
  if (unit.tree.edition === "proto3") {
    refuse("proto3 cannot use a closed enum", "Declare the enum in a proto3 file, or move this file to an edition.");
  } else if (
    node.kind === "mapField" ? features.presence === PRESENCE.implicit : hasImplicitPresence(field, features)
  ) {
    refuse("a closed enum needs explicit presence", "Set `features.field_presence = EXPLICIT`, or open the enum.");
  } else if (node.kind === "mapField" && (type.descriptor.value[0]?.number ?? 0) !== 0) {
    refuse("the first value of an enum in a map must be 0", "Start the enum with a value numbered 0.");
  }
}

function checkOptions(unit: Unit, field: FieldEntry): void {
  const options = optionsOf(field.descriptor);
  const type = FIELD_TYPES[field.descriptor.type] ?? "";
  const refuse = (option: string, reason: string): void =>
    unit.report(
      "proto-field-option",
      { option, field: field.fullName, reason },
      placeOf(field.node.options, option, field.node),
    );
  if (unit.usesEditions && options.has(OPTIONS.packed))
    refuse("packed", "editions have features.repeated_field_encoding instead");
  else if (options.flag(OPTIONS.packed) && !isPackable(field))
    refuse("packed", "it is for repeated numbers, bools and enums");
  for (const lazy of ["lazy", "unverified_lazy"] as const) {
    if (options.flag(OPTIONS[lazy]) && type !== "message") refuse(lazy, "it is for messages");
  }
  if (options.flag(OPTIONS.jstype) && !type.endsWith("64")) refuse("jstype", "it is for 64-bit integers");
  if (options.has(OPTIONS.ctype) && unit.tree.edition === "2024")
    refuse("ctype", "edition 2024 has features.(pb.cpp).string_type instead");
}

function checkFeatures(unit: Unit, field: FieldEntry, features: Features): void {
  const { descriptor, node, fullName } = field;
  if (descriptor.defaultValue !== undefined && hasImplicitPresence(field, features)) {
    const reason = "a field with implicit presence has no default but zero";
    unit.report(
      "proto-field-option",
      { option: "default", field: fullName, reason },
      placeOf(node.options, "default", node),
    );
  }
  const refuse = (feature: Feature, reason: string | false): void => {
    if (reason === false || features.own(feature) === undefined) return;
    const at = node.options.find(({ name }) => name[1]?.text === feature) ?? placeOf(node.options, "features", node);
    unit.report("proto-field-option", { option: `features.${feature}`, field: fullName, reason }, at);
  };
  const type = FIELD_TYPES[descriptor.type];
  const repeated = descriptor.label === LABELS.repeated;
  const isMap = node.kind === "mapField";
  refuse("field_presence", repeated && "a repeated field has no presence");
  refuse("field_presence", descriptor.oneofIndex !== undefined && "a field of a oneof always has presence");
  refuse("field_presence", field.extend !== undefined && !repeated && "an extension always has presence");
  refuse(
    "field_presence",
    type === "message" && hasImplicitPresence(field, features) && "a message always has presence",
  );
  refuse("repeated_field_encoding", !repeated && "it is for repeated fields");
  const packs = repeated && features.own("repeated_field_encoding") === PACKED;
  refuse("repeated_field_encoding", packs && !isPackable(field) && "only numbers, bools and enums can be packed");
  const hasText = isMap ? node.keyType.text === "string" || node.valueType.text === "string" : type === "string";
  refuse("utf8_validation", !hasText && "it is for strings");
  refuse("message_encoding", (isMap || type !== "message") && "it is for messages, and not for maps");
}

function hasImplicitPresence({ descriptor, extend }: FieldEntry, features: Features): boolean {
  return (
    features.presence === PRESENCE.implicit &&
    descriptor.label !== LABELS.repeated &&
    descriptor.oneofIndex === undefined &&
    !extend
  );
}

function isPackable({ descriptor }: FieldEntry): boolean {
  return (
    descriptor.label === LABELS.repeated && !/^(?:string|bytes|message|group)$/.test(FIELD_TYPES[descriptor.type] ?? "")
  );
}
