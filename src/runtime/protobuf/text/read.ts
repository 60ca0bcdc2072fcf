import { type Fields, setOwn } from "../../json/objects.js";
import type { Extension, FieldDescriptor, MessageType, ValueType } from "../descriptor.js";
import { setExtension } from "../extensions.js";
import { scalarZero, setField, zeroOf } from "../field-access.js";
import type { Registry } from "../known-types.js";
import { DEEPEST } from "../wire-reader.js";
import { extensionName, fieldNamed, isTypeUrl } from "./names.js";
import { readEnum, readScalar, skipScalar } from "./scalars.js";
import type { Scanner } from "./scanner.js";

/** What the text has said of one field. */
interface Given {
  readonly start: number;
  readonly extension: Extension | undefined;
  /** For a list, its items. Otherwise the one value, unless it was passed over. */
  readonly values: unknown[];
  readonly entries: Fields;
}

/** Reads messages from text format. Every fault is thrown as the scanner's SyntaxError. */
export class TextReader {
  readonly #scanner: Scanner;
  readonly #registry: Registry;
  readonly #ignoreUnknown: boolean;

  constructor(scanner: Scanner, registry: Registry, ignoreUnknown: boolean) {
    this.#scanner = scanner;
    this.#registry = registry;
    this.#ignoreUnknown = ignoreUnknown;
  }

  /** At depth 0 a message is the whole text; deeper, it stands in braces. */
  message(type: MessageType, depth: number): object {
    const scanner = this.#scanner;
    const opening = scanner.position;
    const fields = new Map<FieldDescriptor, Given>();
    const oneofs = new Map<string, string>();
    const claim = (field: FieldDescriptor, start: number, extension?: Extension): Given => {
      const earlier = fields.get(field);
      if (earlier && !repeats(field)) throw scanner.fault(`${extension?.fullName ?? field.name} is given twice`, start);
      const rival = field.oneof && oneofs.get(field.oneof);
      if (rival) throw scanner.fault(`${field.name} cannot be set together with ${rival}`, start);
      if (field.oneof) oneofs.set(field.oneof, field.name);
      const given = earlier ?? { start, extension, values: [], entries: {} };
      fields.set(field, given);
      return given;
    };
    this.#block(depth, (name, start) => {
      if (type.fullName === "google.protobuf.Any" && name.includes("/")) {
        const packed = this.#packed(name.slice(1, -1), start, depth);
        for (const field of type.descriptor.fields) claim(field, start).values.push(packed[field.number - 1]);
        return;
      }
      const extension = name.startsWith("[") ? this.#extension(type, name) : undefined;
      const field = extension?.field ?? fieldNamed(type, name);
      if (field) this.#field(field, claim(field, start, extension), depth);
      else if (this.#ignoreUnknown || type.descriptor.reservedNames.includes(name)) this.#skip(depth);
      else throw scanner.fault(`${name.slice(0, 200)} is not a field of ${type.fullName}`, start);
    });
    const missing = type.descriptor.fields.find(
      (each) => each.label === "required" && !fields.get(each)?.values.length,
    );
    if (missing) throw scanner.fault(`the required field ${type.fullName}.${missing.name} is missing`, opening);
    return this.#build(type, fields);
  }

  #build(type: MessageType, fields: ReadonlyMap<FieldDescriptor, Given>): object {
    const message = type.create();
    for (const [field, { start, extension, values, entries }] of fields) {
      const value = field.label === "list" ? values : field.label === "map" ? entries : values[0];
      try {
        if (extension) setExtension(message, extension, value);
        else setField(message, field, value);
      } catch {
        // The user's conversion has refused it.
        throw this.#scanner.fault(`the value of ${field.name} is not valid`, start);
      }
    }
    return message;
  }

  /** Calls `read` after the name of each field. */
  #block(depth: number, read: (name: string, start: number) => void): void {
    const scanner = this.#scanner;
    if (depth > DEEPEST) throw scanner.fault(`it is nested more than ${DEEPEST} levels deep`);
    const close = depth === 0 ? "" : scanner.take("{") ? "}" : scanner.take("<") ? ">" : undefined;
    if (close === undefined) throw scanner.expected('"{"');
    while (!scanner.take(close)) {
      const start = scanner.position;
      if (close !== "" && /^[}>]?$/.test(scanner.next)) throw scanner.expected(`"${close}"`);
      read(scanner.fieldName(), start);
      if (!scanner.take(",")) scanner.take(";");
    }
  }

  #field(field: FieldDescriptor, { values, entries }: Given, depth: number): void {
    const scanner = this.#scanner;
    this.#colon(field.label === "map" || field.type.kind === "message");
    const read = (): void => {
      const value = field.label === "map" ? this.#entry(field, entries, depth) : this.#value(field.type, field, depth);
      if (value !== undefined) values.push(value);
    };
    if (repeats(field) && scanner.take("[")) scanner.items(read);
    else read();
  }

  #colon(optional: boolean): void {
    if (!this.#scanner.take(":") && !optional) throw this.#scanner.expected('":"');
  }

  #value(type: ValueType, { checksUtf8 }: FieldDescriptor, depth: number): unknown {
    if (type.kind === "message") return this.message(type.message, depth + 1);
    if (type.kind === "enum") return readEnum(this.#scanner, type.enum, this.#ignoreUnknown);
    return readScalar(this.#scanner, type.scalar, checksUtf8);
  }

  #entry(field: FieldDescriptor, entries: Fields, depth: number): undefined {
    const scalar = field.key ?? "string";
    const parts = new Map<string, unknown>();
    // As on the wire, an entry is no level of its own.
    this.#block(Math.max(depth, 1), (name, start) => {
      if (name !== "key" && name !== "value") {
        if (this.#ignoreUnknown) return this.#skip(depth);
        throw this.#scanner.expected("key or value", start);
      }
      if (parts.has(name)) throw this.#scanner.fault(`${name} is given twice`, start);
      const type: ValueType = name === "key" ? { kind: "scalar", scalar } : field.type;
      this.#colon(type.kind === "message");
      parts.set(name, this.#value(type, field, depth));
    });
    const value = parts.has("value") ? parts.get("value") : zeroOf(field.type);
    if (value !== undefined) setOwn(entries, String(parts.get("key") ?? scalarZero(scalar)), value);
  }

  /** The two fields of an `Any` that is written as the message it holds. */
  #packed(url: string, start: number, depth: number): [string, Uint8Array] {
    const inner = isTypeUrl(url) ? this.#registry.message(url) : undefined;
    if (inner === undefined) throw this.#scanner.fault(`${url.slice(0, 200)} is not the URL of a known type`, start);
    this.#colon(true);
    return [url, inner.encode(this.message(inner, depth + 1))];
  }

  #extension(type: MessageType, name: string): Extension | undefined {
    return this.#registry
      .extensionsOf(type)
      .find((each) => name === `[${each.fullName}]` || name === extensionName(each));
  }

  /** Passes over what follows the name of a field whose type is not known. */
  #skip(depth: number): void {
    const scanner = this.#scanner;
    const colon = scanner.take(":");
    const skip = (): void => {
      if (colon && scanner.next !== "{" && scanner.next !== "<") skipScalar(scanner);
      else this.#block(depth + 1, () => this.#skip(depth + 1));
    };
    if (scanner.take("[")) scanner.items(skip);
    else skip();
  }
}

function repeats({ label }: FieldDescriptor): boolean {
  return label === "list" || label === "map";
}
