import { getEventListeners } from "node:events";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { createContext, fail } from "../../dist/entries/index.js";
import { hosts, listen, rejection, targets } from "../support/service.js";
import { buildHop, describeContext } from "./hop.js";

let hop;
beforeAll(async () => {
  hop = await buildHop();
});

describe.each(Object.entries(targets))("over %s", (name, reach) => {
  const connect = async (gateway, options = {}) => {
    const [target, more] = await reach(gateway);
    return new hop.Client(target, { ...more, ...options });
  };
  const twoHops = async (options, change = (ctx) => ctx) => {
    const inner = await connect(hop.gateway(describeContext), options);
    return connect(hop.gateway((data, ctx) => inner.call(data, change(ctx))));
  };

  test("the context follows to the next hop, but its local values do not", async () => {
    const metadata = { note: 'a "b"\r\nX-Evil: 日本語 😀', nested: { list: [1, null] } };
    const traceparent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
    const client = await twoHops({}, (ctx) => ctx.with({ metadata: { hop: 1 }, locals: { user: "ann" } }));
    const options = { authorization: "Bearer a", traceId: "t-1", traceparent, metadata, timeoutMs: 60_000 };
    expect(await client.call(null, options)).toEqual({
      authorization: "Bearer a",
      traceId: "t-1",
      traceparent,
      metadata: { ...metadata, hop: 1 },
      deadline: expect.closeTo(Date.now() + 60_000, -4),
      locals: {},
      route: { service: "HopService", method: "call", roles: [], transport: name === "a gateway" ? "local" : "http" },
    });
  });

  test.each([
    ["the client's own beat inherited ones", { authorization: "own" }, undefined, "own"],
    ["a function gives the client's own", { authorization: async () => "fresh" }, undefined, "fresh"],
    ["a header counts as the client's own", { headers: { Authorization: "own" } }, undefined, "own"],
    ["those given for the call beat all", { authorization: "own" }, "given", "given"],
    ["empty ones given for the call send none", { authorization: "own" }, "", undefined],
    ["forward: false inherits none", { forward: false }, undefined, undefined],
    ["forward: false still sends those given", { forward: false }, "given", "given"],
  ])("credentials: %s", async (_, options, authorization, expected) => {
    const client = await twoHops(options, (ctx) => ctx.with({ authorization }));
    expect((await client.call(null, { authorization: "inherited" })).authorization).toBe(expected);
  });

  test("forward: false sends only the metadata given for the call, not what middleware set", async () => {
    const inner = await connect(hop.gateway(describeContext), { forward: false });
    const outer = hop.gateway((data, ctx) => inner.call(data, ctx.with({ metadata: { given: 1 } })), {
      authenticate: (ctx) => ctx.with({ authorization: "normalised" }),
      middleware: [(request, ctx, next) => next(request, ctx.with({ metadata: { tenant: 7 } }))],
    });
    const seen = await (await connect(outer)).call(null, { metadata: { inherited: 1 } });
    expect([seen.authorization, seen.metadata]).toEqual([undefined, { given: 1 }]);
  });

  test("cancelling a call fires the signal two hops on", async () => {
    let signal;
    const inner = await connect(
      hop.gateway((_, ctx) => {
        signal = ctx.signal;
        return new Promise((resolve) => signal.addEventListener("abort", () => resolve(null)));
      }),
    );
    const client = await connect(hop.gateway((data, ctx) => inner.call(data, ctx)));
    const controller = new AbortController();
    const failure = rejection(client.call(null, { signal: controller.signal }));
    await vi.waitFor(() => expect(signal).toBeDefined(), 10_000);
    controller.abort();
    expect(await failure).toMatchObject({ name: "RpcError", status: 499, code: 1 });
    await vi.waitFor(() => expect(signal.aborted).toBe(true), 10_000);
  });

  test("a call past its deadline is a 504, and a nested call is then not sent", async () => {
    const reached = vi.fn(async () => null);
    const inner = await connect(hop.gateway(reached));
    let nested;
    const outer = hop.gateway(async (data, ctx) => {
      await new Promise((resolve) => ctx.signal.addEventListener("abort", resolve));
      nested = await rejection(inner.call(data, ctx));
    });
    const client = await connect(outer, { timeoutMs: 500 });
    expect(fail.isDeadlineExceeded(await rejection(client.call()))).toBe(true);
    await vi.waitFor(() => expect([499, 504]).toContain(nested?.status), 10_000);
    expect(reached).not.toHaveBeenCalled();
  });

  test("a timeout given for the call replaces the client's own", async () => {
    const client = await connect(hop.gateway(describeContext), { timeoutMs: 20_000 });
    expect((await client.call(null, { timeoutMs: 900_000 })).deadline).toBeGreaterThan(Date.now() + 800_000);
    expect((await client.call()).deadline).toBeLessThan(Date.now() + 30_000);
  });
});

