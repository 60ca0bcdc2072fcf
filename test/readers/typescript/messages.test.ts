import { expect, test } from "vitest";
import { optionsTable } from "../../../src/model/diagnostics/options.js";
import { typescriptTable } from "../../../src/model/diagnostics/typescript.js";
import { TypeScriptReader } from "../../../src/readers/typescript/reader.js";
import { createProject } from "../../support/project.js";

const service = "export interface TestService { get(): Promise<void> }\n";

const files = {
  "options.ts": `/**
 * PACKAGE one
 * HTTP 201
 */
export interface OneService {
  /** GET users/{id} */
  a(id: string): Promise<void>;
  /**
   * HTTP 201
   * HTTP 202
   */
  b(): Promise<void>;
  /** GET /c */

  /** ROLES admin user */
  c(): Promise<void>;
  // ROLES admin
  d(): Promise<void>; // HTTP OMIT
  /**
   * HTTP OMIT
   * GET /e
   */
  e(): Promise<void>;
  /** EVENT */
  f(): AsyncIterable<string>;
  /** GET /g/{id}.json */
  g(id: string): Promise<void>;
  /** GET /h/{idd}/{tags} */
  h(id: string, tags: string[]): Promise<void>;
}

/** PACKAGE two */
export interface TwoService {}
`,
  "tags.ts": `import type { Shared } from "contracts";
/** @format email */
type Email = string;
interface Tagged {
  /** @minimum one */
  a: number;
  /** @minLength 1 */
  b: number;
  /** @minimum 2 @maximum 1 */
  c: number;
  /** @minimum 1 @default 0 @example "x" */
  d: number;
  e: Email | "";
  f: Lowercase<Email>;
  g: { [K in keyof User as Uppercase<K>]: User[K] };
  h: Shared;
}
interface User {
  /** @json - */
  hash: string;
}
export interface TagService { get(): Promise<Tagged> }
`,
  "node_modules/contracts/index.d.ts": "export interface Shared {\n  /** @default now */\n  at: string;\n}\n",
  "node_modules/contracts/package.json": '{ "types": "index.d.ts" }',
  "methods.ts": `import type { Content, Context } from "lembas";
interface Guarded {
  /** ROLES admin */
  overridden(): Promise<void>;
}
/** ROLES admin */
interface Admin { inherited(): Promise<void> }
/** ROLES user */
export interface MethodService extends Guarded, Admin {
  overridden(): Promise<void>;
  name: string;
  then(): Promise<void>;
  optional?(): Promise<void>;
  overloaded(a: string): Promise<void>;
  overloaded(a: number): Promise<void>;
  generic<T>(a: T): Promise<T>;
  rest(...all: string[]): Promise<void>;
  unnamed({ a }: { a: 1 }, b: 2): Promise<void>;
  absent(a: undefined): Promise<void>;
  untyped(a): Promise<void>;
  sync(): string;
  context(ctx: Context, a: string): Promise<void>;
  stream(): Promise<AsyncIterable<string>>;
  content(): Promise<Content[]>;
  file(): Promise<File>;
}
`,
  "types.ts": `class Money {
  toJSON() { return ""; }
  static fromJSON() { return new Money(); }
}
class Account { close() {} }
class Vault { private key = ""; }
enum Computed { A = "a".length }
interface Nest<T> { a: Nest<T[]>; b: Nest<[T]> }
interface Unsendable {
  callback: () => void;
  symbol: symbol;
  account: Account;
  vault: Vault;
  pattern: RegExp;
  buffer: Buffer;
  promise: Promise<string>;
  nothing: never;
  big: 1n;
  computed: Computed;
  keys: Map<Date, string>;
  tuple: [...string[], number];
  mixed: { a: string; [key: number]: string };
  holes: (string | undefined)[];
  nest: Nest<string>;
  money: Money;
  broken: Account["missing"];
}
export interface TypeService { get(): Promise<Unsendable> }
`,
  "names.ts": `import type { A } from "./gone.js";
import type { B } from "not-installed";
export interface NameService { get(a: A, b: B): Promise<C> }
`,
  "syntax.ts": "export interface SyntaxService {\n  get(: Promise<void>;\n}\n",
  "no-service.ts": "export interface Calculator { add(): Promise<void> }\n",
  "latin-1.ts": Buffer.from(`/** Café */\n${service}`, "latin1"),
  "config/api.ts": service,
  "config/tsconfig.json": '{ "extends": "./gone.json" }\n',
};

const inputs = Object.keys(files).filter((name) => /(?<!\.d)\.ts$/.test(name));
const project = createProject(files);

test.concurrent.for(inputs)("the faults of %s, as the user sees them", async (input, { expect }) => {
  const { code, stderr } = await project.lembas("describe", input);
  expect(code).toBe(1);
  await expect(stderr.replaceAll(project.root, ".")).toMatchFileSnapshot(
    `messages/${input.replace(/(\/api)?\.ts$/, "")}.txt`,
  );
});

test("these inputs, a missing file and a bad mapping show every code", () => {
  const gone = { module: "./gone.js", name: "Gone" };
  const reader = new TypeScriptReader({ mappings: [{ type: gone, toJSON: gone, fromJSON: gone, base: project.root }] });
  const diagnostics = reader
    .read([...inputs, "gone.ts"].map((name) => project.path(name)))
    .flatMap((result) => result.diagnostics);
  reader.close();
  expect(new Set(diagnostics.map(({ code }) => code))).toEqual(
    new Set(Object.keys({ ...optionsTable, ...typescriptTable })),
  );
  expect(new Set(diagnostics.flatMap(({ location, message }) => (location ? [] : message)))).toEqual(
    new Set([
      'The config\'s mapping of Gone cannot be used: Gone cannot be imported from "./gone.js".',
      "gone.ts cannot be read: there is no such file.",
    ]),
  );
});
