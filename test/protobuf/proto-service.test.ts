import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { createProject } from "../support/project.js";
import { repoRoot } from "../support/run.js";
import { startServer } from "../support/server-process.js";
import { listen, rejection, targets } from "../support/service.js";

const files = {
  "v1/a.proto": `edition = "2023";
package shop.v1;
message Line {
  // @minLength 2
  string sku = 1 [features.field_presence = IMPLICIT];
  int32 quantity = 2;
}`,
  "v1/b.proto": `syntax = "proto3";
package shop.v1;
import "v1/a.proto";
import "google/api/annotations.proto";
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/empty.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";

enum State { STATE_UNSPECIFIED = 0; STATE_PAID = 1; }
message Order {
  int64 order_id = 1;
  State state = 2;
  repeated Line lines = 3;
  oneof payment { string card = 4; string voucher = 5; }
  google.protobuf.Timestamp placed_at = 6;
  google.protobuf.Duration wait = 7;
  google.protobuf.Any extra = 8;
  map<string, double> rates = 9;
  string shop_name = 10;
  repeated google.protobuf.Any notes = 11;
  repeated google.protobuf.FieldMask masks = 12;
  repeated google.protobuf.Duration delays = 13;
}

service Orders {
  // Places an order.
  // EVENT
  rpc Place(Order) returns (Order);
  // GET /orders/{order_id}
  rpc Find(Order) returns (Order);
  rpc Ruled(Order) returns (Order) { option (google.api.http) = { get: "/v1/{shop_name=shops/*}" }; }
  /** ROLES shop.{shop_name}.admin */
  rpc Cancel(Order) returns (google.protobuf.Empty);
  // ON Orders.Place
  // HTTP OMIT
  rpc Confirm(Order) returns (google.protobuf.Empty);
  rpc Watch(Order) returns (stream Line);
  rpc Load(stream Line) returns (Order);
  rpc Shout(google.protobuf.StringValue) returns (google.protobuf.StringValue);
}`,
  "names.proto": `syntax = "proto3";
import "v1/a.proto";
// A sample:
//     title: "one"
//     title: "two"
message Line { shop.v1.Line other = 1; map<bool, Line> constructor = 2; }
message Context {}
message request {}
message ProtoJson {}
service Promise {
  rpc Then(Context) returns (request);
  rpc Calls(ProtoJson) returns (shop.v1.Line);
  rpc Constructor(Line) returns (Line);
  rpc get_it(Line) returns (Line);
  rpc GetIt(stream Line) returns (stream Line);
}
service None {}`,
  "use.ts": `import type { Orders } from "./gen/v1/b.gen.types.js";
import { OrdersClient } from "./gen/v1/b.gen.client.js";
import { bindOrders } from "./gen/v1/b.gen.gateway.js";
import { MockOrders } from "./gen/v1/b.gen.mock.js";
const all: Orders[] = [new OrdersClient("http://127.0.0.1"), new MockOrders()];
all.map((each) => bindOrders(each));`,
};

let project;
let api;
beforeAll(async () => {
  project = createProject(files);
  await project.generate("v1/b.proto", "names.proto");
  await project.compile();
  const modules = ["a.gen.types", "b.gen.types", "b.gen.gateway", "b.gen.client", "b.gen.mock"];
  api = Object.assign({}, ...(await Promise.all(modules.map((name) => project.import(`gen/v1/${name}.js`)))));
});

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

function gatewayOf(confirm = async (_order) => ({})) {
  const echo = async (request) => request;
  const handler = {
    place: echo,
    find: echo,
    ruled: echo,
    cancel: async () => ({}),
    confirm,
    async *watch({ lines }) {
      yield* lines;
    },
    load: async (lines) => api.Order.create({ lines: await collect(lines) }),
    shout: async ({ value }) => ({ value: value.toUpperCase() }),
  };
  return createGateway({
    services: [api.bindOrders(handler)],
    authorize: (_, roles) => roles.includes("shop.mine.admin"),
  });
}

async function call(path, body?) {
  const { url } = await listen(gatewayOf());
  const init = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const reply = await fetch(url + path, init);
  return [reply.status, await reply.json()];
}

