import { type EnumDescriptor, FIELD_TYPES, LABELS } from "../descriptors/types.js";
import type { ProtoOption, ProtoValue } from "../syntax/tree.js";
import { cEscape, floatText } from "./spelling.js";
import { type FieldEntry, setsOption, type Unit } from "./unit.js";

/** Applies `default` and `json_name`, which are written as options but are part of the field. */
export function applyPseudoOptions(unit: Unit, field: FieldEntry): void {
  if (field.node.options.length === 0) return;
  const read = (name: string, apply: (value: ProtoValue) => string | undefined): void => {
    const refuse = (reason: string, at: ProtoOption): void =>
      unit.report("proto-field-option", { option: name, field: field.fullName, reason }, at);
    const [option, ...others] = field.node.options.filter((entry) => setsOption(entry, name));
    for (const other of others) refuse("it is already set", other);
    if (option === undefined) return;
    const reason = option.name.length > 1 ? "it has no fields" : apply(option.value);
    if (reason !== undefined) refuse(reason, option);
  };
  read("json_name", (value) => applyJsonName(field, value));
  read("default", (value) => applyDefault(unit, field, value));
}

/** Returns why it cannot, if so. */
function applyJsonName({ descriptor, extend }: FieldEntry, value: ProtoValue): string | undefined {
  if (value.kind !== "string") return "it takes a string";
  if (extend && value.text !== descriptor.jsonName) return "an extension goes by its full name in JSON";
  if (value.text.includes("\0")) return "it holds a NUL character";
  if (/^\[.*\]$/s.test(value.text)) return "in JSON, square brackets mark an extension";
  descriptor.jsonName = value.text;
  return undefined;
}

/** Returns why it cannot, if so. */
function applyDefault(unit: Unit, { descriptor, type: target }: FieldEntry, value: ProtoValue): string | undefined {
  if (unit.tree.edition === "proto3") return "proto3 has no defaults but zero";
  if (descriptor.label === LABELS.repeated) return "a repeated field has no default";
  const accept = (text: string | undefined, expected: string): string | undefined => {
    if (text === undefined) return `it takes ${expected}`;
    descriptor.defaultValue = text;
    return undefined;
  };
  const word = value.kind === "identifier" ? value.text : undefined;
  const type = FIELD_TYPES[descriptor.type];
  switch (type) {
    case undefined:
    case "group":
    case "message":
      // A type that was not found has been reported.
      return type === "message" && target === undefined ? undefined : "a message has no default";
    case "enum":
      return accept(
        target?.kind === "enum" && word && valueNames(target.descriptor).has(word) ? word : undefined,
        `a value of ${target?.fullName}`,
      );
    case "bool":
      return accept(word === "true" || word === "false" ? word : undefined, "true or false");
    case "string":
      return accept(value.kind === "string" ? value.text : undefined, "a string");
    case "bytes":
      return accept(value.kind === "string" ? cEscape(value.bytes) : undefined, "a string");
    case "float":
    case "double": {
      const number = floatOf(value);
      return accept(number === undefined ? undefined : floatText(number, type), "a number");
    }
    default: {
      const size = type.endsWith("64") ? 2n ** 64n : 2n ** 32n;
      const min = /^(?:uint|fixed)/.test(type) ? 0n : -size / 2n;
      const max = min + size - 1n;
      const fits =
        value.kind === "integer" &&
        value.value >= min &&
        value.value <= max &&
        !(min === 0n && value.text.startsWith("-"));
      return accept(fits ? String(value.value) : undefined, `a whole number from ${min} to ${max}`);
    }
  }
}

function floatOf(value: ProtoValue): number | undefined {
  if (value.kind === "float") return value.value;
  if (value.kind === "integer") return value.value === 0n && value.text.startsWith("-") ? -0 : Number(value.value);
  if (value.kind !== "identifier") return undefined;
  return value.text === "inf" ? Infinity : value.text === "nan" ? Number.NaN : undefined;
}

const namesByEnum = new WeakMap<EnumDescriptor, Set<string>>();

function valueNames(descriptor: EnumDescriptor): Set<string> {
  const names = namesByEnum.get(descriptor) ?? new Set(descriptor.value.map(({ name }) => name));
  namesByEnum.set(descriptor, names);
  return names;
}
