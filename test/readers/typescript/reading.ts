import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, assert, expect } from "vitest";
import type { Definition } from "../../../src/model/definition.js";
import type { Type } from "../../../src/model/types.js";
import { TypeScriptReader } from "../../../src/readers/typescript/reader.js";

export type Files = Record<string, string | Uint8Array>;

const repository = resolve(import.meta.dirname, "../../..");
const root = realpathSync(mkdtempSync(join(tmpdir(), "lembas-reader-")));
mkdirSync(join(root, "node_modules/@types"), { recursive: true });
symlinkSync(repository, join(root, "node_modules/lembas"), "junction");
for (const name of ["zod", "drizzle-orm", "@types/node"]) {
  symlinkSync(join(repository, "node_modules", name), join(root, "node_modules", name), "junction");
}

export const reader = new TypeScriptReader();
afterAll(() => {
  reader.close();
  rmSync(root, { recursive: true });
});

/** Writes files to a folder, by default a new one where lembas, zod and drizzle-orm are installed. */
export function write(files: Files, folder = mkdtempSync(join(root, "case-"))) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Reads the first of the files, or a source as `api.ts`. */
export function read(input: string | Files) {
  const files = typeof input === "string" ? { "api.ts": input } : input;
  return reader.read([join(write(files), Object.keys(files)[0])])[0];
}

/** The same for input that must have no fault. */
export function define(input: string | Files): Definition {
  const { definition, diagnostics } = read(input);
  expect(diagnostics).toEqual([]);
  assert(definition);
  return definition;
}

export function codes(input: string | Files) {
  return read(input).diagnostics.map(({ code }) => code);
}

/** A definition with one method, which returns the type. */
export function returning(type: string, declarations = "") {
  return `${declarations}\nexport interface TestService { get(): Promise<${type}> }`;
}

/** The first method's result and then every named type, a line each. */
export function outline(definition: Definition | undefined) {
  assert(definition);
  const { services, types } = definition;
  const result = show(services[0].methods[0].result?.type);
  return [result, ...types.map(({ name, type }) => `${name} = ${show(type)}`)].join("\n");
}

/** A type in one line. */
export function show(type: Type | undefined): string {
  assert(type);
  const limits = (entries: object) => {
    const list = Object.entries(entries).map(([name, value]) => `${name} ${value}`);
    return list.length > 0 ? `(${list.sort().join(", ")})` : "";
  };
  switch (type.kind) {
    case "reference":
      return type.name;
    case "literal":
      return JSON.stringify(type.value);
    case "enum":
      return `enum(${type.members.map(({ name, value }) => (name ? `${name}=` : "") + JSON.stringify(value)).join(", ")})`;
    case "array": {
      const { kind: _, container, items, ...rest } = type;
      return `${container}<${show(items)}>${limits(rest)}`;
    }
    case "map": {
      const { kind: _, container, keys, values, ...rest } = type;
      return `${container}<${show(keys)}, ${show(values)}>${limits(rest)}`;
    }
    case "tuple": {
      const items = type.items.map((item, at) => show(item) + (at < type.required ? "" : "?"));
      return `[${[...items, ...(type.rest ? [`...${show(type.rest)}`] : [])].join(", ")}]`;
    }
    case "object": {
      const fields = type.fields.map((field) => {
        const name = field.name + (field.wireName === field.name ? "" : ` as ${field.wireName}`);
        const given = field.default === undefined ? "" : ` = ${JSON.stringify(field.default)}`;
        return `${name}${field.optional ? "?" : ""}: ${show(field.type)}${given}`;
      });
      return `{${[...fields, ...(type.rest ? [`...${show(type.rest)}`] : [])].join("; ")}}`;
    }
    case "union":
      return type.members.map(show).join(" | ");
    case "nullable":
      return `nullable<${show(type.type)}>`;
    case "custom":
      return `custom<${show(type.wire)}>`;
    case "file":
      return type.container;
    default: {
      const { kind, ...rest } = type;
      return kind + limits(rest);
    }
  }
}