describe.each(Object.entries(targets))("a client through %s", (_, reach) => {
  test("sends and gets whole messages", async () => {
    const client = new api.OrdersClient(...(await reach(gatewayOf())));
    const lines = [{ sku: "ab", quantity: 0 }, { sku: "cd" }];
    const order = api.Order.create({
      orderId: -(2n ** 60n) - 1n,
      state: api.State.STATE_PAID,
      lines,
      payment: { case: "voucher", value: "" },
      placedAt: { seconds: 5n, nanos: 7 },
      extra: { typeUrl: "type.googleapis.com/shop.v1.Line", value: api.Line.encode(lines[1]) },
      rates: { eur: Number.POSITIVE_INFINITY },
      shopName: "shops/a b",
    });
    for (const method of ["place", "find", "ruled"]) expect(await client[method](order)).toEqual(order);
    expect(await collect(client.watch(order))).toEqual(lines);
    expect(await client.shout({ value: "hi" })).toEqual({ value: "HI" });
    expect((await rejection(client.cancel(order))).status).toBe(403);
  });

  test("puts a zero in a path", async () => {
    const client = new api.OrdersClient(...(await reach(gatewayOf())));
    expect(await client.find(api.Order.create())).toEqual(api.Order.create());
  });
});

test("the default route is spelt as declared, and takes both names of a field", async () => {
  const sent = { order_id: 7, state: 1, placedAt: "2020-01-02T03:04:05Z" };
  expect(await call("/Orders.Place", sent)).toEqual([
    200,
    { orderId: "7", state: "STATE_PAID", placedAt: sent.placedAt },
  ]);
  expect(await call("/Orders.Place?shopName=q", { shop_name: "b" })).toEqual([200, { shopName: "b" }]);
  for (const key of ["shop_name", "shopName"]) {
    expect(await call(`/orders/3?${key}=x&order_id=9`)).toEqual([200, { orderId: "3", shopName: "x" }]);
  }
});

test("a role is filled from the message, and an empty reply is {}", async () => {
  expect(await call("/Orders.Cancel", { shop_name: "mine" })).toEqual([200, {}]);
  expect((await call("/Orders.Cancel", { shopName: "other" }))[0]).toBe(403);
  expect((await call("/Orders.Cancel", {}))[0]).toBe(403);
  expect((await call("/Orders.Confirm", {}))[0]).toBe(404);
});

test.each([
  [{ state: "LOST" }, "state"],
  [{ card: "a", voucher: "b" }, "voucher"],
  [{ lines: [{ sku: "a" }] }, "sku"],
  [{ lines: [{}] }, "sku"],
])("%j is a 400", async (body, field) => {
  expect(await call("/Orders.Place", body)).toMatchObject([400, { message: expect.stringContaining(field) }]);
});

test("an event reaches its subscriber", async () => {
  const confirm = vi.fn(async (_order) => ({}));
  const { url } = await listen(gatewayOf(confirm));
  const order = api.Order.create({ orderId: 2n ** 62n });
  await new api.OrdersClient(url).place(order);
  await vi.waitFor(() => expect(confirm.mock.calls[0]?.[0]).toEqual(order));
});

test("the mock records calls", async () => {
  const mock = new api.MockOrders({ shout: async () => ({ value: "A" }) });
  expect(await mock.shout({ value: "a" })).toEqual({ value: "A" });
  expect(mock.calls.shout.times).toBe(1);
});

test("zero and absent stay apart, and an int64 is exact, in binary", () => {
  const again = (type, value) => type.decode(type.encode(type.create(value)));
  expect(again(api.Line, { quantity: 0 }).quantity).toBe(0);
  expect(again(api.Line, {}).quantity).toBeUndefined();
  expect(again(api.Order, { orderId: -(2n ** 60n) - 1n }).orderId).toBe(-(2n ** 60n) - 1n);
});

test("the mock server's examples are valid ProtoJSON, and it takes what the gateway takes", async () => {
  const args = [`${repoRoot}/dist/cli/main.js`, "mock", "v1/b.proto", "--serve", "--port", "0"];
  const server = await startServer(process.execPath, args, { cwd: project.root });
  onTestFinished(server.stop);
  const order = await new api.OrdersClient(server.url).place(api.Order.create());
  expect(order).toMatchObject({ payment: { case: "card" }, wait: { seconds: 1n } });
  const bodies = [{ state: 1 }, { state: 7 }, { order_id: 5 }, { lines: [{ sku: "ab", quantity: "3" }] }];
  const refused = [{ state: "GONE" }, { lines: [{ sku: "a" }] }, { card: "a", voucher: "b" }];
  for (const body of [...bodies, ...refused]) {
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const { status } = await fetch(`${server.url}/Orders.Place`, init);
    const [real] = await call("/Orders.Place", body);
    expect([status, real], init.body).toEqual(Array(2).fill(refused.includes(body) ? 400 : 200));
  }
});
