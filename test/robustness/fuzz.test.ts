import { once } from "node:events";
import http from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { damage, request } from "./requests.js";
import { seeded } from "./seed.js";
import { buildRich, expectHealthy, startRich } from "./server.js";

let api;
beforeAll(async () => {
  api = await buildRich();
});

/** One request that takes this long hangs. */
const timeout = 20_000;

async function fuzz(send, client) {
  const statuses = new Set();
  const property = fc.asyncProperty(request, async (sent) => {
    const { status, type, body } = await send(sent);
    statuses.add(status);
    const expected = sent.headers["x-rpc-timeout-ms"] === undefined ? [] : [504];
    if (status >= 500 && !expected.includes(status))
      throw new Error(`${status}: ${(await client.health()).errors.at(-1)}`);
    // Node itself refuses a head that is too large, with no body.
    if (sent.method === "HEAD" || (status === 431 && body === "")) return;
    if (status >= 400) expect(JSON.parse(body)).toMatchObject({ status, message: expect.any(String) });
    else if (type === "application/json") JSON.parse(body);
    else if (type === "text/event-stream" && expected.length === 0) expect(body).toMatch(/event: end\ndata: {}\n\n$/);
  });
  await fc.assert(property, { ...seeded(2000), timeout });
  await expectHealthy(client);
  // The requests must get far enough to mean something.
  expect([...statuses]).toEqual(expect.arrayContaining([200, 206, 400, 404, 405, 415, 416]));
}

describe("no request gives a 500, hangs or changes a prototype", { timeout: 3_600_000 }, () => {
  test("over a socket", async () => {
    const { url, client } = await startRich(api);
    await fuzz(async ({ body, ...options }) => {
      const headers = { ...options.headers, "content-length": body?.length ?? 0 };
      const [reply] = await once(http.request(url, { ...options, headers }).end(body), "response");
      return { status: reply.statusCode, type: reply.headers["content-type"], body: await text(reply) };
    }, client);
  });

  test("through gateway.fetch", async () => {
    const gateway = api.gateway();
    await fuzz(async ({ path, ...init }) => {
      const reply = await gateway.fetch(new Request(`http://gateway.test${path}`, init));
      return { status: reply.status, type: reply.headers.get("content-type"), body: await reply.text() };
    }, new api.RichServiceClient(gateway));
  });

  test("as damaged HTTP from a caller that then hangs up", async () => {
    const { url, client } = await startRich(api);
    const property = fc.asyncProperty(
      request,
      damage,
      damage,
      async ({ method, path, headers, body = Buffer.of() }, ...edits) => {
        const lines = Object.entries({ host: "a", ...headers, "content-length": body.length }).map((pair) =>
          pair.join(": "),
        );
        const head = Buffer.from(`${method} ${path} HTTP/1.1\r\n${lines.join("\r\n")}\r\n\r\n`, "latin1");
        const socket = connect(Number(new URL(url).port), "127.0.0.1");
        socket.end(Buffer.concat([edits[0](head), edits[1](body)]));
        const reply = await text(socket).catch((error) => {
          if (error.code !== "ECONNRESET") throw error;
          return "";
        });
        expect(reply).not.toMatch(/^HTTP\/1.1 500/);
      },
    );
    await fc.assert(property, { ...seeded(500), timeout });
    await expectHealthy(client);
  });
});

test("metadata with a number that overflows is a 400", async () => {
  const headers = { "x-rpc-values": '{"a":{"value":[1e999]}}' };
  const sent = new Request("http://gateway.test/RichService.metadata", { method: "POST", headers });
  expect((await api.gateway().fetch(sent)).status).toBe(400);
});
