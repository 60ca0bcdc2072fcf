import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { TypeScriptReader } from "../../../src/readers/typescript/reader.js";
import { codes, define, type Files, outline, read, reader, returning, write } from "./reading.js";

const aliased = returning("Item", 'import type { Item } from "@/item";');
const item = "export interface Item { a: string | null; b?: number }";
const paths = { paths: { "@/*": ["./src/*"] } };
const config = (compilerOptions: object, rest = {}) => JSON.stringify({ compilerOptions, ...rest });

test.each<[string, Files]>([
  ["a paths alias", { "tsconfig.json": config(paths) }],
  ["strict off", { "tsconfig.json": config({ ...paths, strict: false, strictNullChecks: false }) }],
  ["a base config", { "tsconfig.json": '{ "extends": "./base" } // a comment', "base.json": config(paths) }],
  ["a file that is not included", { "tsconfig.json": config(paths, { include: ["elsewhere"] }) }],
  [
    "a solution",
    {
      "tsconfig.json":
        '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
      "tsconfig.node.json": config({}, { include: ["build.ts"] }),
      "build.ts": "",
      "tsconfig.app.json": config(paths, { include: ["src"] }),
    },
  ],
  [
    "options that TypeScript 7 dropped",
    {
      "tsconfig.json": config({
        baseUrl: "src",
        paths: { "@/*": ["*"] },
        target: "es5",
        module: "commonjs",
        moduleResolution: "node",
        importsNotUsedAsValues: "error",
      }),
    },
  ],
  [
    "errors in unrelated files",
    {
      "tsconfig.json": config(paths),
      "src/bad.ts": "const a: string = 1; class {",
      "src/worse.d.ts": "declare global { ) }",
    },
  ],
])("reads a project with %s", (_name, files) => {
  expect(outline(define({ "src/api.ts": aliased, "src/item.ts": item, ...files }))).toBe(
    "Item\nItem = {a: nullable<string>; b?: number}",
  );
});

test("what the services do not reach may be broken", () => {
  expect(
    codes(returning("1", 'import { gone } from "./gone.js"; interface Unused { a: Missing } const a: string = 1;')),
  ).toEqual([]);
});

test("the project's globals resolve, with what other files add to them", () => {
  const files = {
    "api.ts": returning("[Money, Tax]"),
    "tsconfig.json": "{}",
    "types/money.d.ts": "interface Money { cents: number }",
    "tax.ts": "export {}; declare global { type Tax = number; interface Money { code: string } }",
  };
  expect(outline(define(files))).toMatch(
    /^\[Money, number\]\nMoney = \{(cents: number; code: string|code: string; cents: number)\}$/,
  );
});

test("File and Blob are known without the DOM", () => {
  const source = "export interface TestService { put(a: File, b: Blob): Promise<void> }";
  expect(codes({ "api.ts": source, "tsconfig.json": config({ lib: ["es2022"], types: ["node"] }) })).toEqual([]);
});

test.each([
  ["a missing file", 'import type { A } from "./gone.js";', "A", "unresolved-import"],
  ["a missing export", 'import type { A } from "lembas";', "A", "unresolved-import"],
  ["a missing namespace", 'import type * as m from "gone";', "m.A", "unresolved-import"],
  ["an import type", "", 'import("./gone.js").A', "unresolved-import"],
  ["a base", 'import type { A } from "gone"; interface B extends A { b: 1 }', "B", "unresolved-import"],
  ["a utility type's argument", "", 'Omit<Gone, "a">', "unresolved-name"],
  [
    "a part of a schema",
    'import { z } from "zod"; import { a } from "./gone.js"; const S = z.object({ a });',
    "z.infer<typeof S>",
    "unresolved-import",
  ],
  ["typeof", "", "typeof gone", "unresolved-name"],
  ["a missing property", "interface A { a: 1 }", 'A["b"]', "broken-type"],
  ["a circular alias", "type A = B; type B = A;", "A", "broken-type"],
])("%s is never a silent any", (_name, declarations, type, code) => {
  expect([...new Set(codes(returning(type, declarations)))]).toEqual([code]);
});

