import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler, listenRaw, rejection } from "../support/service.js";

const definition = `
import type { Point } from "./point.js";
export class Money {
  constructor(readonly cents: number) {}
  toJSON(): string { return (this.cents / 100).toFixed(2); }
  static fromJSON(text: string): Money {
    if (!/^\\d+\\.\\d\\d$/.test(text)) throw new Error("secret reason");
    return new Money(Math.round(Number(text) * 100));
  }
}
/** @pattern ^[A-Z]+$ */
type Sku = string & { __brand?: "Sku" };
interface Limited {
  /**
   * @minimum 1
   * @exclusiveMaximum 10
   */
  count?: number;
  /**
   * @minLength 2
   * @maxLength 3
   */
  name?: string;
  sku?: Sku;
  /**
   * @minItems 2
   * @maxItems 3
   */
  tags?: Set<string>;
  /** @format int32 */
  small?: number;
  /** @format uint32 */
  unsigned?: number;
  /** @format integer */
  whole?: number;
  /** @format float */
  single?: number;
  /** @format email */
  email?: string;
  /** @format uuid */
  uuid?: string;
  /** @format uri */
  uri?: string;
  /** @format date */
  day?: string;
  /** @maximum 9007199254740993 */
  big?: bigint;
  when?: Date;
  upper?: Uppercase<string>;
}
export interface Account {
  /** @json user_name */
  userName: string;
  /** @json - */
  password?: string;
  /** @default ["new"] */
  labels?: string[];
}
export interface Bag {
  /** @json bag_id */
  id: string;
  [key: string]: string | undefined;
}
type Tree = { leaf: 1 } | { kids: Tree[] };
type Twin = { next?: Twin; a?: number } | { next?: Twin; b?: number };
type Contact = { name: string } | { name: string; since: Date };
type Held = { items: string[] } | { items: string[] | null; n?: number };
type Payment = { kind: "card"; expires: Date } | { kind: "cash" };
export interface TypesService {
  limited(request: Limited): Promise<void>;
  account(request: Account): Promise<Account>;
  bag(request: Bag): Promise<Bag>;
  tree(request: { tree: Tree }): Promise<{ tree: Tree }>;
  twin(request: { twin: Twin }): Promise<{ twin: Twin }>;
  contact(request: { contact: Contact }): Promise<{ contact: Contact }>;
  held(request: { list: Held }): Promise<{ list: Held }>;
  custom(request: { price: Money | number; at?: Point }): Promise<{ price: Money | number; at?: Point }>;
  any(request: { data: unknown }): Promise<{ data: unknown }>;
  tuple(request: { row: [string, number?, ...boolean[]] }): Promise<{ row: [string, number?, ...boolean[]] }>;
  order(request: { state: "open" | "paid"; payment: Payment }): Promise<{ state: "open" | "paid"; payment: Payment }>;
  go(request: { list: string[]; map: Record<string, number>; bytes: Uint8Array; pointer?: string }): Promise<void>;
  keyed(a: number, b?: string, c?: Date): Promise<string>;
  big(): Promise<bigint>;
  zero(): Promise<number>;
  maybe(found: boolean): Promise<string | undefined>;
}
`;
const files = {
  "point.ts": `export class Point { constructor(readonly x: number, readonly y: number) {} norm() { return 1; } }
export function pointToJSON(point: Point): [number, number] { return [point.x, point.y]; }
export function pointFromJSON([x, y]: [number, number]): Point { return new Point(x, y); }`,
  "lembas.config.json": JSON.stringify({
    types: [{ type: "./point.ts#Point", toJSON: "./point.ts#pointToJSON", fromJSON: "./point.ts#pointFromJSON" }],
  }),
};

let api;
beforeAll(async () => {
  api = await buildApi(definition, files);
});

function setUp(methods = {}) {
  const errors = [];
  const gateway = createGateway({
    services: [api.bindTypesService(echoHandler(methods))],
    onError: (error) => void errors.push(error),
  });
  const post = async (method, value) => {
    const body = typeof value === "string" ? value : JSON.stringify(value);
    const reply = await gateway.fetch(
      new Request(`http://gateway.test/TypesService.${method}`, { method: "POST", body }),
    );
    const text = await reply.text();
    return { status: reply.status, text, json: text && JSON.parse(text) };
  };
  return { post, errors, client: new api.TypesServiceClient(gateway) };
}

