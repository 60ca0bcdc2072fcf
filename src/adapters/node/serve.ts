import { createServer } from "node:http";
import type { Gateway } from "../../runtime/gateway.js";
import { nodeHandler } from "./handler.js";

export interface ServeOptions {
  /** 0 takes any free port. */
  port: number;
  /** Default: every interface. */
  host?: string | undefined;
}

export interface Server {
  /** Where a client on this machine reaches it. */
  readonly url: string;
  readonly port: number;
  /** Stops listening, and resolves when the calls under way have finished. */
  close(): Promise<void>;
}

/** Serves a gateway, and resolves once it is listening. */
export async function serve(gateway: Gateway, options: ServeOptions): Promise<Server> {
  const server = createServer(nodeHandler(gateway));
  await new Promise<void>((resolve, reject) => {
    server.once("error", reject);
    server.listen({ port: options.port, host: options.host }, resolve);
  });
  const address = server.address();
  const port = typeof address === "object" && address !== null ? address.port : options.port;
  const { host = "localhost" } = options;
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${port}`,
    port,
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}
