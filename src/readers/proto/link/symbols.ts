import type { EnumDescriptor, FieldDescriptor, FileDescriptor, MessageDescriptor } from "../descriptors/types.js";
import { packagesOf, qualify, scopeOf } from "./names.js";
import type { Unit } from "./unit.js";

/** What a full name stands for. */
export type Definition = { fullName: string; file: FileDescriptor } & (
  | { kind: "message"; descriptor: MessageDescriptor }
  | { kind: "enum"; descriptor: EnumDescriptor }
  | { kind: "extension"; descriptor: FieldDescriptor }
  | { kind: "package" | "field" | "oneof" | "enum value" | "service" | "method" }
);

/** Everything that the files of one run define, by full name. */
export type Symbols = Map<string, Definition>;

/** A name as it was looked up. Without a definition, `fullName` is what its first part committed the search to. */
export interface Lookup {
  definition?: Definition;
  fullName?: string;
}

/** Adds a file's names, and returns those that another file has taken, which the file itself still means. */
export function defineAll(unit: Unit, symbols: Symbols): Symbols {
  const shadowed: Symbols = new Map();
  const statement = unit.tree.body.find((member) => member.kind === "package");
  for (const fullName of packagesOf(unit.file.package)) {
    const taken = symbols.get(fullName);
    if (taken === undefined) symbols.set(fullName, { kind: "package", fullName, file: unit.file });
    else if (taken.kind !== "package" && statement) {
      unit.report("proto-duplicate-name", { name: fullName, kind: taken.kind, file: taken.file.name }, statement.name);
    }
  }
  for (const { definition, name } of unit.definitions) {
    const taken = symbols.get(definition.fullName);
    if (taken === undefined) {
      symbols.set(definition.fullName, definition);
      continue;
    }
    if (taken.file !== unit.file) shadowed.set(definition.fullName, definition);
    unit.report("proto-duplicate-name", { name: taken.fullName, kind: taken.kind, file: taken.file.name }, name);
  }
  return shadowed;
}

/** The names that one file can see. */
export class View {
  readonly #symbols: Symbols;
  readonly #shadowed: Symbols;
  readonly #files: ReadonlySet<FileDescriptor>;
  readonly #packages: Set<string>;

  constructor(symbols: Symbols, shadowed: Symbols, files: ReadonlySet<FileDescriptor>) {
    this.#symbols = symbols;
    this.#shadowed = shadowed;
    this.#files = files;
    this.#packages = new Set([...files].flatMap((file) => packagesOf(file.package)));
  }

  /** By full name, imported or not. */
  anywhere(fullName: string): Definition | undefined {
    return (this.#shadowed.size > 0 ? this.#shadowed.get(fullName) : undefined) ?? this.#symbols.get(fullName);
  }

  visible(fullName: string): Definition | undefined {
    const found = this.anywhere(fullName);
    if (found === undefined) return undefined;
    return (found.kind === "package" ? this.#packages.has(fullName) : this.#files.has(found.file)) ? found : undefined;
  }

  /**
   * Searches from the innermost scope outwards. The first part of a dotted name settles where the rest must be.
   * `types` passes over what is no message or enum, and `unimported` looks in files that are not imported too.
   */
  lookup(name: string, scope: string, { types = false, unimported = false } = {}): Lookup {
    const find = (fullName: string): Definition | undefined =>
      unimported ? this.anywhere(fullName) : this.visible(fullName);
    if (name.startsWith(".")) return { definition: find(name.slice(1)) };
    const dot = name.indexOf(".");
    const first = dot === -1 ? name : name.slice(0, dot);
    for (let outer = scope; outer !== ""; outer = scopeOf(outer)) {
      const definition = find(`${outer}.${first}`);
      if (definition === undefined) continue;
      const isType = definition.kind === "message" || definition.kind === "enum";
      if (dot === -1) {
        if (isType || !types) return { definition };
      } else if (isType || definition.kind === "package" || definition.kind === "service") {
        const fullName = qualify(outer, name);
        return { definition: find(fullName), fullName };
      }
    }
    return { definition: find(name) };
  }
}
