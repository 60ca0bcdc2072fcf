import type { TlsOptions } from "node:tls";
import type { Gateway } from "../../runtime/gateway.js";
import { coreOf } from "../../runtime/gateway-core.js";
import { Connections } from "./connections.js";
import { nodeHandler } from "./handler.js";
import { Http1 } from "./http1.js";
import { checkAddress, listen, urlOf } from "./listen.js";
import { closeOnSignals } from "./signals.js";
import { type NodeMiddleware, withMiddleware } from "./use.js";

export interface ServeOptions {
  /** 0 takes any free port. */
  port: number;
  /** Default: every interface. */
  host?: string | undefined;
  /** Serves HTTPS. These are the options of Node's `tls.createServer`: `{ key, cert }` at the least. */
  tls?: TlsOptions | undefined;
  /** Runs in order before the gateway, for every request: preflights and unknown paths too. */
  use?: readonly NodeMiddleware[] | undefined;
  /** On SIGTERM or SIGINT, closes the server and then ends the process. Default false. */
  closeOnSignals?: boolean | undefined;
}

export interface Server {
  /** Where a client on this machine reaches it. */
  readonly url: string;
  readonly port: number;
  /**
   * Stops listening, and resolves when the calls and event deliveries under way have finished. What is left after `timeoutMs` (default
   * 10 s) is cut off. A later call waits for the same end, which its own `timeoutMs` can bring forward.
   */
  close(options?: { timeoutMs?: number | undefined }): Promise<void>;
}

const CLOSE_MS = 10_000;

const serversOf = new WeakMap<Gateway, number>();

/** Starts the gateway, and gives the function that closes it once no other server has it. That may be called again. */
async function holdStarted(gateway: Gateway): Promise<(timeoutMs: number) => Promise<void>> {
  await gateway.start();
  serversOf.set(gateway, (serversOf.get(gateway) ?? 0) + 1);
  let held = true;
  return async (timeoutMs) => {
    if (held) serversOf.set(gateway, (serversOf.get(gateway) ?? 1) - 1);
    held = false;
    if (serversOf.get(gateway) === 0) await gateway.close({ timeoutMs });
  };
}

/** Serves a gateway and starts its event deliveries. It resolves once it is listening. */
export async function serve(gateway: Gateway, options: ServeOptions): Promise<Server> {
  const { limits, onError } = coreOf(gateway);
  const { host, tls, use = [] } = options;
  checkAddress(options.port, host);
  const http1 = await Http1.create(withMiddleware(use, nodeHandler(gateway), onError), limits, tls);
  const connections = new Connections(http1.server, http1);
  // Before the port opens, so that no call publishes an event that this gateway's own groups would miss.
  const release = await holdStarted(gateway);
  const address = await listen(http1.server, options.port, host).catch(async (error) => {
    await release(0);
    throw error;
  });

  let closing: Promise<void> | undefined;
  let end = Number.POSITIVE_INFINITY;
  let draining = false;
  const drain = (): Promise<void> => {
    draining = true;
    return release(Math.max(0, end - Date.now()));
  };
  const close: Server["close"] = async ({ timeoutMs } = {}) => {
    if (timeoutMs !== undefined && !(typeof timeoutMs === "number" && timeoutMs >= 0)) {
      throw new TypeError("timeoutMs must be a number, 0 or more.");
    }
    if (closing === undefined || timeoutMs !== undefined) {
      connections.cutAfter(timeoutMs ?? CLOSE_MS);
      end = Math.min(end, Date.now() + (timeoutMs ?? CLOSE_MS));
      if (draining) await drain();
    }
    // Calls first, since each may publish an event for this very gateway to handle.
    closing ??= connections
      .close()
      .then(drain)
      .finally(() => {
        draining = false;
        forgetSignals?.();
      });
    return closing;
  };
  const forgetSignals = options.closeOnSignals ? closeOnSignals(close) : undefined;
  return { url: urlOf(tls === undefined ? "http" : "https", host, address), port: address.port, close };
}
