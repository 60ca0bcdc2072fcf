import { RpcError } from "../../errors.js";
import type { HttpRequest } from "../message.js";

const FORM_TYPES = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\s*(?:;|$)/i;

/**
 * Refuses what a page of another site can make a browser send, cookies included, without asking the server first.
 * A request that needed a preflight is left to CORS.
 */
export class CrossSiteGuard {
  readonly #trusted: ReadonlySet<string>;

  constructor(trustedOrigins: readonly string[]) {
    for (const origin of trustedOrigins) {
      if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#*\s]+\/?$/i.test(origin)) {
        throw new TypeError(`trustedOrigins takes whole origins, such as "https://shop.example", not "${origin}".`);
      }
    }
    this.#trusted = new Set(
      trustedOrigins.map((origin) => (/^http/i.test(origin) ? new URL(origin).origin : origin.replace(/\/$/, ""))),
    );
  }

  /** Throws a 403. */
  check(request: HttpRequest): void {
    if (request.method !== "POST") return;
    const origin = request.header("origin");
    const site = request.header("sec-fetch-site");
    if (site === undefined ? origin === undefined || isOwn(origin, request) : site === "same-origin" || site === "none")
      return;
    if ((origin !== undefined && this.#trusted.has(origin)) || neededPreflight(request)) return;
    throw new RpcError(403, "A request from another site must need a preflight, or come from one of trustedOrigins.");
  }
}

function isOwn(origin: string, request: HttpRequest): boolean {
  return origin.replace(/^https?:\/\//, "") === request.header("host");
}

// Only headers that neither a browser nor a proxy adds by itself are proof, so X-Request-ID and Basic are none.
function neededPreflight(request: HttpRequest): boolean {
  const type = request.header("content-type");
  return (
    (type !== undefined && type !== "" && !FORM_TYPES.test(type)) ||
    request.header("x-rpc-client") !== undefined ||
    /^bearer /i.test(request.header("authorization") ?? "")
  );
}
