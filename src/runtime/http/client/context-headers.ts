import type { Identity } from "../../client/call.js";
import type { ClientOptions } from "../../client/options.js";
import type { Context } from "../../context.js";

/** Adds what carries a call's context to the next hop, but for the time left, which changes with each try. */
export function writeContext(
  headers: Record<string, string>,
  ctx: Context,
  { authorization, metadata }: Identity,
  dialect: ClientOptions["dialect"],
): void {
  headers["x-request-id"] ??= ctx.traceId;
  if (authorization !== undefined) headers.authorization = authorization;
  if (ctx.traceparent) headers.traceparent = ctx.traceparent;
  if (ctx.traceparent && ctx.tracestate) headers.tracestate = ctx.tracestate;
  const entries = Object.entries(metadata);
  if (entries.length === 0 && dialect !== "abide") return;
  const values = Object.fromEntries(entries.map(([key, value]) => [key, { value }]));
  if (dialect !== "abide") headers["x-rpc-values"] = asciiJson(values);
  else headers["x-rpc-metadata"] = asciiJson({ Authorization: authorization, TraceID: ctx.traceId, Values: values });
}

function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
