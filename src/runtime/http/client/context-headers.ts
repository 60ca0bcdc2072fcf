import type { CallContext } from "../../call-context.js";
import type { Identity } from "../../client/call.js";
import type { ClientOptions } from "../../client/options.js";
import { opaque, RpcError } from "../../errors.js";

/**
 * The headers that carry a call's context to the next hop, but for the time left, which changes with each try.
 * `harmless` says that they hold nothing private but `Authorization`.
 */
export function requestHeaders(
  ctx: CallContext,
  { authorization, metadata }: Identity,
  options: ClientOptions,
): { headers: Record<string, string>; harmless: boolean } {
  // The mark makes a browser ask first when it calls across sites, which is how a gateway tells us from a form.
  const headers: Record<string, string> = { "x-rpc-client": "lembas", "x-request-id": ctx.traceId };
  const extra = Object.entries({ ...options.headers, ...ctx.given?.headers });
  for (const [name, value] of extra) if (!/^authorization$/i.test(name)) headers[name.toLowerCase()] = value;
  if (authorization !== undefined) headers.authorization = authorization;
  if (ctx.hops) headers["x-rpc-hops"] = `${ctx.hops}`;
  if (ctx.traceparent) headers.traceparent = ctx.traceparent;
  if (ctx.traceparent && ctx.tracestate) headers.tracestate = ctx.tracestate;
  const entries = Object.entries(metadata);
  const abide = options.dialect === "abide";
  if (entries.length > 0 || abide) {
    const values = Object.fromEntries(entries.map(([key, value]) => [key, { value }]));
    if (abide)
      headers["x-rpc-metadata"] = asciiJson({ Authorization: authorization, TraceID: ctx.traceId, Values: values });
    else headers["x-rpc-values"] = asciiJson(values);
  }
  for (const name in headers) {
    // Platforms refuse these too, but quote the value, which may be a secret.
    if (/[^\t -~\x80-\xff]/.test(`${headers[name]}`) || /[^\w!#-'*+.^`|~-]/.test(name)) {
      throw opaque(new RpcError(500, `The header ${name} has a character that HTTP cannot carry.`));
    }
  }
  return { headers, harmless: extra.length + entries.length === 0 && !abide };
}

function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
