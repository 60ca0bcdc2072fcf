import type { CallContext } from "../../call-context.js";
import type { JsonValue } from "../../context.js";
import { RpcError } from "../../errors.js";
import { readAny } from "../../json/any.js";
import { Invalid } from "../../json/invalid.js";
import { type Fields, isObject } from "../../json/objects.js";
import { nestsDeeperThan } from "../../json/parse.js";
import type { Limits } from "../../limits.js";
import { newTraceId } from "../../trace-id.js";
import { headerText } from "../header-text.js";
import type { HttpRequest } from "../message.js";

const TRACE_ID = /^[!-~][ -~]{0,199}$/;
const TRACEPARENT = /^(?!ff)[\da-f]{2}-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}(?:-[!-~]{1,200})?$/;
const TIMEOUT = /^\d{1,15}(?:\.\d{1,9})?$/;

/** The caller's trace id, if it sent one that is fit to echo and to log; else a new one. */
export function traceIdOf(request: HttpRequest): string {
  const id = request.header("x-request-id");
  return id !== undefined && TRACE_ID.test(id) ? id : (traceparentOf(request)?.slice(3, 35) ?? newTraceId());
}

/** Throws a 400 for a timeout that cannot be read. */
export function deadlineOf(request: HttpRequest): number | undefined {
  const timeout = request.header("x-rpc-timeout-ms");
  if (timeout === undefined) return undefined;
  if (!TIMEOUT.test(timeout)) throw new RpcError(400, "X-RPC-Timeout-Ms must be a number of milliseconds.");
  return Date.now() + Number(timeout);
}

/** Fills a new context with the caller's credentials, trace context and metadata. Throws a 400 or a 431. */
export function readContext(ctx: CallContext, request: HttpRequest, limits: Limits): void {
  ctx.authorization = request.header("authorization") || undefined;
  ctx.traceparent = traceparentOf(request);
  if (ctx.traceparent !== undefined) ctx.tracestate = request.header("tracestate");
  const hops = request.header("x-rpc-hops");
  if (hops !== undefined && /^\d{1,9}$/.test(hops)) ctx.hops = Number(hops);

  const abide = jsonHeader(request, "x-rpc-metadata", limits);
  if (abide !== undefined) {
    const { Authorization: authorization, TraceID: traceId } = abide;
    if (typeof authorization === "string" && /^[ -~]+$/.test(authorization)) ctx.authorization ??= authorization;
    if (typeof traceId === "string" && TRACE_ID.test(traceId) && !request.header("x-request-id")) ctx.traceId = traceId;
  }
  const values = jsonHeader(request, "x-rpc-values", limits);
  if (abide === undefined && values === undefined) return;
  const entries = Object.entries({ ...(isObject(abide?.Values) ? abide.Values : {}), ...values });
  ctx.metadata = Object.freeze(Object.fromEntries(entries.map(([key, entry]) => [key, unwrap(entry)])));
}

function traceparentOf(request: HttpRequest): string | undefined {
  const traceparent = request.header("traceparent");
  return traceparent !== undefined && TRACEPARENT.test(traceparent) ? traceparent : undefined;
}

function jsonHeader(request: HttpRequest, name: string, limits: Limits): Fields | undefined {
  const header = request.header(name);
  if (header === undefined || header === "" || header === "null") return undefined;
  if (header.length > limits.metadataBytes) {
    throw new RpcError(431, `The metadata is larger than ${limits.metadataBytes} bytes (limits.metadataBytes).`);
  }
  if (nestsDeeperThan(header, limits.depth)) {
    throw new RpcError(400, `The metadata is nested more than ${limits.depth} levels deep (limits.depth).`);
  }
  let value: unknown;
  try {
    value = JSON.parse(headerText(header));
  } catch {
    // Refused below, like any other value that is no object.
  }
  if (!isObject(value)) throw new RpcError(400, `The header ${name} must be a JSON object.`);
  if (readAny(value) instanceof Invalid)
    throw new RpcError(400, `The header ${name} holds a number that is too large.`);
  return value;
}

function unwrap(entry: unknown): JsonValue {
  if (isEntry(entry)) return entry.value;
  throw new RpcError(400, 'Each metadata entry must have the form "key":{"value":…}.');
}

/** What came out of `JSON.parse` holds nothing but JSON. */
function isEntry(parsed: unknown): parsed is { value: JsonValue } {
  return isObject(parsed) && parsed.value !== undefined;
}