test.each([
  [undefined, ".js"],
  [{ module: "nodenext" }, ".js"],
  [{ allowImportingTsExtensions: true }, ".ts"],
  [{ rewriteRelativeImportExtensions: true }, ".ts"],
])("the import ending for %j is %s", (options, ending) => {
  expect(read({ "api.ts": returning("1"), ...(options && { "tsconfig.json": config(options) }) }).importEnding).toBe(
    ending,
  );
});

test("a second read sees changes to sources and configs, which are the dependencies", () => {
  const folder = write({
    "src/api.ts": `import type { Context } from "lembas";\n${aliased}`,
    "src/item.ts": item,
    "src/unrelated.ts": "export {}",
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": config(paths),
  });
  const again = () => reader.read([join(folder, "src/api.ts")])[0];
  expect(
    again()
      .dependencies.map((path) => relative(folder, path))
      .sort(),
  ).toEqual(["base.json", "src/api.ts", "src/item.ts", "tsconfig.json"]);
  write({ "src/item.ts": "export type Item = 1;" }, folder);
  expect(outline(again().definition)).toBe("1");
  write({ "base.json": config({ paths: { "@/*": ["./next/*"] } }) }, folder);
  expect(again().diagnostics).toMatchObject([{ code: "unresolved-import" }]);
  write({ "next/item.ts": "export type Item = 2;" }, folder);
  expect(outline(again().definition)).toBe("2");
});

const clean =
  "/**\n * Café 😀.\n * PATH /v1\n */\nexport interface TestService {\n  // Gets é.\n  // GET /a/{id}\n  get(/** @minimum 1 */ id: number): Promise<void>;\n}\n";

test.each<[string, Files]>([
  ["a byte-order mark", { "api.ts": `\uFEFF${clean}` }],
  ["CRLF", { "api.ts": clean.replaceAll("\n", "\r\n") }],
  ["UTF-16 LE", { "api.ts": Buffer.from(`\uFEFF${clean}`, "utf16le") }],
  ["UTF-16 BE", { "api.ts": Buffer.from(`\uFEFF${clean}`, "utf16le").swap16() }],
  ["spaces and accents in its path", { "mes données #1 %20/api.ts": clean }],
])("a file with %s reads as the clean one", (_name, files) => {
  expect(define(files)).toEqual(define(clean));
});

test("a mapped type travels as what its toJSON function returns", () => {
  const folder = write({
    "src/api.ts": returning(
      "{ /** @maxLength 9 */ a: Decimal; b: Decimal[] }",
      'import type { Decimal } from "decimals";',
    ),
    "node_modules/decimals/index.d.ts": "export class Decimal { plus(): Decimal }",
    "wire.ts":
      'import { Decimal } from "decimals"; export const print = (value: Decimal) => String(value); export function parse(text: string) { return new Decimal() }',
  });
  const type = { module: "decimals", name: "Decimal" };
  const mapping = {
    type,
    toJSON: { module: "./wire.js", name: "print" },
    fromJSON: { module: "./wire.ts", name: "parse" },
    base: folder,
  };
  const mapped = new TypeScriptReader({ mappings: [mapping] });
  const [result] = mapped.read([join(folder, "src/api.ts")]);
  mapped.close();
  expect(result.diagnostics).toEqual([]);
  expect(outline(result.definition)).toBe(
    "{a: custom<string(maxLength 9)>; b: array<Decimal>}\nDecimal = custom<string>",
  );
  expect(result.definition?.types[0]).toMatchObject({
    origin: type,
    type: {
      conversion: {
        toJSON: { module: "../wire.ts", name: "print" },
        fromJSON: { module: "../wire.ts", name: "parse" },
      },
    },
  });
  expect(result.dependencies.map((path) => relative(folder, path)).sort()).toEqual(["src/api.ts", "wire.ts"]);
});
