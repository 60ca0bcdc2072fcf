import { beforeAll, expect, test, vi } from "vitest";
import { createContext, createGateway, fail } from "../../dist/entries/index.js";
import { buildApi, rejection } from "../support/service.js";

const definition = `
export class Money {
  #cents: number;
  constructor(cents: number) { this.#cents = cents; }
  toJSON(): number { return this.#cents; }
  static fromJSON(cents: number): Money { return new Money(cents); }
}
export interface Order { items: { sku: string }[]; note?: string; at?: Date; tags?: Set<string>; notes?: Map<string, string[]>; seal?: Uint8Array; price?: Money }
export interface ShopService {
  place(order: Order): Promise<string>;
  add(a: number, b?: number): Promise<number>;
  mock(): Promise<void>;
  toString(): Promise<string>;
  watch(id: string): AsyncIterable<number>;
}`;
const usage = `
import type { ShopService } from "./api.js";
import { MockShopService } from "./gen/api.gen.mock.js";
const mock = new MockShopService({ add: async (a, b = 0, ctx) => a + b + ctx.traceId.length });
export const service: ShopService = mock;
export const count: number = mock.calls.add.timesFor({ a: 1 }) + mock.calls.place.timesMatching(({ items }) => items.length > 0);
// @ts-expect-error a behaviour's result is checked
new MockShopService({ add: async () => "three" });
// @ts-expect-error and so is a request
mock.calls.place.timesFor({ items: 5 });
// @ts-expect-error and the name of a method
new MockShopService({ subtract: async () => 1 });
`;

let api;
let MockShopService;
beforeAll(async () => {
  api = await buildApi(definition, { "usage.ts": usage });
  ({ MockShopService } = await api.project.import("gen/api.gen.mock.js"));
});

test("a behaviour gets the arguments and a context, and may be changed later", async () => {
  const behaviours = { add: async (a, b, ctx) => [a, b, ctx.authorization] };
  const mock = new MockShopService(behaviours);
  expect(await mock.add(1, undefined, { authorization: "x" })).toEqual([1, undefined, "x"]);
  behaviours.add = () => {
    throw fail.notFound();
  };
  expect(fail.isNotFound(await rejection(mock.add(1)))).toBe(true);
  expect(mock.calls.add.times).toBe(2);
});

test.each(["place", "mock", "toString"])(
  "%s with no behaviour rejects by name, and is still recorded",
  async (name) => {
    const mock = new MockShopService();
    expect((await rejection(mock[name]())).message).toContain(
      `ShopService.${name} was called, but its mock has no behaviour`,
    );
    expect(mock.calls[name].times).toBe(1);
  },
);

test("a stream is handed through, and one with no behaviour fails when it is read", async () => {
  async function* watch() {
    yield 1;
  }
  const first = (mock) => mock.watch("a")[Symbol.asyncIterator]().next();
  expect((await first(new MockShopService({ watch }))).value).toBe(1);
  expect((await rejection(first(new MockShopService()))).message).toContain("ShopService.watch was called");
});

test("a call is recorded as it was, with its context and time", async () => {
  const make = () => ({
    items: [{ sku: "a" }],
    at: new Date(5),
    tags: new Set(["x", "y"]),
    notes: new Map([["k", ["v"]]]),
    seal: Buffer.from([1]),
    price: new api.Money(7),
  });
  const place = async (order) => {
    order.items[0].sku = "changed";
    order.at.setTime(6);
    order.tags.clear();
    order.notes.get("k").pop();
    order.seal[0] = 2;
  };
  const mock = new MockShopService({ place });
  const ctx = createContext();
  vi.setSystemTime(1234);
  await mock.place(make(), ctx);
  vi.useRealTimers();
  const { place: calls } = mock.calls;
  expect(calls.all).toEqual([{ request: make(), ctx, time: new Date(1234) }]);
  expect(calls.timesFor({ ...make(), note: undefined, tags: new Set(["y", "x"]), seal: new Uint8Array([1]) })).toBe(1);
  const others = [
    { items: [] },
    { note: "" },
    { at: new Date(6) },
    { tags: new Set(["x", "z"]) },
    { notes: new Map([["k", []]]) },
    { seal: new Uint8Array([2]) },
    { price: new api.Money(8) },
  ];
  for (const other of others) expect(calls.timesFor({ ...make(), ...other }), Object.keys(other)[0]).toBe(0);
});

test("each method's record counts and resets by itself", async () => {
  const mock = new MockShopService({ add: async () => 0, mock: async () => {} });
  await Promise.all([mock.add(1, 2), mock.add(1), mock.add(3), mock.mock()]);
  const { add } = mock.calls;
  expect([add.times, add.timesFor({ a: 1 }), add.timesMatching(({ a }) => a === 1)]).toEqual([3, 1, 2]);
  add.reset();
  expect([add.times, mock.calls.mock.times]).toEqual([0, 1]);
});

test("a mock can be served", async () => {
  const mock = new MockShopService({ add: async (a, b) => a + b });
  const client = new api.ShopServiceClient(createGateway({ services: [api.bindShopService(mock)] }));
  expect(await client.add(1, 2, { metadata: { tenant: 7 } })).toBe(3);
  expect(mock.calls.add.all[0].ctx.metadata).toEqual({ tenant: 7 });
});
