// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are TypeScript source
import { expect, test } from "vitest";
import { codes, define, outline, read, returning } from "./reading.js";

const declarations = `
/** @format email */
type Email = string;
/** @maxItems 3 */
type Few<T> = T[];
interface Pet {
  /** @minimum 0 */
  age: number;
  /** @maxItems 2 */
  owners: Email[];
  /** @json - */
  secret: string;
}
interface Box<T> { value: T }
type DeepPartial<T> = T extends (infer U)[] ? DeepPartial<U>[] : T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
`;
const email = "string(format email)";
const age = "number(minimum 0)";
const owners = `array<${email}>(maxItems 2)`;

test.each([
  ["an alias", "Email", [email]],
  ["null and undefined", "{ a?: Email | null }", [`{a?: nullable<${email}>}`]],
  [
    "collections",
    "[Email[], Set<Email>, Map<Email, Email>, Record<Email, Email>]",
    [`[array<${email}>, set<${email}>, map<${email}, ${email}>, record<${email}, ${email}>]`],
  ],
  ["a tuple", "[string, Email, ...Email[]]", [`[string, ${email}, ...${email}]`]],
  ["an index signature", "{ [key: string]: Email }", [`record<string, ${email}>`]],
  ["a union", "Email | number", [`${email} | number`]],
  ["the members of a union", "{ k: 1; v: Email } | { k: 2; v: string }", [`{k: 1; v: ${email}} | {k: 2; v: string}`]],
  ["a brand", 'Email & { brand: "e" }', [email]],
  ["Pick", 'Pick<Pet, "age">', [`{age: ${age}}`]],
  ["Partial of Omit", 'Partial<Omit<Pet, "age">>', [`{owners?: ${owners}}`]],
  ["a field that replaces an omitted one", 'Omit<Pet, "age" | "owners"> & { age: number }', ["{age: number}"]],
  ["an indexed access", '[Pet["age"], Pet["owners"][number], Pet["secret"]]', [`[${age}, ${email}, string]`]],
  ["a mapped type that wraps", "{ [K in keyof Pet]: Pet[K][] }", [`{age: array<${age}>; owners: array<${owners}>}`]],
  ["a mapped type that replaces", "{ [K in keyof Pet]: boolean }", ["{age: boolean; owners: boolean}"]],
  ["a mapped type over names", '{ [K in "age" | "secret"]: Pet[K] }', [`{age: ${age}}`]],
  ["a mapped type that filters", '{ [K in keyof Pet as K extends "owners" ? never : K]: Pet[K] }', [`{age: ${age}}`]],
  [
    "conditional types",
    "[NonNullable<Email | null>, Exclude<Email | number, number>, Exclude<Email | number, string>, Awaited<Email>]",
    [`[${email}, ${email}, number, ${email}]`],
  ],
  ["DeepPartial", "DeepPartial<{ pets: Pet[] }>", [`{pets?: array<{age?: ${age}; owners?: ${owners}}>}`]],
  ["a recursive mapped type", "Frozen<{ a: Email[] }>", [`{a: array<${email}>}`]],
  [
    "a generic's argument",
    "[Box<Email>, Box<string>]",
    ["[BoxEmail, BoxString]", `BoxEmail = {value: ${email}}`, "BoxString = {value: string}"],
  ],
  ["a generic alias", "Few<number>", ["FewNumber", "FewNumber = array<number>(maxItems 3)"]],
])("a constraint is traced through %s", (_name, type, lines) => {
  expect(outline(define(returning(type, declarations))).split("\n")).toEqual(lines);
});

test("every tag lands on its field, also on the same line as a brace", () => {
  const source = `{ /** @minimum 1 @maximum 9 @format int32 */ a: number;
    /** @exclusiveMinimum -1.5 @exclusiveMaximum 1e3 @default 2 */ b: number;
    // @minLength 1
    // @maxLength 5
    // @pattern ^[a-z ]+$
    c: string;
    /** @minItems 1 @maxItems 2 @json the_d */ d: Record<string, 1>;
    /** @minimum 9007199254740993 @default "9007199254740994" */ e: bigint;
    /** @default 5 */ f?: bigint;
    /** @json - */ g(): void }`;
  expect(
    outline(define(returning(source)))
      .slice(1, -1)
      .split("; "),
  ).toEqual([
    "a: number(format int32, maximum 9, minimum 1)",
    "b: number(exclusiveMaximum 1000, exclusiveMinimum -1.5) = 2",
    "c: string(maxLength 5, minLength 1, patterns ^[a-z ]+$)",
    "d as the_d: record<string, 1>(maxItems 2, minItems 1)",
    'e: bigint(minimum 9007199254740993) = "9007199254740994"',
    'f?: bigint = "5"',
  ]);
});

