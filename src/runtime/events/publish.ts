import type { CallContext } from "../call-context.js";
import { RpcError } from "../errors.js";
import { Invalid, misfit } from "../json/invalid.js";
import type { MethodDescription } from "../service.js";
import { newTraceId } from "../trace-id.js";
import type { BrokerMessage } from "./broker.js";
import { writeEnvelope } from "./envelope.js";
import type { EventPolicy } from "./options.js";

/** How many events may follow one from another. */
const MOST_HOPS = 32;

/** Runs the handler of a method marked `EVENT`, and resolves only once its result is stored. */
export type Publisher = (ctx: CallContext, handler: () => Promise<unknown>) => Promise<unknown>;

export function publisherFor(
  name: string,
  method: MethodDescription,
  store: (message: BrokerMessage) => Promise<void>,
  policy: EventPolicy,
): Publisher {
  return async (ctx, handler) => {
    const hops = ctx.hops + 1;
    // Refused before the handler runs, so that a caller who claims many hops cannot act without leaving an event.
    if (hops > MOST_HOPS)
      throw new RpcError(400, `${name} follows from ${MOST_HOPS} events in a row, which looks like a loop.`);
    const result = await handler();
    const payload = result === undefined && method.optional ? undefined : method.json.write?.(result);
    if (payload instanceof Invalid) throw misfit(payload, method.name);
    const id = newTraceId();
    const { traceId, traceparent, tracestate, metadata } = ctx;
    const time = now();
    const data = writeEnvelope({ id, name, time, traceId, traceparent, tracestate, metadata, hops }, payload);
    try {
      await store({ id, topic: name, data });
    } catch (cause) {
      policy.report(cause, { id, name, data });
      // Not a 503, which clients would take as leave to run the method again.
      throw new RpcError(500, `${name} ran, but its event was not stored.`, { cause });
    }
    return result;
  };
}

let clock = { ms: Number.NaN, text: "" };

/** RFC 3339. Writing a date is slow, and under load many events share a millisecond. */
function now(): string {
  const ms = Date.now();
  if (ms !== clock.ms) clock = { ms, text: new Date(ms).toISOString() };
  return clock.text;
}
