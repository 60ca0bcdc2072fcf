import { at, expected, Invalid, invalid } from "../../json/invalid.js";
import { type Fields, isObject } from "../../json/objects.js";
import type { FieldDescriptor, MessageType, ValueType } from "../descriptor.js";
import { dump } from "../dump.js";
import { setExtension } from "../extensions.js";
import { getField, isSet } from "../field-access.js";
import { extensionValue } from "../json/extension-value.js";
import { readMapKey } from "../json/scalars.js";
import type { Registry } from "../known-types.js";
import { DEEPEST } from "../wire-reader.js";
import { extensionName, isTypeUrl, textName } from "./names.js";
import { writeScalar } from "./scalars.js";

interface Settings {
  readonly registry: Registry;
  readonly emitZeros?: boolean | undefined;
  readonly emitUnknown?: boolean | undefined;
  readonly enumNumbers?: boolean | undefined;
}

/** Writes messages in text format. Each method gives what was wrong with its value, if anything. */
export class TextWriter {
  text = "";
  #indent = "";
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  message(type: MessageType, message: unknown, depth: number): Invalid | undefined {
    if (depth > DEEPEST) return invalid(`is nested more than ${DEEPEST} levels deep`);
    if (!isObject(message)) return expected("a message", message);
    const held = type.fullName === "google.protobuf.Any" && depth < DEEPEST ? this.#unpacked(message) : undefined;
    if (held) return this.#block(`[${message.typeUrl}]`, () => this.message(held.type, held.message, depth + 1));
    for (const field of type.descriptor.fields) {
      const bad = this.#field(textName(type, field), field, getField(message, field), depth);
      if (bad) return at(field.name, bad);
    }
    return message.$unknown instanceof Uint8Array ? this.#undeclared(type, message.$unknown, depth) : undefined;
  }

  /** Extensions, and then unknown fields. */
  #undeclared(type: MessageType, $unknown: Uint8Array, depth: number): Invalid | undefined {
    const { registry, emitUnknown } = this.#settings;
    const rest = { $unknown };
    for (const extension of registry.extensionsOf(type)) {
      const name = extensionName(extension);
      const value = extensionValue(rest, extension);
      const bad = value instanceof Invalid ? value : this.#field(name, extension.field, value, depth);
      if (bad) return at(name, bad);
      if (emitUnknown) setExtension(rest, extension, undefined);
    }
    if (emitUnknown && rest.$unknown) for (const line of dump(rest.$unknown).split("\n").slice(0, -1)) this.#line(line);
    return undefined;
  }

  #field(name: string, field: FieldDescriptor, value: unknown, depth: number): Invalid | undefined {
    if (value === undefined) return field.label === "required" ? invalid("is required") : undefined;
    if (field.label === "map") return this.#map(name, field, value, depth);
    if (field.label !== "list") {
      return this.#settings.emitZeros || isSet(field, value) ? this.#value(name, field.type, value, depth) : undefined;
    }
    if (!Array.isArray(value)) return expected("an array", value);
    for (const [index, item] of value.entries()) {
      const bad = this.#value(name, field.type, item, depth);
      if (bad) return at(index, bad);
    }
    return undefined;
  }

  #map(
    name: string,
    { key: scalar = "string", type }: FieldDescriptor,
    map: unknown,
    depth: number,
  ): Invalid | undefined {
    if (!isObject(map) || map instanceof Map) return expected("a record", map);
    for (const [text, item] of Object.entries(map)) {
      const key = scalar === "string" ? text : readMapKey(scalar, text);
      if (key instanceof Invalid) return at(text, key);
      const bad = this.#block(
        name,
        () => this.#value("key", { kind: "scalar", scalar }, key, depth) ?? this.#value("value", type, item, depth),
      );
      if (bad) return at(text, bad);
    }
    return undefined;
  }

  #value(name: string, type: ValueType, value: unknown, depth: number): Invalid | undefined {
    if (type.kind === "message") return this.#block(name, () => this.message(type.message, value, depth + 1));
    const names = type.kind === "enum" && !this.#settings.enumNumbers ? type.enum.values : [];
    const text =
      names.find(({ number }) => number === value)?.name ??
      writeScalar(type.kind === "enum" ? "int32" : type.scalar, value);
    if (text instanceof Invalid) return text;
    this.#line(`${name}: ${text}`);
    return undefined;
  }

  /** What an `Any` holds, if it can be written as that message and read back. */
  #unpacked({ typeUrl, value }: Fields): { type: MessageType; message: object } | undefined {
    const type = typeof typeUrl === "string" && isTypeUrl(typeUrl) && this.#settings.registry.message(typeUrl);
    try {
      return type && value instanceof Uint8Array ? { type, message: type.decode(value) } : undefined;
    } catch {
      return undefined;
    }
  }

  #block(name: string, write: () => Invalid | undefined): Invalid | undefined {
    const outer = this.#indent;
    this.#line(`${name} {`);
    this.#indent += "  ";
    const bad = write();
    this.#indent = outer;
    this.#line("}");
    return bad;
  }

  #line(line: string): void {
    this.text += `${this.#indent}${line}\n`;
  }
}
