import {
  type Attributes,
  type Link,
  type Context as OtelContext,
  ROOT_CONTEXT,
  SpanKind,
  trace,
} from "@opentelemetry/api";
import type { Context, EventInfo } from "../../runtime/context.js";
import type { Side } from "./instruments.js";
import { parentOf, spanContextOf } from "./propagation.js";

/** What sets the span of a call apart from that of a delivery. */
export interface SpanStart {
  readonly name: string;
  readonly kind: SpanKind;
  readonly parent: OtelContext;
  readonly attributes?: Attributes;
  readonly links?: Link[];
}

/** The calls that a subscriber makes are not deliveries, even with its context. */
export function isDelivery(ctx: Context, side: Side): ctx is Context & { event: EventInfo } {
  return side === "server" && ctx.route.transport === "event" && ctx.event !== undefined;
}

/** `call` is the name that the span of a call gets. */
export function spanStart(ctx: Context, side: Side, call: string): SpanStart {
  if (!isDelivery(ctx, side)) {
    return { name: call, kind: side === "server" ? SpanKind.SERVER : SpanKind.CLIENT, parent: parentOf(ctx, side) };
  }
  const cause = spanContextOf(ctx);
  return {
    name: `process ${ctx.event.name}`,
    kind: SpanKind.CONSUMER,
    // The active span is that of whatever woke the broker, which may be another event's call.
    parent: cause ? trace.setSpanContext(ROOT_CONTEXT, cause) : ROOT_CONTEXT,
    links: cause ? [{ context: cause }] : [],
    attributes: {
      "messaging.system": "lembas",
      "messaging.operation.name": "process",
      "messaging.operation.type": "process",
      "messaging.destination.name": ctx.event.name,
      "messaging.message.id": ctx.event.id,
      "lembas.event.attempt": ctx.event.attempt,
    },
  };
}
