import { at, expected, Invalid, invalid } from "../../json/invalid.js";
import { type Fields, isObject } from "../../json/objects.js";
import type { FieldDescriptor, MessageType, ValueType } from "../descriptor.js";
import { getField, isSet } from "../field-access.js";
import type { Registry } from "../known-types.js";
import { DEEPEST } from "../wire-reader.js";
import { extensionValue } from "./extension-value.js";
import { quote, readMapKey, writeScalar } from "./scalars.js";
import { ANY, hasOwnForm, NULL_VALUE, TEXT_FORMS, UNWRAPPED, VALUE } from "./text-forms.js";

export interface WriteSettings {
  readonly registry: Registry;
  readonly emitZeros?: boolean | undefined;
  readonly protoNames?: boolean | undefined;
  readonly enumNumbers?: boolean | undefined;
}

/** Writes a message as ProtoJSON text. */
export function writeMessage(
  type: MessageType,
  message: unknown,
  settings: WriteSettings,
  depth = 0,
): string | Invalid {
  if (depth > DEEPEST) return invalid(`is nested more than ${DEEPEST} levels deep`);
  if (!isObject(message)) return expected("a message", message);
  const { fullName, descriptor } = type;
  const text = TEXT_FORMS.get(fullName)?.write(message);
  if (text !== undefined) return text instanceof Invalid ? text : JSON.stringify(text);
  if (fullName === ANY) return writeAny(message, settings, depth);
  if (fullName !== VALUE && !UNWRAPPED.test(fullName)) return writeFields(type, message, settings, depth);
  const field = descriptor.fields.find((each) => getField(message, each) !== undefined);
  const value = field && getField(message, field);
  if (field === undefined || (fullName === VALUE && typeof value === "number" && !Number.isFinite(value))) {
    return invalid("must hold a value that JSON has");
  }
  return writeField(field, value, settings, depth);
}

function writeFields(type: MessageType, message: Fields, settings: WriteSettings, depth: number): string | Invalid {
  const members: [key: string, field: FieldDescriptor, value: unknown][] = [];
  for (const field of type.descriptor.fields) {
    const value = getField(message, field);
    const key = settings.protoNames ? field.name : field.jsonName;
    if (value === undefined && field.label === "required") return at(key, invalid("is required"));
    const wrongKind =
      field.label === "list"
        ? !Array.isArray(value)
        : field.label === "map" && (!isObject(value) || value instanceof Map);
    if (wrongKind || isSet(field, value) || (settings.emitZeros && value !== undefined))
      members.push([key, field, value]);
  }
  for (const extension of message.$unknown ? settings.registry.extensionsOf(type) : []) {
    const value = extensionValue(message, extension);
    if (value instanceof Invalid) return at(`[${extension.fullName}]`, value);
    if (isSet(extension.field, value)) members.push([`[${extension.fullName}]`, extension.field, value]);
  }
  let json = "";
  for (const [key, field, value] of members) {
    const text = writeField(field, value, settings, depth);
    if (text instanceof Invalid) return at(key, text);
    json += `${json && ","}${JSON.stringify(key)}:${text}`;
  }
  return `{${json}}`;
}

function writeField(
  { label, type, key: keyType = "string" }: FieldDescriptor,
  value: unknown,
  settings: WriteSettings,
  depth: number,
): string | Invalid {
  if (label !== "list" && label !== "map") return writeValue(type, value, settings, depth);
  const entries =
    label === "list"
      ? Array.isArray(value) && value.entries()
      : isObject(value) && !(value instanceof Map) && Object.entries(value);
  if (entries === false) return expected(label === "list" ? "an array" : "a record", value);
  let json = "";
  for (const [key, item] of entries) {
    const checked = keyType === "string" ? key : readMapKey(keyType, String(key));
    const text = checked instanceof Invalid ? checked : writeValue(type, item, settings, depth);
    if (text instanceof Invalid) return at(key, text);
    json += `${json && ","}${label === "map" ? `${quote(String(key))}:` : ""}${text}`;
  }
  return label === "list" ? `[${json}]` : `{${json}}`;
}

function writeValue(type: ValueType, value: unknown, settings: WriteSettings, depth: number): string | Invalid {
  if (type.kind === "message") return writeMessage(type.message, value, settings, depth + 1);
  if (type.kind === "scalar") return writeScalar(type.scalar, value);
  if (type.enum.fullName === NULL_VALUE) return "null";
  const named = settings.enumNumbers ? undefined : type.enum.values.find(({ number }) => number === value);
  return named ? `"${named.name}"` : writeScalar("int32", value);
}

function writeAny(
  { typeUrl = "", value = new Uint8Array(0) }: Fields,
  settings: WriteSettings,
  depth: number,
): string | Invalid {
  if (typeof typeUrl !== "string" || !(value instanceof Uint8Array))
    return invalid("must have a string as its typeUrl and bytes as its value");
  if (typeUrl === "" && value.length === 0) return "{}";
  const inner = settings.registry.message(typeUrl);
  if (inner === undefined)
    return invalid(`holds ${JSON.stringify(typeUrl.slice(0, 200))}, which is not among the known types`);
  let message: object;
  try {
    message = inner.decode(value);
  } catch {
    return invalid(`holds bytes that are no ${inner.fullName}`);
  }
  const json = writeMessage(inner, message, settings, depth + 1);
  if (json instanceof Invalid) return json;
  const rest = hasOwnForm(inner.fullName) ? `,"value":${json}}` : json === "{}" ? "}" : `,${json.slice(1)}`;
  return `{"@type":${quote(typeUrl)}${rest}`;
}
