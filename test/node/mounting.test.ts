import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { nodeHandler } from "../../dist/entries/node.js";
import { listenRaw } from "../support/service.js";
import { buildDesk, gate, report } from "./api.js";

let desk;
beforeAll(async () => {
  desk = await buildDesk();
});

const onExpress = async (gateway, path, ...before) => {
  const app = express();
  app.use(path || "/", ...before, nodeHandler(gateway));
  app.get(`${path}/own`, (_request, response) => response.send("the host's"));
  return (await listenRaw(app)).url + path;
};

const onFastify = async (gateway, path) => {
  const app = Fastify({ forceCloseConnections: true });
  const handle = nodeHandler(gateway);
  if (path === "") app.addHook("onRequest", (request, reply, done) => handle(request.raw, reply.raw, done));
  else {
    app.register(async (scope) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser("*", (_request, _body, done) => done(null));
      scope.all(`${path}/*`, (request, reply) => {
        reply.hijack();
        request.raw.url = request.url.slice(path.length);
        handle(request.raw, reply.raw);
      });
    });
  }
  app.get(`${path}/own`, async () => "the host's");
  onTestFinished(() => app.close());
  return (await app.listen({ port: 0, host: "127.0.0.1" })) + path;
};

const onHono = async (gateway, path) => {
  const app = new Hono();
  app.get(`${path}/own`, (c) => c.text("the host's"));
  app.mount(path || "/", gateway.fetch);
  return (await listenRaw(getRequestListener(app.fetch))).url + path;
};

describe.each([
  ["Express", (gateway) => onExpress(gateway, "")],
  ["Express under a path", (gateway) => onExpress(gateway, "/api")],
  ["Express after its parsers", (gateway) => onExpress(gateway, "/api", express.json(), express.urlencoded())],
  ["Express after extended forms", (gateway) => onExpress(gateway, "", express.urlencoded({ extended: true }))],
  ["Fastify", (gateway) => onFastify(gateway, "")],
  ["Fastify under a path", (gateway) => onFastify(gateway, "/api")],
  ["Hono", (gateway) => onHono(gateway, "")],
  ["Hono under a path", (gateway) => onHono(gateway, "/api")],
])("%s", (_, mount) => {
  test("calls, errors and the host's own routes", async () => {
    const url = await mount(desk.gateway());
    const note = { text: "a/b %2F+é?", tags: ["x", "y"] };
    expect(await desk.client(url).echo(note)).toEqual(note);
    expect(await desk.client(url).read(note)).toEqual(note);
    const post = async (body, headers = {}) =>
      (await fetch(`${url}/DeskService.echo`, { method: "POST", body, headers })).json();
    const asJson = { "content-type": "application/json" };
    expect(await post(gzipSync(JSON.stringify(note)), { ...asJson, "content-encoding": "gzip" })).toEqual(note);
    expect(await post(new URLSearchParams("text=a+%26&tags=x&tags=y"))).toEqual({ text: "a &", tags: ["x", "y"] });
    expect(await post(new URLSearchParams("text=a&tags=x"))).toEqual({ text: "a", tags: ["x"] });
    expect(await post(new URLSearchParams({ text: "a", tags: '["x","y"]' }))).toEqual({ text: "a", tags: ["x", "y"] });
    expect(await post('{"text": "a"}', { "content-type": "application/x-www-form-urlencoded" })).toEqual({ text: "a" });
    expect(await post('{"text":1}', asJson)).toMatchObject({ status: 400, details: [{ path: "text" }] });
    expect((await fetch(`${url}/DeskService.echo`)).headers.get("allow")).toBe("POST");
    expect(await (await fetch(`${url}/own`)).text()).toBe("the host's");
    expect((await fetch(`${url}/nowhere`)).status).toBe(404);
  });

  test("uploads and downloads", async () => {
    const url = await mount(desk.gateway());
    const body = new Blob([new Uint8Array(6e6)]).stream();
    expect(await desk.client(url).upload({ name: "a", content: { body } })).toBe(6e6);
    expect(await desk.client(url).attach({ file: new File([report], "a.txt") })).toBe(report);
    const part = await fetch(`${url}/report`, { headers: { range: "bytes=3-6" } });
    expect([part.status, await part.text()]).toEqual([206, "3456"]);
  });

  test("the refusal of a large body can be read", async () => {
    const url = await mount(desk.gateway());
    const response = await fetch(`${url}/DeskService.echo`, { method: "POST", body: new Uint8Array(2 ** 23) });
    expect(await response.json()).toMatchObject({ status: 413 });
  });

  test("a stream arrives item by item, and ends when its caller leaves", async () => {
    const left = gate();
    async function* ticks(ctx) {
      try {
        yield 1;
        if (!ctx.signal.aborted) await once(ctx.signal, "abort");
      } finally {
        left.open("left");
      }
    }
    for await (const tick of desk.client(await mount(desk.gateway({ ticks }))).ticks()) {
      expect(tick).toBe(1);
      break;
    }
    expect(await left).toBe("left");
  });
});

describe("what a body parser has spoilt is refused", () => {
  test.each(['{"text":"1+2"}', '{"text":"%41"}'])("%s sent as a form", async (body) => {
    const url = await onExpress(desk.gateway(), "", express.urlencoded());
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const response = await fetch(`${url}/DeskService.echo`, { method: "POST", body, headers });
    expect(await response.json()).toMatchObject({ status: 415, message: expect.stringContaining("application/json") });
  });

  test("an upload that was parsed, but not one that was kept as bytes", async () => {
    const onError = vi.fn();
    const client = desk.client(await onExpress(desk.gateway({}, { onError }), "", express.json(), express.raw()));
    const upload = (type) => client.upload({ name: "a", content: { body: '{ "a": 1.0 }', type } });
    expect(await upload("application/octet-stream")).toBe(12);
    await expect(upload("application/json")).rejects.toMatchObject({ status: 500 });
    expect(onError.mock.calls[0][0].message).toContain("Mount the gateway before body parsers");
  });
});
