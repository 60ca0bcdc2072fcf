import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { run } from "../support/run.js";
import { listen, rejection } from "../support/service.js";
import { buildDesk, dial, echoCall, gate, head, report } from "./api.js";

// With no limit, a close that waits for the wrong thing fails its test by never ending.
const forever = { timeoutMs: Number.POSITIVE_INFINITY };

let desk;
beforeAll(async () => {
  desk = await buildDesk();
});

test("a call under way finishes and says Connection: close, while the port is shut", async () => {
  const [begun, finish] = [gate(), gate()];
  const echo = (note) => {
    begun.open();
    return finish.then(() => note);
  };
  const server = await listen(desk.gateway({ echo }));
  const [busy, idle] = [await dial(server.port), await dial(server.port)];
  busy.socket.write(echoCall());
  await begun;
  const closes = [server.close(forever), server.close()];
  await idle.ended;
  expect(await rejection(dial(server.port))).toMatchObject({ code: "ECONNREFUSED" });
  expect(await Promise.race([...closes, sleep(50, "waiting")])).toBe("waiting");
  finish.open();
  expect(await busy.ended).toMatch(/^HTTP\/1.1 200 .*Connection: close.*\{"text":"a"\}$/s);
  await Promise.all([...closes, server.close()]);
});

test("idle, silent and half-begun connections do not hold it open", async () => {
  const server = await listen(desk.gateway());
  const [idle, silent, half] = [await dial(server.port), await dial(server.port), await dial(server.port)];
  idle.socket.write(echoCall());
  await idle.until("}");
  half.socket.write("GET /no");
  await server.close(forever);
  expect(await Promise.all([silent.ended, half.ended])).toEqual(["", ""]);
  expect(await idle.ended).toContain("200 OK");
});

test("a busy keep-alive caller is told to go, and every call it sent is answered", async () => {
  const server = await listen(desk.gateway());
  const { socket, ended, until } = await dial(server.port);
  let sent = 0;
  const send = () => socket.write(echoCall(), () => sent++);
  socket.on("data", (text) => text.includes("Connection: close") || send());
  send();
  await until("}");
  await server.close(forever);
  expect((await ended).match(/200 OK/g)).toHaveLength(sent);
  expect(await ended).toContain("Connection: close");
});

test("connections that are still queued for the port are served", async () => {
  const server = await listen(desk.gateway());
  const calls = Array.from({ length: 50 }, async () => {
    const { socket, ended } = await dial(server.port);
    socket.write(echoCall("X-Forwarded-For: 127.0.0.1", "Connection: close"));
    return (await ended).split("\r\n")[0];
  });
  await server.close(forever);
  expect(await Promise.all(calls)).toEqual(Array(50).fill("HTTP/1.1 200 OK"));
});

test("a proxy may still use a connection that it has kept", async () => {
  const server = await listen(desk.gateway());
  const { socket, ended, until } = await dial(server.port);
  socket.write(echoCall("X-Forwarded-For: 127.0.0.1"));
  await until("}");
  const closed = server.close(forever);
  await sleep(300);
  socket.write(echoCall());
  expect(await ended).toMatch(/200 OK.*keep-alive.*200 OK.*Connection: close/s);
  await closed;
});

test("a download that has begun is completed for a slow reader", async () => {
  const body = Buffer.from(report.repeat(2000));
  const server = await listen(desk.gateway({ download: async () => ({ body }) }));
  const response = await fetch(`${server.url}/report`);
  const closed = server.close(forever);
  await sleep(200);
  expect((await response.arrayBuffer()).byteLength).toBe(body.length);
  await closed;
});

test("at the limit, which a later call can bring forward, signals fire and generators end", async () => {
  const ended = [];
  const begun = gate();
  const gateway = desk.gateway({
    async echo(note, ctx) {
      begun.open();
      await once(ctx.signal, "abort");
      ended.push("call");
      return note;
    },
    async *ticks() {
      try {
        for (;;) yield report.length;
      } finally {
        ended.push("stream");
      }
    },
  });
  const server = await listen(gateway);
  const call = rejection(desk.client(server.url).echo({ text: "a" }));
  await begun;
  const stream = await dial(server.port);
  stream.socket.write(head("GET /ticks"));
  await stream.until("data: 1");
  stream.socket.pause();
  await Promise.all([server.close(forever), server.close({ timeoutMs: 100 })]);
  expect(ended.sort()).toEqual(["call", "stream"]);
  expect((await call).status).toBeGreaterThanOrEqual(500);
});

test("a senseless limit is refused, and the server stays up", async () => {
  const server = await listen(desk.gateway());
  await expect(server.close({ timeoutMs: Number.NaN })).rejects.toThrow("timeoutMs must be a number");
  expect((await fetch(`${server.url}/notes/a`)).status).toBe(200);
});

test("signals are listened for only when asked, and only until it closes", async () => {
  const before = process.listenerCount("SIGTERM");
  await listen(desk.gateway());
  expect(process.listenerCount("SIGTERM")).toBe(before);
  const server = await listen(desk.gateway(), { closeOnSignals: true });
  expect(process.listenerCount("SIGTERM")).toBe(before + 1);
  await server.close();
  expect(process.listenerCount("SIGTERM")).toBe(before);
});

test.each(["SIGTERM", "SIGINT"])(
  "%s, even twice, lets the calls of every server finish, then exits",
  async (signal) => {
    const script = `
    import { setTimeout as sleep } from "node:timers/promises";
    import { createGateway } from "lembas";
    import { serve } from "lembas/node";
    const notFound = async () => {
      process.kill(process.pid, "${signal}");
      await sleep(50);
      process.kill(process.pid, "${signal}");
      await sleep(200);
      console.log("finished");
      return new Response();
    };
    const options = { port: 0, host: "127.0.0.1", closeOnSignals: true };
    await serve(createGateway({ services: [] }), options);
    const { url } = await serve(createGateway({ services: [], notFound }), options);
    setInterval(() => {}, 1000);
    await fetch(url);`;
    const result = await run(process.execPath, ["--input-type=module", "-e", script], { cwd: desk.project.root });
    expect(result).toEqual({ code: 0, stdout: "finished\n", stderr: "" });
  },
);
