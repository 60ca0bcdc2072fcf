import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline } from "node:stream";
import { refuse } from "./refuse.js";

export const PROXY_PATH = "/_lembas/target";
/** A page of another origin cannot send this without a preflight, which is never granted. */
export const PROXY_HEADER = "x-lembas-explorer";

const HOP_BY_HOP = /^(connection|keep-alive|proxy-.*|te|trailer|upgrade|expect)$/;
/** Cookies here belong to whatever else runs on this host name, and the rest describes the explorer's page. */
const NOT_SENT = new RegExp(`^(host|cookie|origin|referer|sec-.*|${PROXY_HEADER})$`);
const NOT_RETURNED =
  /^(set-cookie|access-control-.*|transfer-encoding|strict-transport-security|alt-svc|clear-site-data)$/;

/** Passes a call of the explorer's page, for a path below `PROXY_PATH`, on to the target's origin and no other. */
export function forward(request: IncomingMessage, response: ServerResponse, target: URL): void {
  const { origin, host, [PROXY_HEADER]: mark } = request.headers;
  if (mark === undefined || (origin !== undefined && origin !== `http://${host}`)) {
    refuse(response, 403, "Only the explorer's own page may call through it.");
    return;
  }
  const send = target.protocol === "https:" ? httpsRequest : httpRequest;
  const path = (request.url ?? "").slice(PROXY_PATH.length);
  const options = { method: request.method, path, headers: without(request.headers, NOT_SENT), agent: false };
  const onward = send(target, options, (reply) => {
    const headers = without(reply.headers, NOT_RETURNED);
    if (headers.location !== undefined) headers.location = throughProxy(headers.location, target.origin + path);
    response.writeHead(reply.statusCode ?? 502, { ...headers, "cache-control": "no-store" });
    pipeline(reply, response, () => onward.destroy());
  });
  onward.on("error", (error: NodeJS.ErrnoException) => {
    if (response.headersSent) return;
    refuse(response, 502, `${target.origin} did not answer (${error.code ?? error.message}). Is the gateway running?`);
  });
  response.on("close", () => onward.destroy());
  request.pipe(onward);
}

function without(headers: IncomingHttpHeaders, names: RegExp): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.test(name) && !names.test(name)));
}

function throughProxy(location: string, from: string): string {
  if (!URL.canParse(location, from)) return location;
  const { origin, pathname, search, href } = new URL(location, from);
  return origin === new URL(from).origin ? PROXY_PATH + pathname + search : href;
}
