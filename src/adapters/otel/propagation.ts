import {
  context,
  createTraceState,
  isSpanContextValid,
  type Context as OtelContext,
  type Span,
  type SpanContext,
  TraceFlags,
  trace,
} from "@opentelemetry/api";
import type { Context } from "../../runtime/context.js";
import type { Side } from "./instruments.js";

const TRACEPARENT = /^(?!ff)[\da-f]{2}-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})(-.*)?$/;

/**
 * What a call's span descends from. `ctx.traceparent` picks the trace. An active span of that trace is nearer, such
 * as one that the handler or an HTTP instrumentation made, so it wins; as it does when `ctx` names no trace.
 */
export function parentOf(ctx: Context, side: Side): OtelContext {
  let active = context.active();
  // Node hands every request the context in which the server began to listen.
  if (side === "server" && ctx.route.transport !== "local" && hasEnded(trace.getSpan(active))) {
    active = trace.deleteSpan(active);
  }
  const named = spanContextOf(ctx);
  if (named === undefined || named.traceId === trace.getSpanContext(active)?.traceId) return active;
  return trace.setSpanContext(active, named);
}

/** A copy of `ctx` that names `span` to the next hop. */
export function naming(ctx: Context, span: Span): Context {
  const own = span.spanContext();
  if (!isSpanContextValid(own)) return ctx;
  return ctx.with({
    traceparent: `00-${own.traceId}-${own.spanId}-${(own.traceFlags & 0xff).toString(16).padStart(2, "0")}`,
    // Only an empty one clears what was there.
    tracestate: own.traceState?.serialize() || (ctx.tracestate && ""),
  });
}

/** The span that `ctx.traceparent` names, if that is valid. */
export function spanContextOf({ traceparent = "", tracestate }: Context): SpanContext | undefined {
  const [, traceId = "", spanId = "", flags = "", rest] = TRACEPARENT.exec(traceparent) ?? [];
  // Only later versions may have more fields.
  if (rest !== undefined && traceparent.startsWith("00")) return undefined;
  const named: SpanContext = { traceId, spanId, traceFlags: Number.parseInt(flags, 16), isRemote: true };
  if (tracestate) named.traceState = createTraceState(tracestate);
  return isSpanContextValid(named) ? named : undefined;
}

function hasEnded(span: Span | undefined): boolean {
  if (span === undefined || span.isRecording()) return false;
  const { isRemote, traceFlags } = span.spanContext();
  return !isRemote && (traceFlags & TraceFlags.SAMPLED) !== 0;
}
