import { SpanKind } from "@opentelemetry/api";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { expect, vi } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { clientTelemetry, serverTelemetry } from "../../dist/entries/otel.js";
import { buildApi, echoHandler, listen } from "../support/service.js";

class Reader extends MetricReader {
  protected async onForceFlush() {}
  protected async onShutdown() {}
}

/** The real SDK, keeping in memory what it would export. */
export function createSdk(tracerConfig = {}) {
  const exporter = new InMemorySpanExporter();
  const reader = new Reader();
  const tracerProvider = new NodeTracerProvider({
    spanProcessors: [new SimpleSpanProcessor(exporter)],
    ...tracerConfig,
  });
  const spans = () => exporter.getFinishedSpans();
  const ended = (kind) => () =>
    vi.waitFor(
      () => {
        const found = spans().filter((span) => span.kind === kind);
        expect(found).toHaveLength(1);
        return found[0];
      },
      { timeout: 5000, interval: 5 },
    );
  return {
    providers: { tracerProvider, meterProvider: new MeterProvider({ readers: [reader] }) },
    tracer: tracerProvider.getTracer("test"),
    spans,
    /** Each waits for the one span of its kind. */
    serverSpan: ended(SpanKind.SERVER),
    clientSpan: ended(SpanKind.CLIENT),
    metrics: async () => (await reader.collect()).resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics),
    /** The names from the root of a span's trace down to it. */
    lineage(span) {
      const parent = spans().find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
      const name = span.kind === SpanKind.INTERNAL ? span.name : `${SpanKind[span.kind]} ${span.name}`;
      return [...(parent ? this.lineage(parent) : []), name];
    },
  };
}

export const targets = {
  "a socket": async (gateway) => (await listen(gateway)).url,
  "a gateway": async (gateway) => gateway,
};

/** Builds a service, and gives a function that puts methods behind a traced gateway and gives a traced client. */
export async function buildTraced() {
  const api = await buildApi(`
    import type { Content } from "lembas";
    export interface ShopService {
      get(request: { id: string }): Promise<{ id: string }>;
      find(request: { id: string }): Promise<{ id: string }>;
      watch(): AsyncIterable<number>;
      download(): Promise<Content>;
    }
  `);
  return async (reach, sdk, methods = {}, options = {}, clientOptions = {}) => {
    const gateway = createGateway({
      services: [api.bindShopService(echoHandler(methods))],
      middleware: [serverTelemetry(sdk.providers)],
      onError() {},
      ...options,
    });
    const target = await reach(gateway);
    const client = new api.ShopServiceClient(target, {
      middleware: [clientTelemetry(sdk.providers)],
      ...clientOptions,
    });
    return Object.assign(client, { target });
  };
}

/** What a span says of its call's outcome. */
export function outcome({ attributes, status, events }) {
  const failed = status.code === 2;
  expect(attributes["error.type"]).toBe(failed ? attributes["rpc.status_code"] : undefined);
  return [
    attributes["rpc.status_code"],
    failed ? "error" : "fine",
    ...events.map((event) => `${event.attributes["exception.type"]}: ${event.attributes["exception.message"]}`),
  ];
}
