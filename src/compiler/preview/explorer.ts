import { isIP } from "node:net";
import type { NodeMiddleware } from "../../adapters/node/use.js";
import { type Calls, PAGE_PATH, PAGE_POLICY, pageFiles } from "./page.js";
import { forward, PROXY_PATH } from "./proxy.js";
import { refuse } from "./refuse.js";

export interface Explorer {
  /** The paths that it needs for itself. */
  paths: string[];
  middleware: NodeMiddleware;
}

/** Serves the explorer for an OpenAPI document. `host` is what the server listens on. */
export function createExplorer(document: object, calls: Calls, host: string): Explorer {
  const files = pageFiles(document, calls);
  const middleware: NodeMiddleware = (request, response, next) => {
    const [path = ""] = (request.url ?? "").split("?");
    const file = request.method === "GET" || request.method === "HEAD" ? files.get(path) : undefined;
    const proxied = calls instanceof URL && path.startsWith(`${PROXY_PATH}/`);
    if (!file && !proxied) return next();
    if (!isOwnName(request.headers.host, host)) {
      return refuse(response, 403, "Open the explorer by an IP address, by localhost or by the name given to --host.");
    }
    if (proxied) return forward(request, response, calls);
    response.writeHead(200, {
      "Content-Type": `${file?.type}; charset=utf-8`,
      "Content-Security-Policy": PAGE_POLICY,
      "Cross-Origin-Resource-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      "Referrer-Policy": "no-referrer",
      "Cache-Control": "no-store",
    });
    response.end(file?.body);
  };
  return { paths: [...files.keys()], middleware };
}

/** Sends a browser that opens the server's bare address to the explorer. */
export const rootToExplorer: NodeMiddleware = (request, response, next) => {
  if (request.method === "GET" && request.url === "/") response.writeHead(302, { Location: PAGE_PATH }).end();
  else next();
};

/** Any other name could be one that a web site has pointed at this machine, to pass for the explorer's origin. */
function isOwnName(header: string | undefined, host: string): boolean {
  const name = (header ?? "").toLowerCase().replace(/:\d+$/, "");
  return name === "localhost" || name === host.toLowerCase() || isIP(name.replace(/^\[(.*)\]$/, "$1")) !== 0;
}
