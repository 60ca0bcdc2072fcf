import type { Context } from "./context.js";
import { isOpaque, isRpcError, RpcError } from "./errors.js";

/** Gets each error that the caller is told nothing about. */
export type ErrorListener = (error: unknown, ctx: Context) => void | Promise<void>;

const hidden = new WeakMap<RpcError, unknown>();

export function logError(error: unknown, ctx: Context): void {
  const { service, method } = ctx.route;
  console.error("lembas: %s failed (trace id %s):", service ? `${service}.${method}` : "a request", ctx.traceId, error);
}

/** The error that the caller may see for what was thrown. What the caller may not see goes to `listener`. */
export function publicError(thrown: unknown, ctx: Context, listener: ErrorListener): RpcError {
  const known = isRpcError(thrown);
  if (known && !isOpaque(thrown) && Number.isInteger(thrown.status) && thrown.status >= 400 && thrown.status <= 599) {
    return thrown;
  }
  // Node's own functions wrap the signal's reason. A handler that stops when told to has not failed.
  if (thrown instanceof Error && thrown.name === "AbortError" && ctx.signal.aborted && isRpcError(ctx.signal.reason)) {
    return ctx.signal.reason;
  }
  void report(thrown, ctx, listener);
  const error =
    known && isOpaque(thrown) ? new RpcError(502, "Bad gateway.") : new RpcError(500, "Internal server error.");
  hidden.set(error, thrown);
  return error;
}

/** What was really thrown, given the error that `publicError` made of it. */
export function hiddenCause(error: unknown): unknown {
  return isRpcError(error) && hidden.has(error) ? hidden.get(error) : error;
}

export async function report(error: unknown, ctx: Context, listener: ErrorListener): Promise<void> {
  try {
    await listener(error, ctx);
  } catch (failure) {
    logError(new AggregateError([error, failure], "onError threw while it was handling an error"), ctx);
  }
}
