// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are TypeScript source
import { expect, test } from "vitest";
import { codes, define, show } from "./reading.js";

const prelude = `import type { Content, Context as Ctx } from "lembas";
interface A { a: string } interface B { b: string }
/** @format uuid */
type Id = string;
`;

function method(member: string, service = "") {
  return define(`${prelude}${service}\nexport interface TestService {\n${member}\n}`).services[0].methods[0];
}

test.each([
  ["m(): Promise<void>", "keyed {}"],
  ["m(ctx: Ctx): Promise<void>", "keyed {}"],
  ["m(request: A, ctx?: Ctx): Promise<void>", "whole A"],
  ["m: (request: A | B) => Promise<void>", "whole A | B"],
  ["m({ a }: A): Promise<void>", "whole A"],
  ["m(this: TestService, request: { id: Id }): Promise<void>", "whole {id: string(format uuid)}"],
  ["m(request?: A): Promise<void>", "keyed {request?: A}"],
  ["m(request: A | null): Promise<void>", "keyed {request: nullable<A>}"],
  ["m(list: A[]): Promise<void>", "keyed {list: array<A>}"],
  ["m(at: Date): Promise<void>", "keyed {at: date}"],
  [
    "m(id: Id, /** @maximum 9 @default 1 */ n?: number): Promise<void>",
    "keyed {id: string(format uuid); n?: number(maximum 9) = 1}",
  ],
  ["m(ids: AsyncIterable<Id>, ctx: Ctx): Promise<void>", "stream string(format uuid)"],
  ["m(request: { name: string; data: Content }): Promise<void>", "whole {name: string; data: content}"],
  ["m(one: File, many: Blob[]): Promise<void>", "keyed {one: file; many: array<blob>}"],
])("the request of %s", (member, expected) => {
  const { request } = method(member);
  expect(`${request.style} ${show(request.type)}`).toBe(expected);
});

test("a parameter that may be undefined is optional, but only one with ? may be left off", () => {
  expect(
    method("/** @param a - The first. */ m(a: string | undefined, b?: string): Promise<void>").request,
  ).toMatchObject({
    parameters: [
      { name: "a", omissible: false },
      { name: "b", omissible: true },
    ],
    type: { fields: [{ optional: true, docs: "The first." }, { optional: true }] },
  });
});

test.each([
  ["Promise<void>", undefined, 204],
  ["Promise<undefined>", undefined, 204],
  ["Promise<null>", { type: { kind: "literal", value: null }, stream: false, optional: false }, 200],
  ["Promise<A | undefined>", { type: { kind: "reference", name: "A" }, stream: false, optional: true }, 200],
  ["Promise<Content>", { type: { kind: "content" }, stream: false, optional: false }, 200],
  ["AsyncIterable<Id>", { type: { kind: "string", format: "uuid" }, stream: true, optional: false }, 200],
])("the result %s", (type, result, status) => {
  const read = method(`m(): ${type}`);
  expect([read.result, read.status]).toEqual([result, status]);
});

test("every option reaches the model", () => {
  const definition = define(`// A header that documents nothing.

    /**
     * Users.
     * PATH /v2/
     * VERSION 1.2.0
     * PACKAGE shop.v1
     * ROLES staff
     * owner: "billing"
     */
    export interface UserService {
      /**
       * Renames one.
       *
       * PUT /groups/:GROUP.id/{path...}
       * HTTP 202
       * ROLES admin, group.{group.group_id}.write
       * EVENT
       * ON OrderService.place GROUP *
       * @throws 404 No such group.
       * @deprecated
       */
      rename(group: { /** @json group_id */ id: number }, path: string): Promise<string>;
      // Lists them.
      // biome-ignore lint: not prose
      list(): Promise<void>;
      /** HTTP OMIT */
      purge(): Promise<void>;
    }`);
  expect(definition).toMatchObject({ file: "api.ts", name: "api", package: "shop.v1" });
  expect(definition.services).toMatchObject([
    {
      docs: "Users.",
      prefix: "/v2",
      version: "1.2.0",
      metadata: { owner: "billing" },
      methods: [
        {
          docs: "Renames one.",
          deprecated: "",
          status: 202,
          event: true,
          routes: [{ verb: "PUT", path: "/v2/groups/{group.group_id}/{path...}", location: { line: 15, column: 10 } }],
          roles: ["admin", "group.{group.id}.write"],
          subscriptions: [{ service: "OrderService", method: "place", group: "*" }],
          throws: [{ status: 404, docs: "No such group." }],
        },
        {
          docs: "Lists them.",
          routes: [{ verb: "POST", path: "/v2/UserService.list" }],
          roles: ["staff"],
          event: false,
        },
        { routes: [] },
      ],
    },
  ]);
});

