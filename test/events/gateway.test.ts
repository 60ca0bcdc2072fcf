import { readFileSync } from "node:fs";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { createGateway, memoryBroker } from "../../dist/entries/index.js";
import { buildApi, echoHandler, hosts, listen, rejection } from "../support/service.js";
import { buildShop, orderOf } from "./api.js";

const fixture = readFileSync(new URL("fixtures/envelope-v1.json", import.meta.url), "utf8");

let shop;
beforeAll(async () => {
  shop = await buildShop();
});

test("with no broker, an ON for another gateway's method does not start", () => {
  expect(() => shop.gateway({ Mail: {} })).toThrow(
    "MailService.confirm has ON OrderService.place, which is not in this gateway",
  );
});

test("an ON for a method that is not marked EVENT does not start, even with a broker", async () => {
  const other = await buildApi("export interface SpyService {\n/** ON OrderService.find */\nspy(): Promise<void> }");
  const services = [shop.api.bindOrderService(echoHandler()), other.bindSpyService(echoHandler())];
  expect(() => createGateway({ services, events: { broker: memoryBroker() } })).toThrow(
    "ON OrderService.find, which is not marked EVENT",
  );
});

test.each([{ maxAttempts: 0 }, { concurrency: 1.5 }, { backoffMs: "1s" }])("the options %o do not start", (events) => {
  expect(() => shop.gateway({ Order: {} }, events)).toThrow(/^events\.\w+ must be/);
});

test("ROLES still guard a call to a subscribing method", async () => {
  const mail = new shop.api.MailServiceClient(shop.gateway({ Order: {}, Mail: {} }));
  expect((await rejection(mail.confirm(orderOf("a")))).status).toBe(403);
});

test("the reply waits until the event is stored", async () => {
  let store;
  const broker = {
    publish: () =>
      new Promise((resolve) => {
        store = resolve;
      }),
  };
  const answered = vi.fn();
  const call = new shop.api.OrderServiceClient(shop.gateway({ Order: {} }, { broker }))
    .place(orderOf("a"))
    .then(answered);
  await vi.waitFor(() => expect(store).toBeDefined());
  expect(answered).not.toHaveBeenCalled();
  store();
  await call;
  expect(answered).toHaveBeenCalled();
});

test("an event that is not stored is a 500 that says so, and onError gets what it takes to store it later", async () => {
  const [down, onError, record] = [new Error("secret address"), vi.fn(), vi.fn()];
  const orders = new shop.api.OrderServiceClient(
    shop.gateway({ Order: {} }, { broker: { publish: () => Promise.reject(down) }, onError }),
  );
  expect(await rejection(orders.place(orderOf("a")))).toMatchObject({
    status: 500,
    message: "OrderService.place ran, but its event was not stored.",
  });
  const [[error, { id, name, data }]] = onError.mock.calls;
  expect(error).toBe(down);
  const broker = memoryBroker();
  await shop.gateway({ Audit: { record } }, { broker }).start();
  await broker.publish({ id, topic: name, data });
  await vi.waitFor(() => expect(record.mock.calls[0]?.[0]).toBe("a"));
});

test("a loop ends as a dead letter, also when it runs through HTTP calls", async () => {
  const onError = vi.fn();
  const place = vi.fn(async (order) => order);
  const gateway = shop.gateway(
    { Order: { place }, Audit: { record: (id, _, ctx) => orders.place(orderOf(id), ctx) } },
    { onError },
  );
  const orders = new shop.api.OrderServiceClient((await listen(gateway)).url);
  await orders.place(orderOf("a"));
  await vi.waitFor(() => expect(onError).toHaveBeenCalled(), 20_000);
  expect([onError.mock.calls[0][0].message, place.mock.calls.length]).toEqual([
    expect.stringContaining("looks like a loop"),
    32,
  ]);
});

test("a caller who claims many hops cannot run a method without its event", async () => {
  const clear = vi.fn();
  const send = await hosts.fetch(shop.gateway({ Order: { clear } }));
  expect((await send("/OrderService.clear", { method: "POST", headers: { "x-rpc-hops": "99" } })).status).toBe(400);
  expect(clear).not.toHaveBeenCalled();
});

test("deliveries go on until the last server of a gateway has closed", async () => {
  const record = vi.fn();
  const gateway = shop.gateway({ Order: {}, Audit: { record } });
  const [first, second] = [await listen(gateway), await listen(gateway)];
  await first.close();
  await new shop.api.OrderServiceClient(second.url).place(orderOf("a"));
  await vi.waitFor(() => expect(record).toHaveBeenCalledOnce());
});

test("serve fails, with no port left open, if a group cannot be joined", async () => {
  const gateway = shop.gateway({ Audit: {} }, { broker: { subscribe: () => Promise.reject(new Error("no stream")) } });
  expect((await rejection(listen(gateway))).message).toBe("no stream");
});

test("an envelope is written as the stored one of version 1", async () => {
  const { traceId, traceparent, tracestate, metadata, time } = JSON.parse(fixture);
  const publish = vi.fn();
  vi.setSystemTime(time);
  onTestFinished(() => vi.useRealTimers());
  const orders = new shop.api.OrderServiceClient(shop.gateway({ Order: {} }, { broker: { publish } }));
  await orders.place(orderOf("a"), { authorization: "secret", traceId, traceparent, tracestate, metadata });
  const [[{ id, data }]] = publish.mock.calls;
  expect(JSON.parse(data)).toEqual({ ...JSON.parse(fixture), id });
});

test("the stored envelope of version 1 is delivered whole", async () => {
  const [broker, confirm] = [memoryBroker(), vi.fn(async ({ id }) => ({ id }))];
  await shop.gateway({ Mail: { confirm } }, { broker }).start();
  await broker.publish({ id: "1", topic: "OrderService.place", data: fixture });
  await vi.waitFor(() => expect(confirm).toHaveBeenCalled());
  const { id, name, time, traceId, traceparent, tracestate, metadata } = JSON.parse(fixture);
  expect(confirm.mock.calls[0]).toMatchObject([
    { id: "a", total: 2n ** 60n, placedAt: new Date(5) },
    { traceId, traceparent, tracestate, metadata, event: { id, name, time: new Date(time) } },
  ]);
});
