import { once } from "node:events";
import { context, metrics, SpanKind, trace } from "@opentelemetry/api";
import { AlwaysOffSampler, NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import * as names from "@opentelemetry/semantic-conventions";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { fail } from "../../dist/entries/index.js";
import { clientTelemetry, serverTelemetry } from "../../dist/entries/otel.js";
import { listenRaw, rejection } from "../support/service.js";
import { buildTraced, createSdk, outcome, targets } from "./sdk.js";

const TRACE = "0af7651916cd43dd8448eb211c80319c";
const PARENT = "b7ad6b7169203331";
const traceparent = `00-${TRACE}-${PARENT}-01`;
const id = { id: "7" };
const throwing = (error) => () => {
  throw error;
};

let connect;
let sdk;
beforeAll(async () => {
  connect = await buildTraced();
});
beforeEach(() => {
  sdk = createSdk();
  // For its context manager alone.
  new NodeTracerProvider().register({ propagator: null });
  trace.disable();
  return () => context.disable();
});

describe.each(Object.entries(targets))("over %s", (name, reach) => {
  test("a call has two linked spans and two durations, by the conventions and with nothing private", async () => {
    const client = await connect(reach, sdk);
    const options = { authorization: "Bearer secret", metadata: { key: "secret" }, traceId: "r-1" };
    expect(await client.get({ id: "secret" }, options)).toEqual({ id: "secret" });
    const attributes = {
      [names.ATTR_RPC_SYSTEM_NAME]: "lembas",
      [names.ATTR_RPC_METHOD]: "ShopService/get",
      [names.ATTR_RPC_STATUS_CODE]: "OK",
      "lembas.transport": name === "a socket" ? "http" : "local",
    };
    expect(sdk.lineage(await sdk.serverSpan())).toEqual(["CLIENT ShopService/get", "SERVER ShopService/get"]);
    for (const span of [await sdk.serverSpan(), await sdk.clientSpan()]) {
      expect(span.attributes).toEqual({ ...attributes, "lembas.request_id": "r-1" });
      expect(outcome(span)).toEqual(["OK", "fine"]);
    }
    const recorded = await sdk.metrics();
    expect(recorded.map(({ descriptor }) => [descriptor.name, descriptor.unit])).toEqual([
      [names.METRIC_RPC_SERVER_CALL_DURATION, "s"],
      [names.METRIC_RPC_CLIENT_CALL_DURATION, "s"],
    ]);
    for (const { dataPoints } of recorded) {
      expect(dataPoints.map((point) => [point.attributes, point.value.count])).toEqual([[attributes, 1]]);
      expect(dataPoints[0].value.buckets.boundaries.slice(0, 2)).toEqual([0.005, 0.01]);
    }
  });

  test.each([
    ["with ctx", true],
    ["without ctx", false],
  ])("a handler's span and its call %s nest", async (_, pass) => {
    const inner = await connect(reach, sdk);
    const get = (request, ctx) =>
      sdk.tracer.startActiveSpan("work", (span) => inner.find(request, pass ? ctx : {}).finally(() => span.end()));
    const client = await connect(reach, sdk, { get });
    await sdk.tracer.startActiveSpan("job", (span) => client.get(id).finally(() => span.end()));
    expect(sdk.lineage(sdk.spans()[0])).toEqual([
      "job",
      "CLIENT ShopService/get",
      "SERVER ShopService/get",
      "work",
      "CLIENT ShopService/find",
      "SERVER ShopService/find",
    ]);
  });

  test("with no context manager, ctx alone links the hops and carries the trace state", async () => {
    context.disable();
    const inner = await connect(reach, sdk);
    const client = await connect(reach, sdk, { get: (request, ctx) => inner.find(request, ctx) });
    await client.get(id, { traceparent, tracestate: "a=1,b=2" });
    expect(sdk.lineage(sdk.spans()[0])).toHaveLength(4);
    expect(sdk.spans()[0].spanContext().traceId).toBe(TRACE);
    expect(sdk.spans()[0].spanContext().traceState.serialize()).toBe("a=1,b=2");
    expect(sdk.spans().at(-1).parentSpanContext.spanId).toBe(PARENT);
  });

  test("a trace that is not sampled stays so at the next hop, and is still measured", async () => {
    const off = createSdk({ sampler: new AlwaysOffSampler() });
    await (await connect(reach, sdk, {}, {}, { middleware: [clientTelemetry(off.providers)] })).get(id);
    expect(sdk.spans()).toEqual([]);
    expect((await sdk.metrics())[0].dataPoints[0].value.count).toBe(1);
  });

  test("with no SDK the trace context passes as it came; global providers may be set later", async () => {
    const get = async (_, ctx) => ({ id: `${ctx.traceparent} ${ctx.tracestate}` });
    const client = await connect(reach, {}, { get });
    expect(await client.get(id)).toEqual({ id: "undefined undefined" });
    expect(await client.get(id, { traceparent, tracestate: "a=1" })).toEqual({ id: `${traceparent} a=1` });
    trace.setGlobalTracerProvider(sdk.providers.tracerProvider);
    metrics.setGlobalMeterProvider(sdk.providers.meterProvider);
    onTestFinished(() => metrics.disable());
    await client.get(id);
    expect([sdk.spans().length, (await sdk.metrics()).length]).toEqual([2, 2]);
  });

  test.each([
    ["a refusal", { get: throwing(fail.notFound("no secret")) }, {}, ["NOT_FOUND", "fine"]],
    ["authenticate's 401", {}, { authenticate: throwing(fail.badCredentials("secret")) }, ["UNAUTHENTICATED", "fine"]],
    ["a bug", { get: throwing(new RangeError("oops")) }, {}, ["INTERNAL", "error", "RangeError: oops"]],
    ["a bug in authenticate", {}, { authenticate: throwing("oops") }, ["INTERNAL", "error", "string: oops"]],
    ["a 503", { get: throwing(fail.unavailable("busy")) }, {}, ["UNAVAILABLE", "error", "RpcError: busy"]],
    ["a misfit", { get: async () => ({ id: 1 }) }, {}, ["INTERNAL", "error", expect.stringMatching(/\bid\b.*string/)]],
  ])("%s", async (_, methods, options, expected) => {
    await rejection((await connect(reach, sdk, methods, options)).get(id));
    expect(outcome(await sdk.serverSpan())).toEqual(expected);
    expect(outcome(await sdk.clientSpan())).toEqual([expected[0], "error"]);
    expect(JSON.stringify(sdk.spans().map((span) => [span.attributes, span.status]))).not.toContain("secret");
    const [server, client] = (await sdk.metrics()).map(({ dataPoints }) => dataPoints[0].attributes["error.type"]);
    expect([server, client]).toEqual([expected[1] === "error" ? expected[0] : undefined, expected[0]]);
  });

  test("the exception behind a 500 has its causes, and onError is told once, under the span", async () => {
    const thrown = Object.assign(new Error("outer", { cause: new Error("inner") }), { code: "E1" });
    const seen = [];
    const onError = (error) => void seen.push([error, trace.getActiveSpan().spanContext().spanId]);
    const client = await connect(reach, sdk, { get: throwing(thrown) }, { onError });
    expect((await rejection(client.get(id))).message).toBe("Internal server error.");
    const span = await sdk.serverSpan();
    expect(span.events[0].attributes["exception.type"]).toBe("Error");
    expect(span.events[0].attributes["exception.stacktrace"]).toMatch(/^Error: outer\n.*\nCaused by: Error: inner/s);
    expect(seen).toEqual([[thrown, span.spanContext().spanId]]);
  });

  test("a caller that leaves is nobody's error", async () => {
    const controller = new AbortController();
    const get = async (request, ctx) => {
      const left = once(ctx.signal, "abort");
      controller.abort();
      return left.then(() => request);
    };
    await rejection((await connect(reach, sdk, { get })).get(id, { signal: controller.signal }));
    expect(outcome(await sdk.serverSpan())).toEqual(["CANCELLED", "fine"]);
    expect(outcome(await sdk.clientSpan())).toEqual(["CANCELLED", "fine"]);
  });
});

describe("from a caller that is not ours", () => {
  const post = async (body, headers = {}, methods = {}, options = {}) => {
    const { target } = await connect(targets["a socket"], sdk, methods, options);
    return (await fetch(`${target}/ShopService.get`, { method: "POST", body: JSON.stringify(body), headers })).status;
  };

  test("an invalid request has a span under the caller's, which is no error", async () => {
    expect(await post({ id: 1 }, { traceparent })).toBe(400);
    const span = await sdk.serverSpan();
    expect(outcome(span)).toEqual(["INVALID_ARGUMENT", "fine"]);
    expect(span.parentSpanContext).toMatchObject({ traceId: TRACE, spanId: PARENT, isRemote: true });
  });

  test.each(["0", "50"])("a deadline of %s ms ends the span, though the handler never does", async (ms) => {
    expect(await post(id, { "x-rpc-timeout-ms": ms }, { get: () => new Promise(() => {}) })).toBe(504);
    expect(outcome(await sdk.serverSpan())).toEqual(["DEADLINE_EXCEEDED", "error", "RpcError: The deadline passed."]);
  });

  test.each(["junk", `${traceparent}-more`, `00-${"0".repeat(32)}-${PARENT}-01`])("%s is no parent", async (bad) => {
    expect(await post(id, { traceparent: bad })).toBe(200);
    expect((await sdk.serverSpan()).parentSpanContext).toBeUndefined();
  });

  test("the span in which the server began to listen is no parent once it has ended", async () => {
    const { target } = await sdk.tracer.startActiveSpan("start", (span) =>
      connect(targets["a socket"], sdk).finally(() => span.end()),
    );
    await fetch(`${target}/ShopService.get`, { method: "POST", body: JSON.stringify(id) });
    expect((await sdk.serverSpan()).parentSpanContext).toBeUndefined();
  });

  test("a host's own span is the parent", async () => {
    const { target: gateway } = await connect(targets["a gateway"], sdk);
    const request = new Request("http://localhost/ShopService.get", { method: "POST", body: JSON.stringify(id) });
    await sdk.tracer.startActiveSpan("POST", (span) => gateway.fetch(request).finally(() => span.end()));
    expect(sdk.lineage(await sdk.serverSpan())).toEqual(["POST", "SERVER ShopService/get"]);
  });

  test("it is outermost wherever it is listed, and works when called by other middleware", async () => {
    const refuse = throwing(fail.throttled());
    expect(await post(id, {}, {}, { middleware: [refuse, serverTelemetry(sdk.providers)] })).toBe(429);
    const telemetry = serverTelemetry(sdk.providers);
    expect(await post(id, {}, {}, { middleware: [(...call) => telemetry(...call)] })).toBe(200);
    expect(sdk.spans().map(outcome)).toEqual([
      ["RESOURCE_EXHAUSTED", "fine"],
      ["OK", "fine"],
    ]);
  });
});

test("a server that gives no answer is recorded on the client's span", async () => {
  const hangUp = vi.fn((request) => request.socket.destroy());
  const client = await connect(async () => (await listenRaw(hangUp)).url, sdk);
  await rejection(client.get(id));
  const span = await sdk.clientSpan();
  expect(outcome(span)).toEqual(["UNAVAILABLE", "error", expect.stringContaining("gave no answer")]);
  expect(hangUp.mock.calls[0][0].headers.traceparent).toContain(span.spanContext().spanId);
  expect(sdk.spans().map(({ kind }) => kind)).toEqual([SpanKind.CLIENT]);
});
