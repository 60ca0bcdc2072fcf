import { describe, expect, test } from "vitest";
import { checkDefinition } from "../../src/model/checks/definition.js";
import type { Method, Route } from "../../src/model/definition.js";
import type { NamedType, Type } from "../../src/model/types.js";

const location = { file: "api.ts", line: 1, column: 1 };
const [string, number, date, bigint, bytes]: Type[] = [
  { kind: "string" },
  { kind: "number" },
  { kind: "date" },
  { kind: "bigint" },
  { kind: "bytes" },
];
const literal = (value: string): Type => ({ kind: "literal", value });
const array = (items: Type): Type => ({ kind: "array", container: "array", items });
const set = (items: Type): Type => ({ kind: "array", container: "set", items });
const record = (values: Type): Type => ({ kind: "map", container: "record", keys: string, values });
const map = (values: Type): Type => ({ kind: "map", container: "map", keys: string, values });
const tuple = (...items: Type[]): Type => ({ kind: "tuple", items, required: items.length });
const union = (...members: Type[]): Type => ({ kind: "union", members });
const reference = (name: string): Type => ({ kind: "reference", name });
const custom = (name: string, wire: Type): Type => ({
  kind: "custom",
  wire,
  conversion: { kind: "class", class: { module: "./api.ts", name } },
});
const object = (fields: Record<string, Type>): Type => ({
  kind: "object",
  fields: Object.entries(fields).map(([name, type]) => ({ name, wireName: name, type, optional: false, location })),
});
const route = (verb: Route["verb"], path = "/a"): Route => ({ verb, path, location });
const takes = (type: Type): Partial<Method> => ({ request: { style: "whole", type, parameter: "request" } });
const returns = (type: Type): Partial<Method> => ({ result: { type, stream: false, optional: false } });

function check(methods: Partial<Method>[], types: Record<string, Type> = {}) {
  const plain = { request: { style: "keyed", type: object({}), parameters: [] }, routes: [], status: 200, location };
  return checkDefinition({
    services: [
      { name: "Service", methods: methods.map((method, index) => ({ ...plain, name: `m${index}`, ...method })) },
    ],
    types: Object.entries(types).map(([name, type]): NamedType => ({ name, type, location })),
  });
}
const codes = (...args: Parameters<typeof check>) => check(...args).map(({ code }) => code);

describe("a union", () => {
  test.each(
    Object.entries({
      "string | Date": [string, date],
      "bigint | string": [bigint, string],
      "Date | Uint8Array": [date, bytes],
      '"never" | "12" | bigint': [{ kind: "enum", members: [{ value: "never" }, { value: "12" }] }, bigint],
      '"none" | Uint8Array': [literal("none"), bytes],
      "string[] | Set<number>": [array(string), set(number)],
      "[string] | Set<string>": [tuple(string), set(string)],
      "Record | Map": [record(string), map(number)],
      "object | Map": [object({ a: string }), map(string)],
      "string[][] | Date[][]": [array(array(string)), array(array(date))],
      "Record<string, string> | Record<string, bigint>": [record(string), record(bigint)],
      "a class that is text | string": [custom("Money", string), string],
      "two classes that are numbers": [custom("Metres", number), custom("Feet", number)],
      "a class that is any JSON | number": [custom("Any", { kind: "json" }), number],
      "an alias of Date | string": [reference("When"), string],
    }),
  )("is ambiguous: %s", (_, members) => {
    expect(codes([takes(object({ value: union(...members) }))], { When: date })).toEqual(["union-ambiguous"]);
  });

  test.each(
    Object.entries({
      "number | bigint": [number, bigint],
      "number | Date": [number, date],
      '"never" | Date': [literal("never"), date],
      '"auto" | string': [literal("auto"), string],
      "string[] | number[]": [array(string), array(number)],
      "Set<string> | Set<number>": [set(string), set(number)],
      "[string] | [number, number] | string[]": [tuple(string), tuple(number, number), array(string)],
      "objects and a record": [object({ a: string }), object({ b: date }), record(number)],
      "a class that is an object | object": [custom("Point", object({ x: number })), object({ a: string })],
      "Date | Date[]": [date, array(date)],
    }),
  )("is fine: %s", (_, members) => {
    expect(codes([takes(object({ value: union(...members) }))])).toEqual([]);
  });

  test("may hold itself", () => {
    const Tree = union(string, array(reference("Tree")), record(reference("Tree")));
    expect(codes([returns(reference("Tree"))], { Tree })).toEqual([]);
  });

  test("of objects needs a discriminant only in a result, at any depth, and is reported once", () => {
    const types = { Loose: union(object({ a: string }), object({ a: string, b: string })) };
    const nested = returns(object({ list: array(reference("Loose")) }));
    expect(codes([takes(reference("Loose"))], types)).toEqual([]);
    expect(codes([nested, nested], types)).toEqual(["union-without-discriminant"]);
    expect(codes([returns(union(object({ kind: literal("a") }), object({ kind: literal("b") })))])).toEqual([]);
  });
});