test("services are the exported, non-generic object types named for it, in order", () => {
  const { services } = define({
    "api.ts": `
      export type ZService = { z(): Promise<void> } & Pick<Base, "b">;
      interface Base { b(): Promise<void>; c(): Promise<void> }
      export interface CrudService<T> { get(): Promise<T> }
      export interface AService extends CrudService<1> {}
      export type PaymentService = "card" | "cash";
      export class LocalService {}
      interface HiddenService { h(): Promise<void> }
      export type { OtherService as RenamedService } from "./other.js";`,
    "other.ts": "export interface OtherService { o(): Promise<void> }",
  });
  expect(services.map(({ name, methods }) => `${name}: ${methods.map((entry) => entry.name)}`)).toEqual([
    "ZService: z,b",
    "AService: get",
    "RenamedService: o",
  ]);
});

test("an inherited method keeps its options and the constraints of the base's arguments", () => {
  const { methods } = define({
    "api.ts": `${prelude} import type { Crud } from "./crud.js"; export interface TestService extends Crud<A, Id> {}`,
    "crud.ts":
      "export interface Crud<T, K> {\n/** GET /{id} */\nget(id: K): Promise<T>;\n/** DELETE /{id} */\ndrop: (id: K) => Promise<K> }",
  }).services[0];
  expect(
    methods.map(({ routes, request, result }) => `${routes[0].verb} ${show(request.type)} ${show(result?.type)}`),
  ).toEqual(["GET {id: string(format uuid)} A", "DELETE {id: string(format uuid)} string(format uuid)"]);
});

const bases = `
/** ROLES admin */
export interface Admin { drop(): Promise<void>; /** ROLES root */ wipe(): Promise<void> }
export interface Open { ping(): Promise<void>; /** HTTP OMIT */ inner(): Promise<void> }
export interface Mixed { /** ROLES a */ one(): Promise<void> }
/** ROLES a */
export type Handler = () => Promise<void>;`;
const withBases = (source: string) => ({
  "api.ts": `import type { Admin, Handler, Mixed, Open } from "./bases.js";\n${source}`,
  "bases.ts": bases,
});

test.each([
  [
    "export interface TestService extends Admin, Open { own(): Promise<void> }",
    "own:admin drop:admin wipe:root ping: inner:",
  ],
  ['export type TestService = Omit<Admin, "wipe">', "drop:admin"],
  ["/** ROLES user */ export interface TestService extends Open {}", "ping:user inner:user"],
  ["export interface TestService extends Mixed { /** ROLES b */ one(): Promise<void> }", "one:b"],
  [
    "export interface TestService { a(): Promise<void> }\n/** ROLES x */ export interface TestService { b(): Promise<void> }",
    "a:x b:x",
  ],
])("roles are inherited: %s", (source, expected) => {
  const { methods } = define(withBases(source)).services[0];
  expect(methods.map(({ name, roles }) => `${name}:${roles}`).join(" ")).toBe(expected);
});

