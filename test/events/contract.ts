import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, test, vi } from "vitest";
import { fail } from "../../dist/entries/index.js";
import { listen, rejection } from "../support/service.js";
import { buildShop, orderOf } from "./api.js";

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const idsOf = (spy) => spy.mock.calls.map(([request]) => request.id ?? request).sort();
const quiet = () => setTimeout(150);

async function deadLetters(broker) {
  const letters = [];
  for await (const letter of broker.deadLetters()) letters.push(letter);
  return letters;
}

/**
 * What every broker must do. `open` is called once in each test, and gives a function that connects to one empty
 * store of events; all that it opens is closed when the test ends.
 */
export function testBrokerContract(open: () => Promise<() => Promise<unknown>>): void {
  let shop;
  beforeAll(async () => {
    shop = await buildShop();
  });

  async function setUp() {
    const connect = await open();
    const broker = await connect();
    const orders = { count: async () => 7, clear: async () => {} };
    const publisher = shop.gateway({ Order: orders }, { broker });
    const instance = async (handlers, events = {}, options = {}) => {
      const gateway = shop.gateway(handlers, { broker: await connect(), ...events }, options);
      await gateway.start();
      return gateway;
    };
    return { broker, instance, orders: new shop.api.OrderServiceClient(publisher) };
  }

  test("a delivery has the fields of the same name, the trace id and the metadata, and no credentials", async () => {
    const { instance, orders } = await setUp();
    const confirm = vi.fn(async ({ id }) => ({ id }));
    const seen = [];
    const middleware = [(request, ctx, next) => seen.push(ctx.route.transport) && next(request, ctx)];
    await instance(
      { Mail: { confirm } },
      {},
      { middleware, authenticate: () => Promise.reject(fail.badCredentials()) },
    );
    await orders.place(orderOf("a"), {
      authorization: "secret",
      traceId: "t-1",
      metadata: { tenant: "日本" },
      timeoutMs: 60_000,
    });
    await eventually(() => expect(confirm).toHaveBeenCalledOnce());
    const [request, ctx] = confirm.mock.calls[0];
    expect(request).toStrictEqual({ id: "a", total: 2n ** 60n, placedAt: new Date(5) });
    expect([ctx.traceId, ctx.metadata, ctx.authorization, ctx.deadline, seen]).toEqual([
      "t-1",
      { tenant: "日本" },
      undefined,
      undefined,
      ["event"],
    ]);
    expect(ctx.event).toEqual({
      id: expect.stringMatching(/^[0-9a-f]{32}$/),
      name: "OrderService.place",
      attempt: 1,
      time: expect.any(Date),
    });
  });

  test("each group handles each event once, and GROUP * on every instance", async () => {
    const { instance, orders } = await setUp();
    const [confirm, record, forget] = [vi.fn(async ({ id }) => ({ id })), vi.fn(), vi.fn()];
    for (let i = 0; i < 2; i++) await instance({ Mail: { confirm }, Audit: { record }, Cache: { forget } });
    const ids = Array.from({ length: 40 }, (_, i) => `o${i}`).sort();
    await Promise.all(ids.map((id) => orders.place(orderOf(id))));
    await eventually(() => expect([confirm, record, forget].map((spy) => spy.mock.calls.length)).toEqual([40, 40, 80]));
    await quiet();
    expect([idsOf(confirm), idsOf(record), idsOf(forget)]).toEqual([ids, ids, [...ids, ...ids].sort()]);
  });

  test("two equal results are two events, but one event that is stored twice is one", async () => {
    const { broker, instance, orders } = await setUp();
    const record = vi.fn();
    await instance({ Audit: { record } });
    const publish = broker.publish.bind(broker);
    broker.publish = (message) => publish(message).then(() => publish(message));
    await orders.place(orderOf("a"));
    await orders.place(orderOf("a"));
    await eventually(() => expect(record).toHaveBeenCalledTimes(2));
    await quiet();
    expect(record).toHaveBeenCalledTimes(2);
  });

  test("a result that is no object fills value, and void fills nothing", async () => {
    const { instance, orders } = await setUp();
    const record = vi.fn();
    await instance({ Audit: { record } });
    await Promise.all([orders.count(), orders.clear(), orders.find("not an event")]);
    await eventually(() => expect(record).toHaveBeenCalledTimes(2));
    expect(record.mock.calls.map(([, value, ctx]) => [ctx.event.name, value]).sort()).toEqual([
      ["OrderService.clear", undefined],
      ["OrderService.count", 7],
    ]);
  });

  test("a subscriber may publish in turn", async () => {
    const { instance, orders } = await setUp();
    const file = vi.fn();
    await instance({ Receipt: { file } });
    await instance({ Mail: {} });
    await orders.place(orderOf("a"), { traceId: "t-2" });
    await eventually(() => expect(file.mock.calls.map(([id, ctx]) => [id, ctx.traceId])).toEqual([["a", "t-2"]]));
  });

  test("a new group starts at the next event; after a restart it replays nothing and misses nothing", async () => {
    const { instance, orders } = await setUp();
    const [record, forget] = [vi.fn(), vi.fn()];
    await orders.place(orderOf("before"));
    const first = await instance({ Audit: { record }, Cache: { forget } });
    await orders.place(orderOf("a"));
    await eventually(() => expect([idsOf(record), idsOf(forget)]).toEqual([["a"], ["a"]]));
    await first.close();
    await orders.place(orderOf("meanwhile"));
    await instance({ Audit: { record }, Cache: { forget } });
    await eventually(() => expect(record).toHaveBeenCalledTimes(2));
    await quiet();
    expect([idsOf(record), idsOf(forget)]).toEqual([["a", "meanwhile"], ["a"]]);
  });

  test("no more run at once than concurrency allows", async () => {
    const { instance, orders } = await setUp();
    let [running, most, done] = [0, 0, 0];
    const record = async () => {
      most = Math.max(most, ++running);
      await setTimeout(40);
      [running, done] = [running - 1, done + 1];
    };
    await instance({ Audit: { record } }, { concurrency: 3 });
    await Promise.all(Array.from({ length: 15 }, (_, i) => orders.place(orderOf(`o${i}`))));
    await eventually(() => expect(done).toBe(15));
    expect(most).toBe(3);
  });

  test("a handler that keeps failing is retried with growing waits, then its event is a dead letter", async () => {
    const { broker, instance, orders } = await setUp();
    const [attempts, onError, thrown] = [[], vi.fn(), new Error("database down")];
    const record = async (_, __, ctx) => {
      attempts.push({ ...ctx.event, at: Date.now() });
      throw [fail.throttled(), fail.timeout(), thrown][ctx.event.attempt - 1];
    };
    await instance({ Audit: { record } }, { maxAttempts: 3, backoffMs: 150, onError });
    await orders.place(orderOf("a"));
    await eventually(async () => expect(await deadLetters(broker)).toHaveLength(1));
    const { id } = attempts[0];
    expect(attempts.map((event) => [event.id, event.attempt])).toEqual([
      [id, 1],
      [id, 2],
      [id, 3],
    ]);
    expect(attempts[1].at - attempts[0].at).toBeGreaterThanOrEqual(140);
    expect(attempts[2].at - attempts[1].at).toBeGreaterThanOrEqual(290);
    const [letter] = await deadLetters(broker);
    expect(letter).toMatchObject({
      group: "audit",
      attempts: 3,
      cause: "Error: database down",
      message: { id, topic: "OrderService.place" },
      time: expect.any(Date),
    });
    expect(onError.mock.calls).toEqual([
      [thrown, { id, name: "OrderService.place", data: letter.message.data, group: "audit", attempts: 3 }],
    ]);
  });

  test("an event that cannot fit, cannot be read or gets a 4xx is a dead letter at once", async () => {
    const { broker, instance, orders } = await setUp();
    const confirm = vi.fn(() => Promise.reject(fail.notFound("no address")));
    await instance({ Mail: { confirm } });
    await orders.place(orderOf("x".repeat(21)));
    await orders.place(orderOf("a"));
    await broker.publish({ id: "1", topic: "OrderService.place", data: '{"version":2}' });
    await eventually(async () => expect(await deadLetters(broker)).toHaveLength(3));
    expect((await deadLetters(broker)).map(({ attempts, cause }) => `${attempts}: ${cause}`).sort()).toEqual([
      "1: 400 Invalid request: id must have at most 20 characters.",
      "1: 404 no address",
      "1: TypeError: The event's envelope has version 2, and this release reads version 1.",
    ]);
    expect(confirm).toHaveBeenCalledOnce();
  });

  test.each(["Audit", "Cache"])(
    "a replay goes to the group that failed alone (%s), and may fail again",
    async (service) => {
      const { broker, instance, orders } = await setUp();
      const confirm = vi.fn(async ({ id }) => ({ id }));
      const flaky = vi.fn().mockRejectedValueOnce(fail.gone()).mockRejectedValueOnce(fail.gone());
      await instance({ Mail: { confirm }, [service]: { record: flaky, forget: flaky } });
      await orders.place(orderOf("a"));
      for (const calls of [1, 2]) {
        await eventually(async () =>
          expect([flaky.mock.calls.length, (await deadLetters(broker)).length]).toEqual([calls, 1]),
        );
        const [{ id }] = await deadLetters(broker);
        expect([await broker.replay(id), await broker.replay(id)]).toEqual([true, false]);
      }
      await eventually(() => expect(flaky).toHaveBeenCalledTimes(3));
      await quiet();
      const events = flaky.mock.calls.map((call) => call.at(-1).event);
      expect([new Set(events.map(({ id }) => id)).size, events.map(({ attempt }) => attempt)]).toEqual([1, [1, 1, 1]]);
      expect([confirm.mock.calls.length, await deadLetters(broker)]).toEqual([1, []]);
    },
  );

  test("closing a server waits for the deliveries under way", async () => {
    const { instance, orders } = await setUp();
    const steps = [];
    const record = async () => {
      steps.push("began");
      await setTimeout(200);
      steps.push("ended");
    };
    const server = await listen(await instance({ Audit: { record } }));
    await orders.place(orderOf("a"));
    await eventually(() => expect(steps).toEqual(["began"]));
    await server.close();
    expect(steps).toEqual(["began", "ended"]);
    await instance({ Audit: { record } });
    await quiet();
    expect(steps).toHaveLength(2);
  });

  test("a delivery that outlasts the time to close is told to stop, and goes to another instance", async () => {
    const { instance, orders } = await setUp();
    const [stuck, record] = [vi.fn(() => new Promise(() => {})), vi.fn()];
    const first = await instance({ Audit: { record: stuck } });
    await orders.place(orderOf("a"));
    await eventually(() => expect(stuck).toHaveBeenCalledOnce());
    await first.close({ timeoutMs: 50 });
    expect(stuck.mock.calls[0][2].signal.aborted).toBe(true);
    await instance({ Audit: { record } });
    await eventually(() => expect(idsOf(record)).toEqual(["a"]));
  });

  test("a method that fails publishes nothing", async () => {
    const { broker, instance } = await setUp();
    const record = vi.fn();
    await instance({ Audit: { record } });
    const place = async (order) =>
      order.id === "misfit" ? { id: 5 } : order.id === "refused" ? Promise.reject(fail.gone()) : order;
    const orders = new shop.api.OrderServiceClient(shop.gateway({ Order: { place } }, { broker }));
    for (const id of ["misfit", "refused"]) await rejection(orders.place(orderOf(id)));
    await orders.place(orderOf("a"));
    await eventually(() => expect(record).toHaveBeenCalled());
    expect(idsOf(record)).toEqual(["a"]);
  });
}
