import { beforeAll, describe, expect, test, vi } from "vitest";
import { listen, listenRaw, rejection } from "../support/service.js";
import { buildHop } from "./hop.js";

let hop;
beforeAll(async () => {
  hop = await buildHop();
});

/** A server that gives these answers in turn, then 200s. `drop` hangs up once it has read the request. */
async function scripted(...answers) {
  const requests = [];
  const server = await listenRaw(async (request, response) => {
    await request.toArray();
    const [status, headers] = [answers[requests.length] ?? 200].flat();
    requests.push({ headers: request.headers, at: Date.now() });
    if (status === "drop") request.socket.destroy();
    else response.writeHead(status, headers).end('"answer"');
  });
  return Object.assign(server, { requests });
}

describe.each([
  ["node:http", {}],
  ["fetch", { fetch }],
])("over %s", (_, transport) => {
  const connect = (url, options = {}) => new hop.Client(url, { retry: { backoffMs: 1 }, ...transport, ...options });

  test.each([503, 502, 504, 429, 408, "drop"])(
    "a GET is tried again after a %s, under one trace id",
    async (answer) => {
      const { url, requests } = await scripted(answer, answer);
      expect(await connect(url).read()).toBe("answer");
      expect([requests.length, new Set(requests.map(({ headers }) => headers["x-request-id"])).size]).toEqual([3, 1]);
    },
  );

  test.each([
    ["read", 500, {}, 1],
    ["read", 404, {}, 1],
    ["read", 503, {}, 3],
    ["read", 503, { retry: false }, 1],
    ["read", 503, { retry: { attempts: 4, backoffMs: 1 } }, 4],
    ["call", 503, {}, 1],
    ["call", "drop", {}, 1],
  ])("%s that meets a %s with %o is sent %d time(s)", async (method, answer, options, times) => {
    const { url, requests } = await scripted(...Array(5).fill(answer));
    expect((await rejection(connect(url, options)[method]())).status).toBe(answer === "drop" ? 503 : answer);
    expect(requests).toHaveLength(times);
  });

  test("a POST that may have arrived on a kept-alive connection is not repeated", async () => {
    const { url, requests } = await scripted(200, "drop");
    const client = connect(url);
    await client.call();
    expect((await rejection(client.call())).status).toBe(503);
    expect(requests).toHaveLength(2);
  });

  test("a POST that was never sent is tried again", async () => {
    const gateway = hop.gateway(async (data) => data);
    const first = await listen(gateway);
    await first.close();
    const result = connect(first.url, { retry: { attempts: 50, backoffMs: 20 } }).call("late");
    await new Promise((resolve) => setTimeout(resolve, 50));
    await listen(gateway, { port: first.port });
    expect(await result).toBe("late");
  });

  test("Retry-After is waited for, unless that would pass the deadline", async () => {
    const { url, requests } = await scripted([429, { "retry-after": "1" }], 200, [
      503,
      { "retry-after": new Date(Date.now() + 3_600_000).toUTCString() },
    ]);
    await connect(url).read(null, { timeoutMs: 20_000 });
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(990);
    expect(Number(requests[1].headers["x-rpc-timeout-ms"])).toBeLessThan(19_100);
    expect((await rejection(connect(url).read(null, { timeoutMs: 20_000 }))).status).toBe(503);
    expect(requests).toHaveLength(3);
  });

  test("a signal ends the wait between tries", async () => {
    const { url, requests } = await scripted([503, { "retry-after": "25" }]);
    const controller = new AbortController();
    const failure = rejection(connect(url).read(null, { signal: controller.signal }));
    await vi.waitFor(() => expect(requests).toHaveLength(1));
    controller.abort();
    expect((await failure).status).toBe(499);
  });

  test("a timeout covers a reply that stalls", async () => {
    const { url } = await listenRaw((_, response) => response.writeHead(200).write('"half'));
    expect((await rejection(connect(url, { timeoutMs: 100 }).call())).status).toBe(504);
  });
});

test.each(["call", "read"])(
  "%s survives connections that the server has just closed, even with retries off",
  async (method) => {
    const server = await scripted();
    const client = new hop.Client(server.url, { retry: false });
    for (let round = 0; round < 20; round++) {
      await Promise.all([client[method](), client[method](), client[method]()]);
      server.closeIdleConnections();
      expect(await client[method]()).toBe("answer");
    }
    expect(server.requests).toHaveLength(80);
  },
);

test("calls share a connection", async () => {
  const server = await scripted();
  const connected = vi.fn();
  server.on("connection", connected);
  const client = new hop.Client(server.url);
  for (let i = 0; i < 5; i++) await client.call(i);
  expect(connected).toHaveBeenCalledOnce();
});
