import { at, expected, Invalid, invalid } from "../../json/invalid.js";
import { FieldNames, type Fields, isObject, setOwn } from "../../json/objects.js";
import type { EnumDescriptor, FieldDescriptor, MessageDescriptor, MessageType, ValueType } from "../descriptor.js";
import { setExtension } from "../extensions.js";
import { setField } from "../field-access.js";
import type { Registry } from "../known-types.js";
import { DEEPEST } from "../wire-reader.js";
import { readMapKey, readScalar } from "./scalars.js";
import { ANY, hasOwnForm, NULL_VALUE, TEXT_FORMS, UNWRAPPED, VALUE } from "./text-forms.js";

export interface ReadSettings {
  readonly registry: Registry;
  /** Keys that name no field are passed over. */
  readonly ignoreUnknownFields: boolean;
  /** So are the names of enum values that are not declared. */
  readonly ignoreUnknownEnums: boolean;
  /** A key that names no field exactly may name one in another letter case. */
  readonly anyCase: boolean;
}

/** An enum value that is passed over. */
const SKIPPED = Symbol();

const tables = new WeakMap<MessageDescriptor, { names: FieldNames; fields: Map<string, FieldDescriptor> }>();

/** Reads a message from parsed ProtoJSON. */
export function readMessage(type: MessageType, value: unknown, settings: ReadSettings, depth = 0): object | Invalid {
  if (depth > DEEPEST) return invalid(`is nested more than ${DEEPEST} levels deep`);
  const { fullName, descriptor } = type;
  const text = TEXT_FORMS.get(fullName)?.read(value);
  if (text !== undefined) return text instanceof Invalid ? text : type.create(text);
  if (fullName === ANY) return readAny(type, value, settings, depth);
  const only =
    fullName === VALUE
      ? descriptor.fields[kindIndex(value)]
      : UNWRAPPED.test(fullName)
        ? descriptor.fields[0]
        : undefined;
  if (only === undefined)
    return isObject(value) ? readFields(type, value, settings, depth) : expected("an object", value);
  const read = readField(
    only,
    fullName === VALUE && typeof value === "bigint" ? Number(value) : value,
    settings,
    depth,
  );
  if (read instanceof Invalid) return read;
  const message = type.create();
  setField(message, only, read);
  return message;
}

/** Which member of `google.protobuf.Value` holds a JSON value. */
function kindIndex(value: unknown): number {
  if (value === null) return 0;
  return Array.isArray(value)
    ? 5
    : typeof value === "object"
      ? 4
      : typeof value === "boolean"
        ? 3
        : typeof value === "string"
          ? 2
          : 1;
}

function readFields(type: MessageType, object: Fields, settings: ReadSettings, depth: number): object | Invalid {
  const { names, fields } = tableOf(type.descriptor);
  const message = type.create();
  const seen = new Set<FieldDescriptor | string>();
  const set = new Set<FieldDescriptor>();
  let bad: Invalid | undefined;
  for (const [key, value] of Object.entries(object)) {
    if (bad?.full) break;
    const extension =
      key[0] === "[" ? settings.registry.extensionsOf(type).find(({ fullName }) => key === `[${fullName}]`) : undefined;
    const field = extension?.field ?? fields.get((settings.anyCase ? names.find(key) : key) ?? "");
    if (field === undefined) {
      if (!settings.ignoreUnknownFields) bad = at(key, invalid(`is not a field of ${type.fullName}`), bad);
      continue;
    }
    const absent = value === null && !(takesNull(field.type) && field.label !== "list" && field.label !== "map");
    const read = absent ? SKIPPED : readField(field, value, settings, depth);
    const clashes = read !== SKIPPED && field.oneof !== undefined && seen.has(field.oneof);
    const problem = seen.has(field)
      ? invalid("is given twice")
      : clashes
        ? invalid(`cannot be set together with another member of ${field.oneof}`)
        : read;
    seen.add(field);
    if (problem instanceof Invalid) bad = at(key, problem, bad);
    else if (read !== SKIPPED) {
      set.add(field);
      if (field.oneof !== undefined) seen.add(field.oneof);
      try {
        if (extension) setExtension(message, extension, read);
        else setField(message, field, read);
      } catch {
        // The user's conversion has refused it.
        bad = at(key, invalid("is not a valid value"), bad);
      }
    }
  }
  const missing = bad
    ? undefined
    : type.descriptor.fields.find((field) => field.label === "required" && !set.has(field));
  return missing ? at(missing.jsonName, invalid("is required")) : (bad ?? message);
}