test.each([
  ["on a field", "export interface TestService { m(r: { /** ROLES a */ f: 1 }): Promise<void> }", "misplaced-guard"],
  ["on a parameter", "export interface TestService { m(/** ROLES a */ f: 1): Promise<void> }", "misplaced-guard"],
  [
    "on a type",
    "/** ROLES a */ interface T {} export interface TestService { m(r: T): Promise<void> }",
    "misplaced-guard",
  ],
  [
    "on the handler",
    "export interface TestService { m(): Promise<void> }\nclass H { /** ROLES a */ async m() {} }",
    "misplaced-guard",
  ],
  ["HTTP OMIT on a service", "/** HTTP OMIT */ export interface TestService { m(): Promise<void> }", "misplaced-guard"],
  ["in a // comment", "export interface TestService {\n// ROLES a\nm(): Promise<void> }", "fragile-guard"],
  ["in a plain comment", "export interface TestService {\n/* ROLES a */\nm(): Promise<void> }", "misplaced-guard"],
  ["detached", "export interface TestService {\n/** HTTP OMIT */\n\nm(): Promise<void> }", "misplaced-guard"],
  [
    "detached from the service",
    "/** ROLES a */\n\nexport interface TestService { m(): Promise<void> }",
    "misplaced-guard",
  ],
  [
    "trailing",
    "export interface TestService {\nm(): Promise<void>; /** ROLES a */\nn(): Promise<void> }",
    "misplaced-guard",
  ],
  ["last", "export interface TestService {\nm(): Promise<void>;\n/** ROLES a */\n}", "misplaced-guard"],
  ["after export", "export /** ROLES a */ interface TestService { m(): Promise<void> }", "misplaced-guard"],
  ["overridden", "export interface TestService extends Mixed { one(): Promise<void> }", "dropped-guard"],
  ["HTTP OMIT overridden", "export interface TestService extends Open { inner(): Promise<void> }", "dropped-guard"],
  ["borrowed", 'export interface TestService { m: Mixed["one"] }', "dropped-guard"],
  ["on a function type", "export interface TestService { m: Handler }", "dropped-guard"],
  ["renamed", "export type TestService = { [K in keyof Mixed as `x${K}`]: Mixed[K] }", "dropped-guard"],
  ["at odds with a base's", "/** ROLES user */ export interface TestService extends Admin {}", "conflicting-roles"],
])("a guard never fails open: %s", (_name, source, code) => {
  expect(codes(withBases(source))).toEqual([code]);
});

test("text that only looks like a comment is not one", () => {
  expect(
    codes('const text = `\n// ROLES a\n`; export interface TestService { m(a: "/* ROLES a */"): Promise<void> }'),
  ).toEqual([]);
});

test.each([
  ["/** GET /{id} */ m(r: A | B): Promise<void>", "unknown-placeholder"],
  ["/** GET /{a} */ m(r: A | B): Promise<void>", "unknown-placeholder"],
  ["/** GET /{ab} */ m(aB: string, Ab: string): Promise<void>", "unknown-placeholder"],
  ["/** ROLES x.{id} */ m(): Promise<void>", "unknown-placeholder"],
  ["/** ROLES x.{a} */ m(a: string[]): Promise<void>", "non-scalar-placeholder"],
  ["/** GET /{a...} */ m(a: number): Promise<void>", "non-scalar-placeholder"],
  ["/** GET /{a...}/b */ m(a: string): Promise<void>", "malformed-route"],
  ["/** GET /{a}/{A} */ m(a: string): Promise<void>", "malformed-route"],
  ["/** GET /{a}.json */ m(a: string): Promise<void>", "malformed-route"],
  ["/** GET /a//b */ m(): Promise<void>", "malformed-route"],
  ["/** GET /a?b=1 */ m(): Promise<void>", "malformed-route"],
  ["m(): Promise<{ c: Content }>", "misplaced-content"],
  ["m(): AsyncIterable<Content>", "misplaced-content"],
  ["m(a: Content, b: Content): Promise<void>", "misplaced-content"],
  ["m(a: Content, b: File): Promise<void>", "misplaced-content"],
  ["m(a: { f: File }, b: 1): Promise<void>", "misplaced-file"],
  ["m(): Promise<Blob>", "misplaced-file"],
  ["m(a: AsyncIterable<A>, b: 1): Promise<void>", "misplaced-stream"],
  ["m(): Promise<AsyncIterable<A>>", "misplaced-stream"],
])("%s is refused", (member, code) => {
  expect(codes(`${prelude}export interface TestService { ${member} }`)).toEqual([code]);
});

test("a parameter that does not resolve brings no false reports about placeholders", () => {
  const source = "export interface TestService { /** GET /{a} */ m(request: { a: 1 }, ctx: Context): Promise<void> }";
  expect(codes(source)).toEqual(["unresolved-name"]);
});
