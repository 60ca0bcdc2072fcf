import type { Context } from "./context.js";

/** Goes on with the call. It resolves to the method's result. */
export type Next = (request: unknown, ctx: Context) => Promise<unknown>;

/**
 * Wraps calls on a gateway, a service or a client, whatever carries them. `request` is the decoded request; for a
 * method with several parameters, an object keyed by their names. `ctx.route` says which method it is for.
 */
export type Middleware = (request: unknown, ctx: Context, next: Next) => Promise<unknown>;

/** Puts `middleware` around `last`, the first one outermost. */
export function chain(middleware: readonly Middleware[], last: Next): Next {
  return middleware.reduceRight<Next>(
    (next, current) => async (request, ctx) =>
      current(request, ctx, (nextRequest, nextCtx) =>
        nextCtx
          ? next(nextRequest, nextCtx)
          : Promise.reject(new TypeError("Middleware must call next(request, ctx).")),
      ),
    last,
  );
}
