import { SpanKind } from "@opentelemetry/api";
import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import * as names from "@opentelemetry/semantic-conventions/incubating";
import { beforeAll, expect, test, vi } from "vitest";
import { createGateway, fail, memoryBroker } from "../../dist/entries/index.js";
import { clientTelemetry, serverTelemetry } from "../../dist/entries/otel.js";
import { buildApi, listen } from "../support/service.js";
import { createSdk, outcome } from "./sdk.js";

let api;
beforeAll(async () => {
  api = await buildApi(`
    export interface ShopService {
      /** EVENT */
      place(request: { id: string }): Promise<{ id: string }>;
      /** ON ShopService.place */
      confirm(request: { id: string }): Promise<void>;
      note(): Promise<void>;
    }
  `);
  new NodeTracerProvider().register();
});

async function start(confirm) {
  const sdk = createSdk();
  const broker = memoryBroker();
  const gateway = createGateway({
    services: [api.bindShopService({ place: async (request) => request, confirm, note: async () => {} })],
    middleware: [serverTelemetry(sdk.providers)],
    events: { broker, backoffMs: 1, onError() {} },
    onError() {},
  });
  const client = new api.ShopServiceClient((await listen(gateway)).url, {
    middleware: [clientTelemetry(sdk.providers)],
  });
  const deliveries = (count) =>
    vi.waitFor(() => {
      const spans = sdk.spans().filter(({ kind }) => kind === SpanKind.CONSUMER);
      expect(spans).toHaveLength(count);
      return spans;
    }, 5000);
  return { sdk, broker, client, deliveries };
}

test("a delivery has a consumer span that is linked to its cause, and its own calls nest", async () => {
  let event;
  const { sdk, client, deliveries } = await start(async (_, ctx) => {
    event = ctx.event;
    await client.note(ctx);
  });
  await client.place({ id: "secret" }, { traceId: "r-1" });
  const [span] = await deliveries(1);
  const served = (name) => sdk.spans().find((other) => other.kind === SpanKind.SERVER && other.name === name);
  const { traceId, spanId } = served("ShopService/place").spanContext();
  expect(span.links).toMatchObject([{ context: { traceId, spanId } }]);
  expect(sdk.lineage(served("ShopService/note"))).toEqual([
    "CLIENT ShopService/place",
    "SERVER ShopService/place",
    "CONSUMER process ShopService.place",
    "CLIENT ShopService/note",
    "SERVER ShopService/note",
  ]);
  expect(span.attributes).toEqual({
    [names.ATTR_MESSAGING_SYSTEM]: "lembas",
    [names.ATTR_MESSAGING_OPERATION_NAME]: "process",
    [names.ATTR_MESSAGING_OPERATION_TYPE]: names.MESSAGING_OPERATION_TYPE_VALUE_PROCESS,
    [names.ATTR_MESSAGING_DESTINATION_NAME]: "ShopService.place",
    [names.ATTR_MESSAGING_MESSAGE_ID]: event.id,
    "lembas.event.attempt": 1,
    "lembas.request_id": "r-1",
    "lembas.transport": "event",
    "rpc.system.name": "lembas",
    "rpc.method": "ShopService/confirm",
    "rpc.status_code": "OK",
  });
  const points = (await sdk.metrics()).flatMap(({ dataPoints }) => dataPoints);
  const measured = points.filter(({ attributes }) => attributes["lembas.transport"] === "event");
  expect(measured.map(({ attributes }) => Object.keys(attributes).sort())).toEqual([
    ["lembas.transport", "rpc.method", "rpc.status_code", "rpc.system.name"],
  ]);
});

test("each attempt has a span with the same link, and a refusal is an error", async () => {
  const { client, deliveries } = await start(async (_, ctx) => {
    throw ctx.event.attempt === 1 ? new Error("down") : fail.notFound("gone");
  });
  await client.place({ id: "1" });
  const spans = await deliveries(2);
  expect(spans.map((span) => [span.attributes["lembas.event.attempt"], ...outcome(span)])).toEqual([
    [1, "INTERNAL", "error", expect.stringContaining("down")],
    [2, "NOT_FOUND", "error"],
  ]);
  expect(spans[1].links).toEqual(spans[0].links);
  expect(spans[1].links).toHaveLength(1);
});

test("an event with no traceparent starts a trace, whatever span is active", async () => {
  const { sdk, broker, deliveries } = await start(async () => {});
  const envelope = {
    version: 1,
    id: "e",
    name: "ShopService.place",
    time: new Date(),
    traceId: "t",
    payload: { id: "1" },
  };
  await sdk.tracer.startActiveSpan("other", () =>
    broker.publish({ id: "e", topic: envelope.name, data: JSON.stringify(envelope) }),
  );
  const [span] = await deliveries(1);
  expect([span.parentSpanContext, span.links]).toEqual([undefined, []]);
});