describe("constraints", () => {
  test.each([
    ["count", [1, 9.5], [0.5, 10]],
    ["name", ["ab", "😀😀😀"], ["😀", "abcd"]],
    ["upper", ["ÄB-1"], ["äB"]],
    ["sku", ["AB"], ["ab", ""]],
    ["tags", [["a", "b"]], [["a"], ["a", "a"], ["a", "b", "c", "d"]]],
    ["small", [-(2 ** 31), 2 ** 31 - 1], [2 ** 31, 0.5]],
    ["unsigned", [0, 2 ** 32 - 1], [-1, 2 ** 32]],
    ["whole", [2 ** 53 - 1], [2 ** 53, 1.5]],
    ["single", [3e38], [4e38]],
    ["email", ["a.b+c@shop.example"], ["a@b", "a b@shop.example", "@shop.example", "a@-x.example"]],
    ["uuid", ["0f8fad5b-d9cb-469f-a165-70867728950E"], ["0f8fad5b"]],
    ["uri", ["https://shop.example/a%20b?c#d", "urn:x:1"], ["/relative", "http://a b", "x:%zz"]],
    ["day", ["2028-02-29"], ["2027-02-29", "2028-2-1"]],
    ["big", ["9007199254740993", 5], ["9007199254740994", 2 ** 53, "0x10", "9".repeat(1001)]],
    [
      "when",
      ["2030-01-31t09:00:00.123456789+02:00"],
      ["2030-01-31", "2030-01-31T24:00:00Z", "0000-01-01T00:00:00+01:00", 0],
    ],
  ])("%s", async (field, good, bad) => {
    const { post } = setUp();
    for (const value of good)
      expect(await post("limited", { [field]: value }), `${value}`).toMatchObject({ status: 204 });
    for (const value of bad) {
      expect((await post("limited", { [field]: value })).json, `${value}`).toMatchObject({
        status: 400,
        details: [{ path: field }],
      });
    }
  });

  test("all the problems of a request are reported, up to 20", async () => {
    const { post } = setUp();
    expect((await post("limited", { count: 0, name: 7 })).json).toEqual({
      status: 400,
      message: "Invalid request: count must be at least 1 (and 1 more).",
      details: [
        { path: "count", message: "must be at least 1" },
        { path: "name", message: "must be a string" },
      ],
    });
    expect((await post("go", { list: Array(5000).fill(1), map: {}, bytes: "" })).json.details).toHaveLength(20);
  });
});

test("wire names, defaults and hidden fields", async () => {
  let seen;
  const { post, client } = setUp({
    account: async (request) => {
      seen = request;
      return { ...request, password: "hash", column: 1 };
    },
  });
  expect((await post("account", { user_name: "ann", password: "x", extra: 1 })).text).toBe(
    '{"user_name":"ann","labels":["new"]}',
  );
  expect(seen).toStrictEqual({ userName: "ann", labels: ["new"] });
  seen.labels.push("changed");
  expect(await client.account({ userName: "bo" })).toStrictEqual({ userName: "bo", labels: ["new"] });
});

test("an index signature keeps other keys, but none that could pass for a field", async () => {
  const { post } = setUp();
  expect((await post("bag", { bag_id: "1", id: "2", other: "y" })).text).toBe('{"bag_id":"1","other":"y"}');
  expect((await post("bag", { bag_id: "1", other: 5 })).json.details[0].path).toBe("other");
});

test("field names match exactly, then in any letter case", async () => {
  const { post } = setUp();
  expect((await post("account", { USER_NAME: "ann" })).json.user_name).toBe("ann");
  expect((await post("account", { USER_NAME: "ann", user_name: "bo" })).json.user_name).toBe("bo");
  expect((await post("order", { State: "open", Payment: { Kind: "cash" } })).json).toEqual({
    state: "open",
    payment: { kind: "cash" },
  });
});

test("what Go writes for nil is empty or absent", async () => {
  let seen;
  const { post } = setUp({
    go: async (request) => {
      seen = request;
    },
  });
  await post("go", { list: null, map: null, bytes: null, pointer: null });
  expect(seen).toStrictEqual({ list: [], map: {}, bytes: new Uint8Array(0) });
});

describe("unions", () => {
  test("the member that keeps most fields wins", async () => {
    const contact = { name: "ann", since: new Date(0) };
    expect(await setUp().client.contact({ contact })).toEqual({ contact });
  });

  test("a member that keeps a null wins over one that would read it as empty", async () => {
    expect((await setUp().post("held", { list: { items: null } })).text).toBe('{"list":{"items":null}}');
  });

  test("a recursive union reports the place inside the closest member", async () => {
    const { json } = await setUp().post("tree", { tree: { kids: [{ leaf: 1 }, { kids: [{ leaf: 2 }] }] } });
    expect(json.details).toEqual([{ path: "tree.kids[1].kids[0].leaf", message: "must be 1" }]);
  });

  test("members that all match at every level do not take exponential time", async () => {
    const { post } = setUp();
    const nested = (inner) => `{"twin":${'{"next":'.repeat(90)}${inner}${"}".repeat(90)}}`;
    expect((await post("twin", nested("{}"))).text).toBe(nested("{}"));
    expect((await post("twin", nested("5"))).status).toBe(400);
  });
});

