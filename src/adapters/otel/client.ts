import type { Middleware } from "../../runtime/middleware.js";
import { Instruments, type TelemetryOptions } from "./instruments.js";
import { tracing } from "./middleware.js";

/**
 * Middleware for a client. It gives each call, retries included, a client span that the server is told of, and
 * measures it in `rpc.client.call.duration`.
 */
export function clientTelemetry(options: TelemetryOptions = {}): Middleware {
  return tracing(new Instruments("client", options));
}
