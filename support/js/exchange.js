/** @import { RpcBody, RpcCall, RpcReply, RpcRoute } from "./call.js" */
import { RpcMisfit } from "./codec.js";
import { errorFromReply, RpcError, reasonOf, unsendable, unusableReply } from "./errors.js";
import { optionHeaders } from "./headers.js";

export const IN_BROWSER = "XMLHttpRequest" in globalThis || "registration" in globalThis;

/** @typedef {{ url: URL, method: string, headers: Record<string, string>, body: RpcBody["body"], harmless: boolean }} RpcHop */

/** @type {(json: unknown) => RpcBody} */
export const jsonBody = (json) => ({ body: JSON.stringify(json), headers: { "content-type": "application/json" } });

/** @type {(call: RpcCall, accept: string) => Promise<RpcHop>} */
const firstHop = async (call, accept) => {
  const { request, client } = call;
  const json = call.route.request(request, { out: true, lost: 0 });
  call.route = call.route.bind?.(call.route, json) ?? call.route;
  const { route } = call;
  const path = route.fill?.(route, json) ?? encodeURI(route.path).replace(/[?#]/g, encodeURIComponent);
  const url = new URL(client.base + path + (route.query?.(route, json) ?? ""));
  const { headers, harmless } = await optionHeaders(call);
  const sent = await route.body?.(json, request, route);
  return { url, method: route.verb, headers: { accept, ...headers, ...sent?.headers }, body: sent?.body, harmless };
};

/**
 * The request that follows a redirect, if one can. Another origin gets no credentials, metadata or other header of
 * ours. A download is fetched with GET, unless the very same path has only moved to another origin.
 * @type {(hop: RpcHop, status: number, location: string, download: boolean) => RpcHop | undefined}
 */
const redirectedHop = (hop, status, location, download) => {
  let url;
  try {
    url = new URL(location, hop.url);
  } catch {
    return undefined;
  }
  const samePath = url.pathname === hop.url.pathname && url.search === hop.url.search;
  const repeats = (status === 307 || status === 308) && (!download || samePath);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  if (repeats ? hop.body instanceof ReadableStream : !download && hop.method !== "GET") return undefined;
  const away = url.origin !== hop.url.origin;
  const kept = Object.entries(hop.headers).filter(([name]) =>
    name.startsWith("content-") ? repeats : !away || /^(?:accept|range|if-range)$/.test(name),
  );
  const [method, body] = repeats ? [hop.method, hop.body] : ["GET", undefined];
  return { url, method, headers: Object.fromEntries(kept), body, harmless: away || hop.harmless };
};

/**
 * Sends the request, follows redirects, and gives a successful reply whose body is still to be read.
 * @param {RpcCall} call
 * @param {string} accept
 * @param {(reply: RpcReply) => Promise<string | undefined>} [locate] For downloads: finds a redirect in a success.
 */
export async function exchangeWithServer(call, accept, locate) {
  const { name } = call.route;
  /** @type {RpcHop | undefined} */
  let hop = await call.until(
    () => firstHop(call, accept),
    (cause) =>
      cause instanceof RpcMisfit
        ? unsendable(cause.path, cause.message)
        : new RpcError(400, `The request cannot be sent: ${reasonOf(cause)}`, { cause }),
  );
  for (let redirects = 0; hop && redirects <= 10; redirects++) {
    const { url, method, headers, body = null, harmless } = hop;
    // A browser does not say where a redirect leads, so only it can follow one. Node keeps a copy of all of a streamed
    // body unless it is told that there will be no redirect.
    /** @type {RequestInit} */
    const policy =
      body instanceof ReadableStream
        ? { redirect: "error", window: null }
        : { redirect: harmless && IN_BROWSER ? "follow" : "manual" };
    const init = { ...policy, method, headers, body, duplex: /** @type {const} */ ("half") };
    /** @type {RpcReply} */
    const reply = await call.until(
      () => (call.client.options.fetch ?? fetch)(url.href, { ...init, signal: call.controller.signal }),
      (cause) => {
        const inner = cause instanceof Error && cause.cause instanceof Error ? cause.cause : cause;
        if (inner instanceof RpcError) return inner;
        return new RpcError(503, `${url.origin} gave no answer to ${name}: ${reasonOf(inner) || cause}`, { cause });
      },
    );
    if (reply.status >= 400) throw errorFromReply(reply.status, await call.until(() => reply.text()));
    const location = reply.ok ? await call.until(() => locate?.(reply)) : reply.headers.get("location");
    if (reply.ok && !location) return reply;
    if (!location && reply.status !== 0) throw unusableReply(name, `its status is ${reply.status}`);
    reply.body?.cancel().catch(() => {});
    hop = location ? redirectedHop(hop, reply.status, location, locate !== undefined) : undefined;
  }
  throw unusableReply(name, "it is a redirect that cannot be followed");
}

/**
 * Reads a method's result, or one item of it.
 * @type {(route: RpcRoute, text: string) => unknown}
 */
export const readResult = ({ name, result, optional }, text) => {
  if (!result || (optional && text === "")) return undefined;
  try {
    return result(JSON.parse(text), { out: false, lost: 0 });
  } catch (error) {
    if (error instanceof RpcMisfit) throw unusableReply(name, `${error.path || "the result"} ${error.message}`);
    throw unusableReply(name, error instanceof SyntaxError ? "it is not JSON" : reasonOf(error));
  }
};

/** @type {RpcRoute["reply"]} */
export const jsonReply = async (start, timeoutMs) => {
  const call = start(timeoutMs);
  try {
    const reply = await exchangeWithServer(call, "application/json");
    return readResult(call.route, await call.until(() => reply.text()));
  } finally {
    call.close();
  }
};