function readField(field: FieldDescriptor, value: unknown, settings: ReadSettings, depth: number): unknown {
  if (field.label === "list") {
    if (!Array.isArray(value)) return expected("an array", value);
    const items: unknown[] = [];
    for (const [index, given] of value.entries()) {
      const item = readValue(field.type, given, settings, depth);
      if (item instanceof Invalid) return at(index, item);
      if (item !== SKIPPED) items.push(item);
    }
    return items;
  }
  if (field.label !== "map") return readValue(field.type, value, settings, depth);
  if (!isObject(value)) return expected("an object", value);
  const map: Fields = {};
  for (const [text, given] of Object.entries(value)) {
    const key = readMapKey(field.key ?? "string", text);
    const item = key instanceof Invalid ? key : readValue(field.type, given, settings, depth);
    if (item instanceof Invalid) return at(text, item);
    if (item !== SKIPPED) setOwn(map, String(key), item);
  }
  return map;
}

function readValue(type: ValueType, value: unknown, settings: ReadSettings, depth: number): unknown {
  if (value === null && !takesNull(type)) return invalid("must not be null");
  if (type.kind === "message") return readMessage(type.message, value, settings, depth + 1);
  return type.kind === "enum" ? readEnum(type.enum, value, settings) : readScalar(type.scalar, value);
}

function readEnum({ fullName, values, closed }: EnumDescriptor, value: unknown, settings: ReadSettings): unknown {
  if (value === null) return 0;
  const named = values.find(({ name }) => name === value);
  if (named !== undefined) return named.number;
  const number =
    typeof value === "number" || (typeof value === "string" && /^-?\d+$/.test(value))
      ? readScalar("int32", value)
      : undefined;
  if (typeof number === "number" && (!closed || values.some((declared) => declared.number === number))) return number;
  const unknown = typeof value === "string" || typeof number === "number";
  return unknown && settings.ignoreUnknownEnums ? SKIPPED : expected(`a value of ${fullName}`, value);
}

function readAny(type: MessageType, value: unknown, settings: ReadSettings, depth: number): object | Invalid {
  if (!isObject(value)) return expected("an object", value);
  if (Object.keys(value).length === 0) return type.create();
  const { "@type": typeUrl, ...rest } = value;
  const inner = typeof typeUrl === "string" ? settings.registry.message(typeUrl) : undefined;
  if (inner === undefined) return at("@type", expected("the URL of a type that is known here", typeUrl));
  const wrapped = hasOwnForm(inner.fullName);
  const stray = wrapped && !settings.ignoreUnknownFields ? Object.keys(rest).find((key) => key !== "value") : undefined;
  if (stray !== undefined) return at(stray, invalid(`is not a field of an Any that holds ${inner.fullName}`));
  const message = readMessage(inner, wrapped ? rest.value : rest, settings, depth + 1);
  if (message instanceof Invalid) return wrapped ? at("value", message) : message;
  return type.create({ typeUrl, value: inner.encode(message) });
}

function takesNull(type: ValueType): boolean {
  return type.kind === "message"
    ? type.message.fullName === VALUE
    : type.kind === "enum" && type.enum.fullName === NULL_VALUE;
}

function tableOf(descriptor: MessageDescriptor): { names: FieldNames; fields: Map<string, FieldDescriptor> } {
  const known = tables.get(descriptor);
  if (known !== undefined) return known;
  const entries = (key: "name" | "jsonName"): [string, FieldDescriptor][] =>
    descriptor.fields.map((field) => [field[key], field]);
  const fields = new Map([...entries("name"), ...entries("jsonName")]);
  const table = { names: new FieldNames([...fields.keys()]), fields };
  tables.set(descriptor, table);
  return table;
}
