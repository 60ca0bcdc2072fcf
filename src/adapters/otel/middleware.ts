import type { Middleware } from "../../runtime/middleware.js";
import type { Instruments } from "./instruments.js";
import { SUCCESS } from "./outcome.js";
import { followed } from "./streams.js";
import { TracedCall } from "./traced-call.js";

/** Traces what lies inside its place in a chain of middleware. */
export function tracing(instruments: Instruments): Middleware {
  return async (request, ctx, next) => {
    const call = new TracedCall(instruments, ctx);
    try {
      const result = await call.within(() => next(request, call.ctx));
      const stream = followed(result, call, (end) => end());
      if (stream === undefined) call.end(SUCCESS);
      return stream ?? result;
    } catch (thrown) {
      call.fail(thrown);
      throw thrown;
    }
  };
}