describe.each(Object.entries(hosts))("through %s", (_, host) => {
  test("a trace id is honoured, else taken from traceparent, else made, and always echoed", async () => {
    const send = await host(hop.gateway(describeContext));
    const idFor = async (headers, path = "/read") => (await send(path, { headers })).headers.get("x-request-id");
    expect(await idFor({ "x-request-id": "mine" })).toBe("mine");
    expect(await idFor({ "x-request-id": "mine" }, "/nothing")).toBe("mine");
    expect(await idFor({ traceparent: `00-${"ab".repeat(16)}-${"cd".repeat(8)}-01` })).toBe("ab".repeat(16));
    expect(await idFor({ "x-request-id": "x".repeat(201) })).toMatch(/^[0-9a-f]{32}$/);
    expect(await idFor({})).not.toBe(await idFor({}));
  });

  test("request headers can be read, and response headers go out with a failure too", async () => {
    const gateway = hop.gateway(async (_, ctx) => {
      ctx.responseHeaders.append("Set-Cookie", `a=${ctx.requestHeaders.get("x-mine")}`);
      ctx.with({}).responseHeaders.append("Set-Cookie", "b=2");
      ctx.responseHeaders.set("Content-Length", "1");
      throw fail.throttled();
    });
    const reply = await (await host(gateway))("/read", { headers: { "x-mine": "1" } });
    expect([reply.headers.getSetCookie(), await reply.json()]).toEqual([
      ["a=1", "b=2"],
      { status: 429, message: "Throttled." },
    ]);
  });

  test.each([
    [{ "x-rpc-values": "{" }],
    [{ "x-rpc-values": '{"a":1}' }],
    [{ "x-rpc-metadata": "[]" }],
    [{ "x-rpc-timeout-ms": "soon" }],
  ])("the header %o is a 400", async (headers) => {
    expect((await (await host(hop.gateway(describeContext)))("/read", { headers })).status).toBe(400);
  });

  test("the server keeps a deadline by itself", async () => {
    const send = await host(hop.gateway(() => new Promise(() => {})));
    expect((await send("/read", { headers: { "x-rpc-timeout-ms": "20" } })).status).toBe(504);
  });
});

test("a context is immutable, and a later deadline does not replace an earlier one", () => {
  const first = createContext({ metadata: { a: 1, b: 2 }, timeoutMs: 1000 });
  const second = first.with({ metadata: { a: undefined, c: 3 }, timeoutMs: 9000 });
  expect([first.metadata, second.metadata]).toEqual([
    { a: 1, b: 2 },
    { b: 2, c: 3 },
  ]);
  expect([second.deadline, second.traceId]).toEqual([first.deadline, first.traceId]);
  expect(Object.isFrozen(second.metadata)).toBe(true);
});

test("a context's signal fires at its deadline, or with any signal it was given", async () => {
  const controller = new AbortController();
  const cancelled = createContext({ signal: controller.signal }).with({ timeoutMs: 1e12 }).signal;
  const timed = createContext({ signal: controller.signal, timeoutMs: 5 }).signal;
  await vi.waitFor(() => expect(fail.isDeadlineExceeded(timed.reason)).toBe(true));
  expect(cancelled.aborted).toBe(false);
  controller.abort();
  expect(cancelled.aborted).toBe(true);
});

test("on Node, a call builds no Request, Response, Headers or AbortController", async () => {
  const client = new hop.Client((await listen(hop.gateway(async (data) => data))).url, { timeoutMs: 30_000 });
  const built = [];
  for (const name of ["Request", "Response", "Headers", "AbortController"]) {
    const construct = (target, args) => built.push(name) && Reflect.construct(target, args);
    vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
  }
  try {
    expect([await client.call(1), await client.read(2), built]).toEqual([1, 2, []]);
    void createContext().signal;
    expect(built).toEqual(["AbortController"]);
  } finally {
    vi.unstubAllGlobals();
  }
});

test("many calls under one signal add one listener, and all are cancelled", async () => {
  const client = new hop.Client(hop.gateway(() => new Promise(() => {})));
  const controller = new AbortController();
  const failures = Array.from({ length: 15 }, () => rejection(client.call(null, { signal: controller.signal })));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  controller.abort();
  expect((await Promise.all(failures)).map((error) => error.status)).toEqual(Array(15).fill(499));
});

test("a method can be given to map", async () => {
  const client = new hop.Client(hop.gateway(async (data) => data));
  expect(await Promise.all(["a", "b"].map(client.call.bind(client)))).toEqual(["a", "b"]);
});
