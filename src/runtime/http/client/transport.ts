import type { Call, Identity } from "../../client/call.js";
import type { Transport } from "../../client/caller.js";
import type { ClientMethod } from "../../client/method.js";
import type { ClientOptions, ClientTarget } from "../../client/options.js";
import { isRpcError, opaque, RpcError } from "../../errors.js";
import { coreOf } from "../../gateway-core.js";
import { badRequest, Invalid, summary } from "../../json/invalid.js";
import { writeContext } from "./context-headers.js";
import { errorFromReply } from "./error-reply.js";
import { fetchSend } from "./fetch-send.js";
import { PASSING_STATUSES, waitForRetry } from "./retry.js";
import { type Connect, type Incoming, isIdempotent, NotSent, type Outgoing, type Send } from "./send.js";

/** How one method travels over HTTP. What few methods need comes as a function, so that bundles can do without it. */
export interface HttpClientMethod {
  readonly verb: string;
  /** A fixed path, or the function that makes the path and query from the request's JSON. */
  readonly url: string | ((json: string) => string);
  /** The request goes in the URL alone. */
  readonly bodiless?: boolean;
  /** The method is under `HTTP OMIT`. */
  readonly localOnly?: boolean;
  /** The result is a stream, which the client's own timeout must not end. */
  readonly endless?: boolean;
}

/** Calls methods by their HTTP routes, on a server or on a gateway in this process. */
export class HttpTransport implements Transport {
  readonly name: "http" | "local";
  readonly #options: ClientOptions;
  readonly #headers: Readonly<Record<string, string>>;
  readonly #send: Send;
  readonly #origin: string = "";
  readonly #basePath: string = "";

  constructor(target: ClientTarget, options: ClientOptions, connect: Connect) {
    this.#options = options;
    const headers = Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
    // The mark makes a browser ask first when it calls across sites, which is how a gateway tells us from a form.
    this.#headers = {
      ...Object.fromEntries(headers.filter(([name]) => name !== "authorization")),
      "x-rpc-client": "lembas",
    };
    if (typeof target === "object" && !(target instanceof URL)) {
      this.name = "local";
      this.#send = coreOf(target).send;
      return;
    }
    const url = baseUrl(target);
    this.name = "http";
    this.#origin = url.origin;
    this.#basePath = url.pathname.replace(/\/+$/, "");
    this.#send = options.fetch ? fetchSend(url.origin, options.fetch) : connect(url.origin);
  }

  async call(method: ClientMethod, request: unknown, call: Call, identity: Identity): Promise<unknown> {
    const { http } = method;
    if (http.localOnly && this.name !== "local") {
      throw opaque(
        new RpcError(
          501,
          `${method.service}.${method.name} is under HTTP OMIT: only a client given the gateway can call it.`,
        ),
      );
    }
    const json = method.json.write(request);
    if (json instanceof Invalid) throw badRequest(json);
    const headers = { ...this.#headers };
    if (!http.bodiless) headers["content-type"] = "application/json";
    writeContext(headers, call.ctx, identity, this.#options.dialect);
    if (/[^\t -~\x80-\xff]/.test(Object.values(headers).join(""))) {
      throw opaque(
        new RpcError(500, "A header, the authorization or the trace id has a character that HTTP cannot carry."),
      );
    }
    const url = this.#basePath + (typeof http.url === "string" ? http.url : http.url(json));
    const outgoing: Outgoing = { verb: http.verb, url, headers, body: http.bodiless ? undefined : json };

    for (let tries = 1; ; tries++) {
      const { deadline } = call.ctx;
      if (deadline !== undefined) headers["x-rpc-timeout-ms"] = String(Math.max(1, Math.ceil(deadline - Date.now())));
      let reply: Incoming | undefined;
      let safe = this.name !== "local" && isIdempotent(http.verb);
      let error: RpcError;
      try {
        reply = await call.until(this.#send(outgoing, call));
        const text = await call.until(reply.text());
        if (reply.status < 400) {
          call.close();
          return result(method, reply.status, text);
        }
        error = errorFromReply(reply.status, text);
        if (identity.ownCredentials && (reply.status === 401 || reply.status === 403)) opaque(error);
        safe &&= PASSING_STATUSES.includes(reply.status);
      } catch (cause) {
        if (isRpcError(cause)) throw cause;
        safe ||= cause instanceof NotSent;
        const why = cause instanceof Error ? cause.message : cause;
        error = opaque(
          new RpcError(503, `${this.#origin} gave no answer to ${method.service}.${method.name}: ${why}`, { cause }),
        );
      }
      if (!safe || !(await waitForRetry(call, tries, this.#options.retry, reply?.header("retry-after")))) throw error;
    }
  }
}

function baseUrl(target: string | URL): URL {
  try {
    // A page may name a path on its own origin.
    const url = new URL(
      target,
      typeof target === "string" && target.startsWith("/") ? globalThis.location?.href : undefined,
    );
    if (/^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)) return url;
  } catch {
    // Refused below.
  }
  throw new TypeError(
    'A client needs a gateway, or a URL such as "http://localhost:9000" with no credentials or query.',
  );
}

function result({ service, name, json, optional }: ClientMethod, status: number, text: string): unknown {
  let problem = `its status is ${status || "a redirect's"}.`;
  if (status >= 200 && status < 300) {
    if (json.read === undefined || (optional && text === "")) return undefined;
    try {
      const value = json.read(JSON.parse(text));
      if (!(value instanceof Invalid)) return value;
      problem = summary(value, "the result");
    } catch {
      problem = "it is not JSON.";
    }
  }
  throw opaque(new RpcError(502, `The reply to ${service}.${name} cannot be used: ${problem}`));
}