test("the tightest of several limits wins, and a named type keeps its own", () => {
  const source = `
    /** @minLength 2 @maxLength 9 @pattern a */ type Name = string;
    /** @maxItems 5 */ type Names = Name[];
    interface Base { /** @minimum 1 @format integer */ n: number }
    interface T extends Base {
      /** @minLength 1 @maxLength 4 @pattern b */ a: Name;
      /** @maxItems 2 */ b: Names;
      c: Names;
      /** @minimum 0 @format int32 */ n: number;
    }`;
  const name = "string(maxLength 9, minLength 2, patterns a)";
  expect(outline(define(returning("T", source))).split("\n")).toEqual([
    "T",
    `Names = array<${name}>(maxItems 5)`,
    `T = {a: string(maxLength 4, minLength 2, patterns b,a); b: array<${name}>(maxItems 2); c: Names; n: number(format int32, minimum 1)}`,
  ]);
});

test("a generic base hands its argument's constraints down", () => {
  expect(outline(define(returning("T", `${declarations} interface T extends Box<Email> {}`)))).toBe(
    `T\nT = {value: ${email}}`,
  );
});

test("tags are read from a zod schema's properties", () => {
  const source = 'import { z } from "zod"; const S = z.object({ /** @maxLength 3 */ a: z.string() });';
  expect(outline(define(returning("z.infer<typeof S>", source)))).toBe("{a: string(maxLength 3)}");
});

test("an inline alias lends a field its prose, default and examples", () => {
  const { types } = define(
    returning(
      "T",
      `
    /** A page size.
     * @default 20 @example 50 */
    type Size = number;
    interface T { a?: Size; /** Own. @deprecated Use a. */ b: Size; c: Size[] }`,
    ),
  );
  const fields = types[0].type.kind === "object" ? types[0].type.fields : [];
  expect(fields.map(({ docs, default: given, examples, deprecated }) => [docs, given, examples, deprecated])).toEqual([
    ["A page size.", 20, [50], undefined],
    ["Own.", 20, [50], "Use a."],
    [undefined, undefined, undefined, undefined],
  ]);
});

test.each([
  ["ReturnType<() => Email>", ["untraced-constraint"]],
  ["Lowercase<Email>", ["untraced-constraint"]],
  ["{ [K in keyof Box<Email> as `x${K}`]: Box<Email>[K] }", ["untraced-constraint"]],
  ['Email | ""', ["ambiguous-constraint"]],
  ["Email[] | string[]", ["ambiguous-constraint"]],
  ["{ /** @minimum 1 */ a: Pet }", ["misfit-tag"]],
  ["{ /** @minimum 1 */ a: unknown }", ["misfit-tag"]],
  ["{ /** @minimum 1 */ a: Pet | Box<1> }", ["misfit-tag"]],
  ["{ /** @minLength 1 */ a: string[] }", ["misfit-tag"]],
  ["DeepPartial<{ /** @minLength 1 */ a: number }>", ["misfit-tag"]],
  ['{ /** @minLength 2 */ a: "a" | "bb" }', ["contradictory-tags"]],
  ["{ /** @format uuid */ a: Email }", ["contradictory-tags"]],
  ['{ /** @default "x" */ a: Email }', ["invalid-default"]],
  ['{ /** @default {"age":-1,"owners":[]} */ a: Pet }', ["invalid-default"]],
  ["{ a: | /** @minLength 1 */ string | number }", ["detached-option"]],
])("%s is reported", (type, expected) => {
  expect(codes(returning(type, declarations))).toEqual(expected);
});

test("a package's tags count, and its faulty ones only warn", () => {
  const { definition, diagnostics } = read({
    "api.ts": returning("Shared", 'import type { Shared } from "contracts";'),
    "node_modules/contracts/index.d.ts":
      "export interface Shared { /** @minimum 1 */ a: number;\n/** @default now */ b: string }",
  });
  expect(outline(definition)).toBe("Shared\nShared = {a: number(minimum 1); b: string}");
  expect(definition?.types[0].origin).toEqual({ module: "contracts", name: "Shared" });
  expect(diagnostics.map(({ code }) => code)).toEqual(["ignored-library-tag"]);
});

test("a tag on a Drizzle column, which the row type does not lead back to, is reported", () => {
  const source = `import { pgTable, text } from "drizzle-orm/pg-core";
    const users = pgTable("users", { /** @maxLength 3 */ name: text(), /** @json - */ hash: text() });`;
  expect(codes(returning("typeof users.$inferSelect", source)).sort()).toEqual([
    "untraced-constraint",
    "untraced-hidden-field",
  ]);
});
