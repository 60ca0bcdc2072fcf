import assert from "node:assert";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import cors from "cors";
import { createGateway, fail, RpcError, redirect } from "../../dist/entries/index.js";
import { serve } from "../../dist/entries/node.js";
import type { Project } from "../support/project.js";
import { everything, names, order, searches } from "./samples.js";

const text = (content) => new Response(content.body).text();
const sorted = (record) => Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

function compare(actual, expected) {
  try {
    assert.deepStrictEqual(actual, expected);
    return "same";
  } catch (error) {
    return error.message;
  }
}

async function* megabytes(count, thenFail = false) {
  for (let i = 0; i < count; i++) yield new Uint8Array(2 ** 20);
  if (thenFail) await setTimeout(200).then(() => Promise.reject(fail.unavailable()));
}

function labHandler(Money, awayUrl) {
  const samples = everything(Money);
  let openStreams = 0;
  const identity = (ctx) => `${ctx.authorization ?? "nobody"} ${JSON.stringify(sorted(ctx.metadata))}`;
  const downloads = {
    note: () => ({ body: "héllo", type: "text/plain", fileName: 'a "b"\r\n 日本語 100%.txt' }),
    big: () => ({ body: megabytes(32) }),
    cut: () => ({ body: megabytes(1, true) }),
    whoami: (ctx) => ({ body: identity(ctx) }),
  };
  const describeFile = async (file) => `${file.name}|${file.type}|${await file.text()}`;
  return {
    add: async (a, b) => a + b,
    greet: async (name, greeting = "Hello") => `${greeting}, ${name}`,
    ping: async () => {},
    maybe: async (found) => (found ? "found" : undefined),
    sample: async (index) => samples[index],
    check: async (index, value) => compare(value, samples[index]),
    place: async ({ id, state, payment, items, placedAt, note, priority }) =>
      [
        id,
        state,
        payment.last4 ?? payment.kind,
        items.map((item) => `${item.quantity}x${item.sku}`),
        placedAt.toISOString(),
        note ?? "-",
        priority,
      ].join(" "),
    lastOrder: async () => order,
    searchSamples: async () => searches,
    search: async (search) => compare(search, searches[search.index]),
    key: async (key) => key,
    allKeys: async () => "the wrong route",
    remove: async (path, force) => `${path} ${force}`,
    rename: async ({ user }) => `${user.id} ${user.name}`,
    async fail(status) {
      if (status === 500) throw new Error("secret");
      throw new RpcError(status, "Nö such thing.", { details: [{ path: "status", message: "was asked for" }] });
    },
    whoami: async (ctx) => identity(ctx),
    sleep: (ms, ctx) => setTimeout(ms, ctx.deadline !== undefined, { signal: ctx.signal }),
    download: async (name, ctx) => downloads[name]?.(ctx) ?? Promise.reject(fail.notFound("No such file.")),
    moved: async (where) => redirect(where === "home" ? "/v1/downloads/whoami" : `${awayUrl}/file?signature=a%2Fb`),
    async upload({ folder, tags, file }) {
      const body = await text(file);
      return [folder, tags, file.fileName ?? "-", file.type, body.length > 100 ? body.length : body].join("|");
    },
    submit: async ({ title, cover, pages }) =>
      [title, ...(await Promise.all([...(cover ? [cover] : []), ...pages].map(describeFile)))].join(";"),
    async *ticks(count, ending, ctx) {
      openStreams++;
      try {
        for (let n = 0; n < count; n++) yield { n, text: n === 1 ? "é\n\n\u2028".repeat(50_000) : "" };
        if (ending === "error") throw fail.gone("Expired.");
        if (ending === "never") await once(ctx.signal, "abort");
      } finally {
        openStreams--;
      }
    },
    async ticksClosed() {
      for (let tries = 0; tries < 200 && openStreams > 0; tries++) await setTimeout(25);
      return openStreams === 0;
    },
    hiddenMethod: async () => ({ secret: "" }),
  };
}

/** Servers that are not this gateway, each under a base path of its own. */
async function impostors(request: Request) {
  const [, base, method] = /^\/(\w+)\/v1\/(?:LabService\.)?(.*)/.exec(new URL(request.url).pathname) ?? [];
  const sent = await request.text();
  if (base === "newer" && method === "place") {
    const { state, payment } = JSON.parse(sent);
    return Response.json(`${state} ${payment.kind} ${payment.code}`);
  }
  const newer = {
    order_id: "1",
    state: "refunded",
    payment: { kind: "voucher", code: "X" },
    items: null,
    placedAt: "2030-01-31T11:00:00.123456789+02:00",
    added: {},
  };
  const replies = {
    newer: () => Response.json(newer),
    abide: () => Response.json({ Status: 404, Message: "From Abide." }, { status: 404 }),
    oto: () => Response.json({ error: "From Oto." }, { status: 500 }),
    proxy: () => new Response("From a proxy.\n", { status: 502 }),
    html: () => new Response("<html>"),
    misfit: () => Response.json({ order_id: true }),
    cut: () =>
      new Response(': hi\r\n\r\ndata: {"n":0,\r\ndata: "text":""}\r\n\r\n', {
        headers: { "content-type": "text/event-stream" },
      }),
  };
  return replies[base]?.() ?? new Response("No such impostor.", { status: 404 });
}

/** Serves the three definitions of a project in which their gateways are compiled. */
export async function startLab(project: Project) {
  const away = createServer((request, response) => {
    const leaked = Object.keys(request.headers).filter((name) => /^(authorization|x-)/.test(name));
    response
      .writeHead(200, { "access-control-allow-origin": "*" })
      .end(`${request.method} ${request.url} leaked:${leaked}`);
  }).listen(0, "127.0.0.1");
  await once(away, "listening");
  const [{ Money }, lab, stock, named] = await Promise.all(
    ["lab.js", ...["lab", "stock", "names"].map((name) => `gen/${name}.gen.gateway.js`)].map((file) =>
      project.import(file),
    ),
  );
  const namesHandler = { sample: async () => names(), check: async (value) => compare(value, names()) };
  const gateway = createGateway({
    services: [
      lab.bindLabService(labHandler(Money, `http://127.0.0.1:${away.address().port}`)),
      stock.bindStockService({ find: async (sku) => ({ shelf: `shelf of ${sku}`, state: "sealed" }) }),
      named.bindNamesService(new Proxy(namesHandler, { get: (own, name) => own[name] ?? (async () => {}) })),
    ],
    notFound: impostors,
    onError() {},
  });
  const server = await serve(gateway, { port: 0, host: "127.0.0.1", use: [cors()] });
  // A port that was ours a moment ago, and that nothing listens on now.
  const dead = await serve(gateway, { port: 0, host: "127.0.0.1" });
  await dead.close();
  return {
    url: server.url,
    deadUrl: dead.url,
    async close() {
      away.close();
      away.closeAllConnections();
      await server.close({ timeoutMs: 500 });
    },
  };
}
