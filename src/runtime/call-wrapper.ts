import type { Context } from "./context.js";
import type { RpcError } from "./errors.js";
import type { Middleware } from "./middleware.js";

/** Is told how one call goes. */
export interface CallWatcher {
  /** Gets the result of a method that returns a stream or `Content`, and gives what is to be sent in its place. */
  streaming(result: unknown): unknown;
  /** Gets what was thrown, with the error that the caller sees for it; also while a result is being streamed. */
  failed(thrown: unknown, error: RpcError): void;
}

/**
 * Wraps all of a call: its deadline, `authenticate`, decoding, middleware, the handler and encoding. `run` resolves
 * when the reply is ready to be sent, and rejects only with an `RpcError` that the caller may see.
 */
export type CallWrapper = <Reply>(
  ctx: Context,
  run: (ctx: Context, watcher: CallWatcher) => Promise<Reply>,
) => Promise<Reply>;

// A registered symbol, so that it keeps its meaning between two copies of this package.
const WRAPPER = Symbol.for("lembas.callWrapper");

/** Has a gateway run `wrapper` in place of `middleware`, which is left for those who call it themselves. */
export function wrapsCalls(middleware: Middleware, wrapper: CallWrapper): Middleware {
  return Object.assign(middleware, { [WRAPPER]: wrapper });
}

export function wrapperOf(middleware: Middleware & { readonly [WRAPPER]?: CallWrapper }): CallWrapper | undefined {
  return middleware[WRAPPER];
}
