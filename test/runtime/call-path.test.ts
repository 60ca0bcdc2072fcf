import { beforeAll, describe, expect, test, vi } from "vitest";
import { fail, RpcError } from "../../dist/entries/index.js";
import { hosts, listen, listenRaw, rejection } from "../support/service.js";
import { buildHop } from "./hop.js";

let hop;
beforeAll(async () => {
  hop = await buildHop();
});

describe("middleware", () => {
  test("runs from the client's to the service's, and may change request, context and result", async () => {
    const tag = (name) => async (request, ctx, next) => [
      name,
      await next({ data: `${request.data} ${name}` }, ctx.with({ locals: { last: name } })),
    ];
    const gateway = hop.gateway(
      async (data, ctx) => `${data} ${ctx.locals.last}`,
      { middleware: [tag("a"), tag("b")] },
      { middleware: [tag("c")] },
    );
    const client = new hop.Client(gateway, { middleware: [tag("client")] });
    expect(await client.call("x")).toEqual(["client", ["a", ["b", ["c", "x client a b c c"]]]]);
  });

  test("gets a rejection from a handler that throws at once", async () => {
    const recover = (request, ctx, next) => next(request, ctx).catch(() => "recovered");
    const thrower = () => {
      throw new Error("at once");
    };
    expect(await new hop.Client(hop.gateway(thrower, { middleware: [recover] })).call()).toBe("recovered");
  });

  test("cannot drop the context unnoticed", async () => {
    const onError = vi.fn();
    const gateway = hop.gateway(async () => 1, { middleware: [(request, _, next) => next(request)], onError });
    expect((await rejection(new hop.Client(gateway).call())).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toBe("Middleware must call next(request, ctx).");
  });
});

describe("authenticate", () => {
  const authenticate = (ctx) => {
    if (ctx.authorization !== "Bearer good") throw fail.badCredentials("who?");
    return ctx.with({ locals: { user: "ann" } });
  };

  test("gives the context to go on with", async () => {
    const client = new hop.Client(hop.gateway(async (_, ctx) => ctx.locals.user, { authenticate }));
    expect(await client.call(null, { authorization: "Bearer good" })).toBe("ann");
  });

  test.each(Object.entries(hosts))("refuses before the body is read, through %s", async (_, host) => {
    const send = await host(hop.gateway(async () => 1, { authenticate }));
    let end;
    const body = new ReadableStream({
      start(controller) {
        controller.enqueue(new Uint8Array([123]));
        end = () => controller.close();
      },
    });
    const reply = await send("/HopService.call", { method: "POST", body, duplex: "half" });
    expect(await reply.json()).toEqual({ status: 401, message: "who?" });
    end();
  });

  test.each([undefined, false, true, {}])("that returns %o lets nothing through", async (value) => {
    const handler = vi.fn();
    const gateway = hop.gateway(handler, { authenticate: async () => value, onError() {} });
    expect((await rejection(new hop.Client(gateway).call())).status).toBe(500);
    expect(handler).not.toHaveBeenCalled();
  });
});

describe("errors", () => {
  const throwing = (error, options = {}) => hop.gateway(() => Promise.reject(error), options);

  test.each(
    Object.entries({
      badRequest: 400,
      badCredentials: 401,
      paymentRequired: 402,
      permissionDenied: 403,
      notFound: 404,
      methodNotAllowed: 405,
      timeout: 408,
      alreadyExists: 409,
      gone: 410,
      tooLarge: 413,
      unsupportedFormat: 415,
      throttled: 429,
      unexpected: 500,
      notImplemented: 501,
      badGateway: 502,
      unavailable: 503,
      deadlineExceeded: 504,
    }),
  )("fail.%s is a %d, which its test alone recognises through causes", async (name, status) => {
    const error = await rejection(new hop.Client(throwing(fail[name]("why"))).call());
    expect(error).toMatchObject({ status, message: "why" });
    const recognised = Object.keys(fail).filter(
      (key) => /^is[A-Z]/.test(key) && fail[key](new Error("outer", { cause: error })),
    );
    expect(recognised).toEqual([`is${name[0].toUpperCase()}${name.slice(1)}`]);
  });

  test("a subclass keeps its status, message and details, and its cause stays at home", async () => {
    class OutOfStock extends RpcError {}
    const details = [{ path: "items[0]", message: "none left" }];
    const send = await hosts.serve(throwing(new OutOfStock(422, "no stock", { details, cause: "secret" })));
    expect(await (await send("/read")).json()).toEqual({ status: 422, message: "no stock", details });
  });

  test.each([
    [new Error("secret")],
    ["secret"],
    [undefined],
    [{ status: 404, message: "secret" }],
    [new RpcError(200, "secret")],
  ])("%o is a 500 that only onError hears of", async (thrown) => {
    const onError = vi.fn();
    const error = await rejection(new hop.Client(throwing(thrown, { onError })).call(null, { traceId: "t-7" }));
    expect(error).toMatchObject({ status: 500, message: "Internal server error.", code: 13 });
    expect(onError.mock.calls).toEqual([[thrown, expect.objectContaining({ traceId: "t-7" })]]);
  });

  test("by default, and when onError itself fails, the error goes to stderr with the trace id", async () => {
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    for (const onError of [undefined, () => Promise.reject(new Error("worse"))]) {
      await rejection(new hop.Client(throwing(new Error("bad"), { onError })).call(null, { traceId: "t-8" }));
    }
    expect(printed.mock.calls.map((call) => call.slice(1, 3))).toEqual(Array(2).fill(["HopService.call", "t-8"]));
    printed.mockRestore();
  });

  test.each([
    ["a 404 passes on", fail.notFound("no user"), {}, 404],
    ["a 401 for the caller's credentials passes on", fail.badCredentials("no user"), {}, 401],
    ["a 401 for the client's own becomes a 502", fail.badCredentials("no user"), { authorization: "own" }, 502],
    ["a third party's 403 becomes a 502", fail.permissionDenied("no user"), { forward: false }, 502],
  ])("left uncaught in a handler, %s", async (_, thrown, options, status) => {
    const inner = new hop.Client((await listen(throwing(thrown))).url, options);
    const onError = vi.fn();
    const outer = new hop.Client(hop.gateway((data, ctx) => inner.call(data, ctx), { onError }));
    const error = await rejection(outer.call(null, { authorization: "inherited" }));
    expect(error).toMatchObject({ status, message: status === 502 ? "Bad gateway." : "no user" });
    expect(onError).toHaveBeenCalledTimes(status === 502 ? 1 : 0);
  });

  test("a server that is not reached is a 503 to the client, and a 502 to that client's caller", async () => {
    const server = await listen(throwing(null));
    await server.close();
    const inner = new hop.Client(server.url, { retry: false });
    expect(await rejection(inner.call())).toMatchObject({
      status: 503,
      message: expect.stringContaining("ECONNREFUSED"),
    });
    const outer = new hop.Client(hop.gateway((data, ctx) => inner.call(data, ctx), { onError() {} }));
    expect(await rejection(outer.call())).toMatchObject({ status: 502, message: "Bad gateway." });
  });

  test.each([
    [404, '{"Status":404,"Message":"gone"}', 404, "gone"],
    [500, '{"error":"broken"}', 500, "broken"],
    [409, '"taken"', 409, "taken"],
    [502, "<h1>Bad Gateway</h1>\n", 502, "<h1>Bad Gateway</h1>"],
    [503, "", 503, "HTTP 503"],
    [200, "<html>", 502, "The reply to HopService.call cannot be used: it is not JSON."],
  ])("a client reads a %d with the body %s", async (sent, body, status, message) => {
    const { url } = await listenRaw((_, response) => response.writeHead(sent).end(body));
    const error = await rejection(new hop.Client(url).call());
    expect(error).toBeInstanceOf(RpcError);
    expect(error).toMatchObject({ status, message });
  });

  test("a credential with a line break is refused without being quoted", async () => {
    const error = await rejection(new hop.Client(throwing(null)).call(null, { authorization: "secret\r\nX: 1" }));
    expect(error).toBeInstanceOf(RpcError);
    expect(error.message).toMatch(/^The header authorization has a character that HTTP cannot carry.$/);
  });

  test.each(["localhost:9000", "ftp://127.0.0.1", "http://user:pass@127.0.0.1", undefined])(
    "%s is no target",
    (target) => {
      expect(() => new hop.Client(target)).toThrow("A client needs a gateway, or a URL");
    },
  );
});
