import { readFileSync } from "node:fs";
import { get } from "node:https";
import { Server } from "node:net";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { fail } from "../../dist/entries/index.js";
import { serve } from "../../dist/entries/node.js";
import { run, succeeds } from "../support/run.js";
import { listen, rejection } from "../support/service.js";
import { requireTool } from "../support/tools.js";
import { buildDesk, dial, echoCall, gate, head } from "./api.js";

let desk;
beforeAll(async () => {
  desk = await buildDesk();
});

describe("listening", () => {
  test("a port in use is named", async () => {
    const { port } = await listen(desk.gateway());
    expect(await rejection(serve(desk.gateway(), { port, host: "127.0.0.1" }))).toMatchObject({
      code: "EADDRINUSE",
      message: `Cannot listen on port ${port} of 127.0.0.1: it is in use. Stop the program that has it, or choose another port.`,
    });
  });

  // Whether the system refuses these depends on the user and the network, so its answer is played back.
  test.each([
    ["EACCES", "no permission"],
    ["EADDRNOTAVAIL", "no such address"],
    ["ENOTFOUND", "could not be resolved"],
  ])("%s is explained", async (code, text) => {
    const spy = vi.spyOn(Server.prototype, "listen").mockImplementation(function () {
      process.nextTick(() => this.emit("error", Object.assign(new Error(code), { code })));
      return this;
    });
    const error = await rejection(serve(desk.gateway(), { port: 80, host: "127.0.0.1" }));
    spy.mockRestore();
    expect(error).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test.each([
    [{ port: Number.NaN }, "port must be a whole number from 0 to 65535, but is NaN."],
    [{ port: "9000" }, "but is '9000'."],
    [{ port: undefined }, "but is undefined."],
    [{ port: 65536 }, "but is 65536."],
    [{ host: "" }, "host must be a name or an IP address"],
    [{ host: "127.0.0.1:9000" }, "with no scheme, port or brackets"],
    [{ use: [undefined] }, "use must be a list"],
    [{ tls: {} }, "tls needs key and cert"],
    [{ tls: { key: "key.pem", cert: "cert.pem" } }, "not their paths"],
  ])("%o is refused", async (options, text) => {
    await expect(listen(desk.gateway(), options)).rejects.toThrow(text);
  });

  test.for([
    ["0.0.0.0", "127.0.0.1"],
    [undefined, "localhost"],
    ["::", "localhost"],
    ["::1", "[::1]"],
  ])("the url for host %s can be called", async ([host, name], { skip }) => {
    const server = await listen(desk.gateway(), { host }).catch((error) => {
      skip(/EADDRNOTAVAIL|EAFNOSUPPORT/.test(error.code), "This machine has no IPv6.");
      throw error;
    });
    expect(server.url).toBe(`http://${name}:${server.port}`);
    expect(await desk.client(server.url).echo({ text: "a" })).toEqual({ text: "a" });
  });
});

describe.runIf(requireTool("openssl", "apt-get install openssl"))("TLS", () => {
  test("serves, survives plain HTTP, and closes with a call and a handshake under way", async () => {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
    const names = "-subj /CN=desk -addext subjectAltName=IP:127.0.0.1";
    await succeeds(run("openssl", `${request} ${names}`.split(" "), { cwd: desk.project.root }));
    const [key, cert] = ["key.pem", "cert.pem"].map((file) => readFileSync(desk.project.path(file)));
    const [begun, finish] = [gate(), gate()];
    const read = (note) => {
      begun.open();
      return finish.then(() => note);
    };
    const server = await listen(desk.gateway({ read }), { tls: { key, cert } });
    expect(server.url).toBe(`https://127.0.0.1:${server.port}`);

    const plain = await dial(server.port);
    plain.socket.write(echoCall());
    expect(await plain.ended).not.toContain("200 OK");

    const silent = await dial(server.port);
    const reply = new Promise((resolve, reject) =>
      get(`${server.url}/notes/a`, { ca: cert }, resolve).on("error", reject),
    );
    await begun;
    const closed = server.close({ timeoutMs: Number.POSITIVE_INFINITY });
    await sleep(150);
    finish.open();
    expect((await reply).headers.connection).toBe("close");
    expect(await json(await reply)).toEqual({ text: "a" });
    await Promise.all([closed, silent.ended]);
  });

  test("is not loaded by a plain server", async () => {
    const script = `
      import { createGateway } from "lembas";
      import { serve } from "lembas/node";
      await (await serve(createGateway({ services: [] }), { port: 0, host: "127.0.0.1" })).close();
      console.log(process.moduleLoadList.filter((name) => /^NativeModule https?$/.test(name)).join());`;
    const output = await succeeds(
      run(process.execPath, ["--input-type=module", "-e", script], { cwd: desk.project.root }),
    );
    expect(output).toBe("NativeModule http\n");
  });
});

describe("what never becomes a call", () => {
  const answer = async (request, limits = {}) => {
    const { socket, ended } = await dial((await listen(desk.gateway({}, { limits }))).port);
    socket.write(request);
    const [headers, body] = (await ended).split("\r\n\r\n");
    const error = JSON.parse(body);
    expect(headers).toMatch(new RegExp(`^HTTP/1.1 ${error.status} .*Content-Type: application/json`, "s"));
    return `${error.status} ${error.message}`;
  };

  test("slow headers are a 408", async () => {
    expect(await answer("GET /notes/a HTTP/1.1\r\nHost: d", { receiveMs: 100 })).toMatch(
      /^408 .*100 ms \(limits.receiveMs\)/,
    );
  });

  test("oversized headers are a 431 that can be read while they are still being sent", async () => {
    expect(await answer(head("GET /notes/a", `X-Big: ${"x".repeat(2 ** 22)}`))).toMatch(
      /^431 .*24576 bytes.*limits.metadataBytes/,
    );
  });

  test("there is room for the metadata that limits allow", async () => {
    const { url } = await listen(desk.gateway({}, { limits: { metadataBytes: 65536 } }));
    const headers = { "x-rpc-values": `{"a":{"value":"${"x".repeat(60000)}"}}` };
    expect((await fetch(`${url}/notes/a`, { headers })).status).toBe(200);
  });

  test.each([
    ["no request line", "hello\r\n\r\n", /^400 The request is not valid HTTP/],
    ["two lengths", head("POST /DeskService.echo", "Content-Length: 1", "Content-Length: 2"), /^400 .*Content-Length/],
    ["a bad chunk", `${head("POST /DeskService.echo", "Transfer-Encoding: chunked")}zz\r\n`, /^400 .*chunk size/],
    ["no Host", "GET /notes/a HTTP/1.1\r\nConnection: close\r\n\r\n", /^400 .*Host/],
    ["an unknown expectation", head("GET /notes/a", "Expect: tea", "Connection: close"), /^417 /],
  ])("%s is refused", async (_, request, expected) => {
    expect(await answer(request)).toMatch(expected);
  });

  test("a sound request keeps its answer when nonsense follows it", async () => {
    const { socket, ended } = await dial((await listen(desk.gateway({ echo: (note) => sleep(50, note) }))).port);
    socket.write(`${echoCall()}hello\r\n\r\n`);
    expect(await ended).toMatch(/^HTTP\/1.1 200 .*\{"text":"a"\}$/s);
  });

  test("a caller who asked for Connection: close can finish sending what is refused", async () => {
    const { socket, ended } = await dial((await listen(desk.gateway())).port, { allowHalfOpen: true });
    const bytes = 2 ** 24;
    socket.write(head("POST /DeskService.echo", `Content-Length: ${bytes}`, "Connection: close"));
    expect(await new Promise((resolve) => socket.write(Buffer.alloc(bytes), resolve))).toBeFalsy();
    expect(await ended).toContain("limits.messageBytes");
  });
});

test("an upload may take longer than receiveMs while it keeps coming", async () => {
  const { socket, until } = await dial((await listen(desk.gateway({}, { limits: { receiveMs: 500 } }))).port);
  socket.write(head("PUT /files/a", "Content-Length: 24"));
  for (let i = 0; i < 24; i++) socket.write(await sleep(50, "x"));
  expect(await until("\r\n\r\n")).toMatch(/^HTTP\/1.1 200 .*Keep-Alive: timeout=620.*24$/s);
});

describe("Expect: 100-continue", () => {
  const ask = async (line, length, options = {}) => {
    const connection = await dial((await listen(desk.gateway({}, options))).port);
    connection.socket.write(head(line, `Content-Length: ${length}`, "Expect: 100-continue"));
    return connection;
  };

  test.each(["POST /DeskService.echo", "PUT /files/a"])("%s invites its body", async (line) => {
    const { socket, until } = await ask(line, 12);
    expect(await until("\r\n\r\n")).toBe("HTTP/1.1 100 Continue\r\n\r\n");
    socket.write('{"text":"a"}');
    expect(await until("Keep-Alive")).toContain("200 OK");
  });

  test.each([
    [413, "POST /DeskService.echo", 2 ** 23, {}],
    [413, "POST /DeskService.attach", 2 ** 27, {}],
    [404, "POST /nowhere", 12, {}],
    [401, "PUT /files/a", 12, { authenticate: () => Promise.reject(fail.badCredentials("Who?")) }],
  ])("a %i for %s invites none", async (status, line, length, options) => {
    expect(await (await ask(line, length, options)).ended).toMatch(
      new RegExp(`^HTTP/1.1 ${status} .*Connection: close`, "s"),
    );
  });
});
