import { type CallWatcher, wrapsCalls } from "../../runtime/call-wrapper.js";
import type { Middleware } from "../../runtime/middleware.js";
import { Instruments, type TelemetryOptions } from "./instruments.js";
import { tracing } from "./middleware.js";
import { reasonOf, SUCCESS } from "./outcome.js";
import { followed } from "./streams.js";
import { TracedCall } from "./traced-call.js";

/**
 * Middleware for a gateway or one of its services. It gives each call a server span, and measures it in
 * `rpc.server.call.duration`. Wherever it stands in the list, it covers all from `authenticate` to the reply.
 */
export function serverTelemetry(options: TelemetryOptions = {}): Middleware {
  const instruments = new Instruments("server", options);
  return wrapsCalls(tracing(instruments), async (ctx, run) => {
    const call = new TracedCall(instruments, ctx);
    let stream: unknown;
    const watcher: CallWatcher = {
      streaming(result) {
        // The gateway may yet find fault with a stream that is over, such as a download shorter than its length.
        stream = followed(result, call, (end) => setTimeout(end, 0));
        return stream ?? result;
      },
      failed: (thrown, error) => call.fail(thrown, error),
    };
    try {
      const reply = await call.within(() => run(call.ctx, watcher));
      // A handler that does not heed its signal still succeeds after the caller has left.
      if (ctx.signal.aborted) call.fail(reasonOf(ctx.signal));
      else if (stream === undefined) call.end(SUCCESS);
      return reply;
    } catch (error) {
      call.fail(error);
      throw error;
    }
  });
}
