import compression from "compression";
import cors from "cors";
import express from "express";
import helmet from "helmet";
import morgan from "morgan";
import { beforeAll, expect, test, vi } from "vitest";
import { fail } from "../../dist/entries/index.js";
import { listen } from "../support/service.js";
import { buildDesk, dial, head, report } from "./api.js";

const origin = "https://shop.example";

let desk;
beforeAll(async () => {
  desk = await buildDesk();
});

async function withStack(methods = {}) {
  const log = [];
  const logger = morgan(":method :url :status", { stream: { write: (line) => log.push(line.trim()) } });
  const use = [logger, helmet(), cors({ origin: [origin] }), compression()];
  return { log, ...(await listen(desk.gateway(methods), { use })) };
}

test("cors, helmet, morgan and compression act on calls, preflights and unknown paths", async () => {
  const { url, log } = await withStack();
  const body = JSON.stringify({ text: report });
  const call = await fetch(`${url}/DeskService.echo`, {
    method: "POST",
    body,
    headers: { origin, "content-type": "application/json" },
  });
  expect(await call.text()).toBe(body);
  expect(Object.fromEntries(call.headers)).toMatchObject({
    "content-encoding": "gzip",
    "content-type": "application/json",
    "access-control-allow-origin": origin,
    "x-frame-options": "SAMEORIGIN",
    vary: "Origin, Accept-Encoding",
  });
  const preflight = await fetch(`${url}/DeskService.echo`, {
    method: "OPTIONS",
    headers: { origin, "access-control-request-method": "POST" },
  });
  expect(preflight.headers.get("access-control-allow-methods")).toContain("POST");
  const unknown = await fetch(`${url}/nowhere`, { headers: { origin } });
  expect(await unknown.json()).toMatchObject({ status: 404 });
  expect(unknown.headers.get("access-control-allow-origin")).toBe(origin);
  await expect
    .poll(() => log)
    .toEqual(["POST /DeskService.echo 200", "OPTIONS /DeskService.echo 204", "GET /nowhere 404"]);
});

test.each([undefined, "no-cache"])("compression holds no event back (Cache-Control: %s)", async (cacheControl) => {
  const use = [compression()];
  const authenticate = (ctx) => {
    if (cacheControl) ctx.responseHeaders.set("Cache-Control", cacheControl);
    return ctx;
  };
  const { url } = await listen(desk.gateway({}, { authenticate }), { use });
  const response = await fetch(`${url}/ticks`);
  expect(response.headers.get("content-encoding")).toBe(cacheControl ? "gzip" : null);
  let text = "";
  for await (const chunk of response.body) {
    text += Buffer.from(chunk);
    if (text.includes("data: 1")) break;
  }
  expect(text).toContain("data: 1\n\n");
});

test("a download that takes ranges is not compressed", async () => {
  const { url } = await withStack();
  const whole = await fetch(`${url}/report`);
  expect([whole.headers.get("content-length"), await whole.text()]).toEqual(["10000", report]);
  const part = await fetch(`${url}/report`, { headers: { range: "bytes=5-5004" } });
  expect([part.status, await part.text()]).toEqual([206, report.slice(5, 5005)]);
  // fetch asks for no compression along with a range, but other callers do.
  const { socket, ended } = await dial(new URL(url).port);
  socket.write(head("GET /report", "Range: bytes=5-5004", "Accept-Encoding: gzip", "Connection: close"));
  expect((await ended).split("\r\n\r\n")[1]).toBe(report.slice(5, 5005));
});

test("a long stream is compressed whole", async () => {
  async function* body() {
    for (let i = 0; i < 50; i++) yield Buffer.from(report.repeat(10));
  }
  const { url } = await withStack({ download: async () => ({ body: body(), type: "text/plain", length: 5e6 }) });
  const response = await fetch(`${url}/report`);
  expect([response.headers.get("content-encoding"), (await response.text()).length]).toEqual(["gzip", 5e6]);
});

test.each([5, 15])("a stream of 10 bytes that claims %i is not taken for whole", async (length) => {
  const download = async () => ({ body: new Blob(["0123456789"]).stream(), length });
  const { url } = await listen(desk.gateway({ download }, { onError() {} }), { use: [compression()] });
  const whole = await fetch(`${url}/report`)
    .then(async (response) => response.ok && (await response.text()))
    .catch(() => false);
  expect(whole).toBe(false);
});

const secret = new Error("secret");
test.each([
  ["passed to next", (_request, _response, next) => next(secret)],
  ["passed to next later", (_request, _response, next) => setImmediate(next, secret)],
  ["rejected with", () => Promise.reject(secret)],
  [
    "thrown",
    () => {
      throw secret;
    },
  ],
])("an error that is %s is an opaque 500, and is reported", async (_, middleware) => {
  const [onError, read] = [vi.fn(), vi.fn()];
  const { url } = await listen(desk.gateway({ read }, { onError }), { use: [cors(), middleware] });
  const response = await fetch(`${url}/notes/a`);
  expect([response.status, response.headers.get("access-control-allow-origin")]).toEqual([500, "*"]);
  expect(await response.text()).not.toContain("secret");
  expect(onError.mock.calls.map(([error, ctx]) => [error, ctx.traceId])).toEqual([
    [secret, response.headers.get("x-request-id")],
  ]);
  expect(read).not.toHaveBeenCalled();
});

test("a refusal keeps its status", async () => {
  const throttle = (request, _response, next) => next(request.method === "GET" && fail.throttled("Slow down."));
  const { url } = await listen(desk.gateway(), { use: [throttle, express.json({ limit: 5 })] });
  expect(await (await fetch(`${url}/notes/a`)).json()).toEqual({ status: 429, message: "Slow down." });
  await expect(desk.client(url).echo({ text: "abc" })).rejects.toMatchObject({ status: 413 });
});

test("a failure after the reply has begun breaks the connection", async () => {
  const broken = (_request, response, next) => response.write("half", () => next(secret));
  const { url } = await listen(desk.gateway({}, { onError() {} }), { use: [broken] });
  await expect(fetch(`${url}/notes/a`).then((response) => response.text())).rejects.toThrow();
});

test("next counts once", async () => {
  const read = vi.fn(async (note) => note);
  const twice = (_request, _response, next) => [next(), next()];
  const { url } = await listen(desk.gateway({ read }), { use: [twice] });
  expect(await desk.client(url).read({ text: "a" })).toEqual({ text: "a" });
  expect(read).toHaveBeenCalledTimes(1);
});

test("a body parser is sent the body that Expect held back", async () => {
  const { socket, until } = await dial((await listen(desk.gateway(), { use: [express.json()] })).port);
  socket.write(
    head("POST /DeskService.echo", "Content-Type: application/json", "Content-Length: 12", "Expect: 100-continue"),
  );
  await until("100 Continue");
  socket.write('{"text":"a"}');
  expect(await until("}")).toContain("200 OK");
});