test("a chain of types may be longer than the stack is deep", () => {
  const links = Array.from({ length: 20_000 }, (_, at) => [`T${at}`, object({ next: reference(`T${at + 1}`) })]);
  const types = { ...Object.fromEntries(links), T20000: union(object({ a: string }), object({ b: string })) };
  expect(codes([returns(reference("T0"))], types)).toEqual(["union-without-discriminant"]);
});

test.each([
  ["GET /a/{x}", "GET /a/{y.z}", true],
  ["GET /a/{x...}", "GET /a/{y...}", true],
  ["GET /a/{x}", "PUT /a/{x}", false],
  ["GET /a/{x}", "GET /a/b", false],
  ["GET /a/{x}", "GET /a/{x...}", false],
  ["GET /a", "HEAD /a", false],
])("%s and %s conflict: %s", (first, second, conflict) => {
  const methods = [first, second].map((text) => ({ routes: [route(...text.split(" "))] }));
  expect(codes(methods)).toEqual(conflict ? ["route-conflict"] : []);
});

test("files, content and streams need a verb that has a body", () => {
  const file: Type = { kind: "file", container: "file" };
  const requests = [
    takes(object({ photo: { kind: "nullable", type: file } })),
    takes(union(object({ a: string }), object({ photos: array(file) }))),
    takes(object({ body: { kind: "content" } })),
    { request: { style: "stream", type: string, parameter: "lines" } },
  ];
  const verbs = ["GET", "HEAD", "DELETE", "GET"] as const;
  const refused = check(requests.map((request, at) => ({ ...request, routes: [route(verbs[at], `/${at}`)] })));
  expect(refused.map(({ message, fix }) => `${message} ${fix}`)).toMatchInlineSnapshot(`
    [
      "A GET request has no body, but Service.m0 needs one for its field photo. Use POST, PUT or PATCH.",
      "A HEAD request has no body, but Service.m1 needs one for its field photos. Use POST, PUT or PATCH.",
      "A DELETE request has no body, but Service.m2 needs one for its field body. Use POST, PUT or PATCH.",
      "A GET request has no body, but Service.m3 needs one for its stream lines. Use POST, PUT or PATCH.",
    ]
  `);
  expect(codes(requests.map((request, at) => ({ ...request, routes: [route("PUT", `/${at}`)] })))).toEqual([]);
});

test("a status must be a success with room for the result", () => {
  expect(codes([{ status: 204 }, { status: 205 }, { status: 299, ...returns(string) }])).toEqual([]);
  expect(codes([204, 205].map((status) => ({ status, ...returns(string) })))).toEqual(
    Array(2).fill("status-without-body"),
  );
  expect(
    check([{ status: 199 }, { status: 300 }]).map(({ message, fix }) => `${message} ${fix}`),
  ).toMatchInlineSnapshot(`
    [
      "Service.m0 has the success status 199, which clients would take for a failure. Use a status from 200 to 299. To answer with an error, throw one: \`throw fail.notFound(...)\`.",
      "Service.m1 has the success status 300, which clients would take for a failure. Use a status from 200 to 299. To answer with an error, throw one: \`throw fail.notFound(...)\`.",
    ]
  `);
});