test("classes and mapped types convert themselves", async () => {
  const { post, client } = setUp();
  const { Point } = await api.project.import("point.js");
  const request = { price: new api.Money(1250), at: new Point(1, 2) };
  expect(await client.custom(request)).toStrictEqual(request);
  expect((await post("custom", { price: "12.50", at: [1, 2] })).text).toBe('{"price":"12.50","at":[1,2]}');
  expect((await post("custom", { price: "lots" })).json.details).toEqual([
    { path: "price", message: "is not a valid value" },
  ]);
});

test("unknown takes any JSON, as plain data, and nothing that JSON would lose", async () => {
  const { post, client } = setUp();
  const body = '{"data":{"__proto__":{"polluted":true},"list":[null,1]}}';
  expect((await post("any", body)).text).toBe(body);
  expect({}.polluted).toBeUndefined();
  expect((await post("any", '{"data":[1e999]}')).json.details[0].path).toBe("data[0]");
  for (const data of [Number.NaN, [1n], new Map([[1, 2]])])
    expect((await rejection(client.any({ data }))).status).toBe(400);
});

test("tuples take optional and further items", async () => {
  const { post, client } = setUp();
  for (const row of [["a"], ["a", 1], ["a", 1, true, false]]) expect(await client.tuple({ row })).toEqual({ row });
  expect((await post("tuple", { row: [] })).status).toBe(400);
  expect((await post("tuple", { row: ["a", 1, true, 0] })).json.details[0].path).toBe("row[3]");
});

test("several parameters travel keyed by name, and the context follows them", async () => {
  const { post, client } = setUp({ keyed: async (a, b, c, ctx) => `${a} ${b} ${c?.getTime()} ${ctx.route.method}` });
  expect(await client.keyed(1, undefined, new Date(5))).toBe("1 undefined 5 keyed");
  expect((await post("keyed", { a: 2, b: "x" })).text).toBe('"2 x undefined keyed"');
});

test("a result travels as it is", async () => {
  const { post, client } = setUp({
    big: async () => 2n ** 60n,
    zero: async () => 0,
    maybe: async (found) => (found ? "" : undefined),
  });
  expect(await post("big", "")).toMatchObject({ status: 200, text: '"1152921504606846976"' });
  expect(await post("zero", "")).toMatchObject({ status: 200, text: "0" });
  expect(await post("maybe", { found: false })).toMatchObject({ status: 204, text: "" });
  expect([await client.big(), await client.maybe(true), await client.maybe(false)]).toEqual([2n ** 60n, "", undefined]);
});

test.each([
  ["zero", Number.NaN, "the result must be a number"],
  ["account", { userName: 5 }, "user_name must be a string"],
  ["account", undefined, "the result is required"],
  ["order", { state: "lost", payment: { kind: "cash" } }, 'state must be one of "open", "paid"'],
  [
    "order",
    { state: "open", payment: { kind: "card", expires: new Date(Number.NaN) } },
    "payment.expires must be a valid Date",
  ],
])("a result of %s that does not fit its type is a 500 that only onError hears of", async (method, result, problem) => {
  const { post, errors } = setUp({ [method]: async () => result });
  const { json } = await post(method, { user_name: "", state: "open", payment: { kind: "cash" } });
  expect(json).toEqual({ status: 500, message: "Internal server error." });
  expect(errors.map(String)).toEqual([expect.stringContaining(problem)]);
});

test("a client keeps the enum values and union members of a newer server, and can send them back", async () => {
  const bodies = [];
  const newer = { state: "refunded", payment: { kind: "voucher", code: "X" } };
  const { url } = await listenRaw(async (request, response) => {
    bodies.push(JSON.parse(Buffer.concat(await request.toArray()).toString()));
    response.end(JSON.stringify({ ...newer, added: 1 }));
  });
  const client = new api.TypesServiceClient(url);
  const result = await client.order({ state: "open", payment: { kind: "cash" } });
  expect(result).toStrictEqual(newer);
  await client.order(result);
  expect(bodies[1]).toEqual(newer);
});
