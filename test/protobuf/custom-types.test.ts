import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { clone, equals, fromJson, toJson } from "../../dist/entries/protobuf.js";
import { createProject } from "../support/project.js";
import { rejection } from "../support/service.js";

const header = `syntax = "proto3";
package shop;
import "github.com/gogo/protobuf/gogoproto/gogo.proto";
import "google/protobuf/timestamp.proto";
option (gogoproto.marshaler_all) = true;
`;
const shop = `${header}
service Shop { rpc Echo(Order) returns (Order); }
message Money { int64 cents = 1; }
message Audit { string author = 1; }
message Address { option (gogoproto.equal) = true; string city = 1; }
message Order {
  string user_id = 1 [(gogoproto.customname) = "UserID", (gogoproto.jsontag) = "uid,omitempty", (gogoproto.moretags) = "db:\\"x\\""];
  Address address = 2 [(gogoproto.nullable) = false];
  Audit audit = 3 [(gogoproto.embed) = true];
  google.protobuf.Timestamp placed = 4 [(gogoproto.stdtime) = true];
  bytes key = 5 [(gogoproto.customtype) = "example.com/ids.Key", (gogoproto.nullable) = false];
  Money total = 6;
  repeated Money lines = 7;
  map<string, Money> taxes = 8;
  oneof discount { Money off = 9; }
  string link = 10;
}
// The same on the wire, with nothing customised.
message Plain {
  message Money { int64 cents = 1; }
  string user_id = 1; Address address = 2; Audit audit = 3; google.protobuf.Timestamp placed = 4; bytes key = 5;
  Money total = 6; repeated Money lines = 7; map<string, Money> taxes = 8; Money off = 9; string link = 10;
}
`;
const own = `
export class Amount { constructor(readonly cents: bigint) {} }
export const amountToProto = ({ cents }: Amount) => ({ cents });
export const amountFromProto = ({ cents }: { cents: bigint }) => new Amount(cents);
export type Key = string;
export const keyToProto = (key: Key): Uint8Array => Buffer.from(key, "hex");
export const keyFromProto = (bytes: Uint8Array): Key => Buffer.from(bytes).toString("hex");
export type Link = URL;
export const linkToProto = (link: Link) => link.href;
export const linkFromProto = (text: string): Link => new URL(text);
`;

let types;
let order;
let project;
beforeAll(async () => {
  const config = readFileSync(new URL("../fixtures/config-v1/proto-types.config.json", import.meta.url));
  project = createProject({ "proto/v1/shop.proto": shop, "src/own.ts": own, "lembas.config.json": config });
  await project.generate();
  await project.compile();
  types = await project.import("src/gen/v1/shop.gen.types.js");
  const { Amount } = await project.import("src/own.js");
  order = {
    userID: "7",
    address: { city: "Oslo" },
    author: "web",
    placed: new Date(-1500),
    key: "00ff",
    total: new Amount(5n),
    lines: [new Amount(2n), new Amount(0n)],
    taxes: { vat: new Amount(1n) },
    discount: { case: "off", value: new Amount(3n) },
    link: new URL("https://shop.example/7"),
  };
});

test("they change the code, not the bytes", () => {
  const bytes = types.Order.encode(order);
  expect(types.Plain.decode(bytes)).toEqual({
    userId: "7",
    address: { city: "Oslo" },
    audit: { author: "web" },
    placed: { seconds: -2n, nanos: 500_000_000 },
    key: Uint8Array.of(0, 255),
    total: { cents: 5n },
    lines: [{ cents: 2n }, { cents: 0n }],
    taxes: { vat: { cents: 1n } },
    off: { cents: 3n },
    link: "https://shop.example/7",
  });
  expect(types.Order.decode(bytes)).toStrictEqual(order);
});

test("what is always there is empty when absent, and a converted field is then not there", () => {
  const empty = { userID: "", address: { city: "" }, author: "", lines: [], taxes: {} };
  expect([types.Order.decode(new Uint8Array(0)), types.Order.create()]).toStrictEqual([empty, empty]);
});

test("JSON and the helpers see through them", () => {
  const json = toJson(types.Order, order);
  expect(JSON.parse(json)).toMatchObject({
    uid: "7",
    audit: { author: "web" },
    placed: "1969-12-31T23:59:58.500Z",
    key: "AP8=",
    off: { cents: "3" },
  });
  expect(fromJson(types.Order, json)).toEqual(order);
  expect([
    equals(types.Order, clone(types.Order, order), order),
    equals(types.Order, { ...order, author: "app" }, order),
  ]).toEqual([true, false]);
});

test("a service takes and gives them, and a value that a conversion refuses is a 400", async () => {
  const [{ bindShop }, { ShopClient }] = await Promise.all(
    ["gateway", "client"].map((kind) => project.import(`src/gen/v1/shop.gen.${kind}.js`)),
  );
  const gateway = createGateway({ services: [bindShop({ echo: async (request) => request })] });
  expect(await new ShopClient(gateway).echo(order)).toEqual(order);
  const spoilt = (url, init) => gateway.fetch(new Request(url, { ...init, body: '{"link":"no url"}' }));
  expect(await rejection(new ShopClient("http://gateway.test", { fetch: spoilt }).echo(order))).toMatchObject({
    status: 400,
    details: [{ path: "link" }],
  });
});

test("a conversion never gets a message that lacks a required field", async () => {
  const entry = {
    proto: "Money",
    type: "./own.ts#Amount",
    toProto: "./own.ts#amountToProto",
    fromProto: "./own.ts#amountFromProto",
  };
  const strict = createProject({
    "bill.proto":
      'syntax = "proto2"; message Money { required int64 cents = 1; } message Bill { optional Money total = 1; map<int32, Money> parts = 2; }',
    "own.ts": own,
    "lembas.config.json": JSON.stringify({ protoTypes: [entry] }),
  });
  await strict.generate("bill.proto");
  await strict.compile();
  const { Bill } = await strict.import("gen/bill.gen.types.js");
  expect(Bill.decode(Uint8Array.of(10, 2, 8, 5)).total.cents).toBe(5n);
  for (const tag of [10, 18]) expect(() => Bill.decode(Uint8Array.of(tag, 0))).toThrow("Money.cents is missing");
});

describe("mistakes", () => {
  test("each is reported at its field", async () => {
    const wrong = createProject({
      "wrong.proto": `${header}
message Name { string text = 1; }
message Misplaced {
  int64 at = 1 [(gogoproto.stdtime) = true];
  repeated Name names = 2 [(gogoproto.embed) = true];
  bytes id = 3 [(gogoproto.customtype) = "Uuid"];
}
message Endless { Endless next = 1 [(gogoproto.nullable) = false]; }
message Clash {
  Name name = 1 [(gogoproto.embed) = true];
  string text = 2;
  string label = 3 [(gogoproto.jsontag) = "name"];
}
`,
    });
    const { code, stderr } = await wrong.lembas("generate", "wrong.proto");
    expect(code).toBe(1);
    expect(stderr).toMatchSnapshot();
  });
});
