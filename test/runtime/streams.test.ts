import { beforeAll, describe, expect, test, vi } from "vitest";
import { createGateway, fail } from "../../dist/entries/index.js";
import { buildApi, echoHandler, listenRaw, rejection, targets } from "../support/service.js";

let api;
beforeAll(async () => {
  api = await buildApi(`
    export interface Tick { n: number; at?: Date; text?: string }
    export interface ClockService {
      /** GET /ticks */
      ticks(count: number): AsyncIterable<Tick>;
      total(ticks: AsyncIterable<Tick>): Promise<number>;
    }
  `);
});

const gatewayOf = (ticks, options = {}) =>
  createGateway({ services: [api.bindClockService(echoHandler({ ticks }))], ...options });
const aborted = (ctx) =>
  new Promise((resolve) => (ctx.signal.aborted ? resolve(null) : ctx.signal.addEventListener("abort", resolve)));

async function collect(stream) {
  const items = [];
  try {
    for await (const item of stream) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

describe.each(Object.entries(targets))("over %s", (_, reach) => {
  const connect = async (ticks, options = {}, clientOptions = {}) => {
    const [target, more] = await reach(gatewayOf(ticks, options));
    return new api.ClockServiceClient(target, { ...more, ...clientOptions });
  };

  test("items arrive in order, typed, and without undeclared fields", async () => {
    const item = (n) => ({ n, at: new Date(n), text: "a\n\ndata: \u2028😀".repeat(n * 9000) });
    const client = await connect(async function* (count) {
      for (let n = 0; n < count; n++) yield { ...item(n), secret: 1 };
    });
    expect(await collect(client.ticks(3))).toEqual({ items: [0, 1, 2].map(item) });
    expect(await collect(client.ticks(0))).toEqual({ items: [] });
    expect((await collect(client.ticks("x"))).error.status).toBe(400);
  });

  test.each([
    [() => Promise.reject(fail.gone("expired")), { status: 410, message: "expired" }, 0],
    [() => Promise.reject(new Error("secret")), { status: 500, message: "Internal server error." }, 1],
    [async () => ({ n: "wrong" }), { status: 500, message: "Internal server error." }, 1],
  ])("a failure ends the stream with its error (%#)", async (second, expected, reported) => {
    const [onError, ended] = [vi.fn(), vi.fn()];
    async function* ticks() {
      try {
        yield { n: 1 };
        yield await second();
      } finally {
        ended();
      }
    }
    const { items, error } = await collect((await connect(ticks, { onError })).ticks(1));
    expect([items, error]).toMatchObject([[{ n: 1 }], { name: "RpcError", ...expected }]);
    expect([onError.mock.calls.length, ended.mock.calls.length]).toEqual([reported, 1]);
  });

  test.each(["break", "signal", "return while waiting", "deadline"])(
    "leaving by %s fires the signal and ends the generator",
    async (how) => {
      const [onError, ended] = [vi.fn(), vi.fn()];
      async function* ticks(_, ctx) {
        try {
          yield { n: 1 };
          await aborted(ctx);
          for (;;) yield { n: 2 };
        } finally {
          ended(ctx.signal.aborted);
        }
      }
      const controller = new AbortController();
      const options = { signal: controller.signal, timeoutMs: how === "deadline" ? 700 : undefined };
      const iterator = (await connect(ticks, { onError })).ticks(1, options)[Symbol.asyncIterator]();
      expect(await iterator.next()).toEqual({ done: false, value: { n: 1 } });
      const next = how === "break" ? undefined : iterator.next();
      if (how === "signal") controller.abort();
      if (how === "signal" || how === "deadline")
        expect((await rejection(next)).status).toBe(how === "signal" ? 499 : 504);
      else
        expect(await Promise.all([next ?? { done: true }, iterator.return()])).toMatchObject([
          { done: true },
          { done: true },
        ]);
      await vi.waitFor(() => expect(ended).toHaveBeenCalledWith(true), 10_000);
      expect(onError).not.toHaveBeenCalled();
    },
  );

  test("the client's own timeout does not end a stream", async () => {
    async function* ticks(_, ctx) {
      yield { n: ctx.deadline ?? 0 };
    }
    expect(await collect((await connect(ticks, {}, { timeoutMs: 30_000 })).ticks(1))).toEqual({ items: [{ n: 0 }] });
  });

  test("a stream as a parameter is a 501", async () => {
    expect((await rejection((await connect(async function* () {})).total((async function* () {})()))).status).toBe(501);
  });
});

test("on the wire: a comment at once and on every 5 s of silence, data lines, and an end event", async () => {
  vi.useFakeTimers();
  try {
    const gateway = gatewayOf(async function* () {
      await new Promise((resolve) => setTimeout(resolve, 12_000));
      yield { n: 1 };
    });
    const reply = await gateway.fetch(new Request("http://gateway.test/ticks?count=1"));
    const text = reply.text();
    await vi.advanceTimersByTimeAsync(12_000);
    expect(reply.headers.get("content-type")).toBe("text/event-stream");
    expect(await text).toBe(':\n\n:\n\n:\n\ndata: {"n":1}\n\nevent: end\ndata: {}\n\n');
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});

test("the gateway answers a stream as a parameter with a 501", async () => {
  const reply = await gatewayOf(async function* () {}).fetch(
    new Request("http://gateway.test/ClockService.total", { method: "POST" }),
  );
  expect(reply.status).toBe(501);
});

test("a stream that is cut short is an error, not an end", async () => {
  const { url } = await listenRaw((_, response) =>
    response.writeHead(200, { "content-type": "text/event-stream" }).end('data: {"n":1}\r\n\r\n'),
  );
  expect(await collect(new api.ClockServiceClient(url).ticks(1))).toMatchObject({
    items: [{ n: 1 }],
    error: { status: 503 },
  });
});
