/** @import { RpcCodec } from "./codec.js" */
/** @import { RpcSpelling } from "./url.js" */
import { brokeOff, RpcError } from "./errors.js";

/**
 * The last argument of every method. These win over the client's own.
 * @typedef {object} CallOptions
 * @property {string | undefined} [authorization] The whole `Authorization` header. Empty for no credentials.
 * @property {Record<string, unknown> | undefined} [metadata] JSON values, added to the client's.
 * @property {Record<string, string> | undefined} [headers] Added to the client's.
 * @property {number | undefined} [timeoutMs] The time for the whole call, its download or stream included.
 * @property {string | undefined} [traceId] Sent as `X-Request-ID`. Default: a new one.
 * @property {AbortSignal | undefined} [signal] Cancels the call, which then fails with status 499.
 */

/**
 * @typedef {object} ClientOptions
 * @property {string | (() => string | undefined | Promise<string | undefined>) | undefined} [authorization]
 *   The `Authorization` header, or a function that is asked for it on each call.
 * @property {Record<string, unknown> | undefined} [metadata] JSON values that go with every call.
 * @property {Record<string, string> | undefined} [headers] Sent with every call.
 * @property {number | undefined} [timeoutMs] For a call that sets none. Streams are exempt. Default: no limit.
 * @property {string | undefined} [traceId] Sent as `X-Request-ID`. Default: a new one for each call.
 * @property {((url: string, init: RequestInit) => Promise<RpcReply>) | undefined} [fetch] Used in place of the global.
 */

/** @typedef {globalThis.Response} RpcReply */

/** @typedef {{ body?: string | Blob | ReadableStream<Uint8Array>, headers?: Record<string, string> }} RpcBody */

/**
 * How one method travels. What few methods need is passed in, so that a module holds only what it uses.
 * @typedef {object} RpcRoute
 * @property {string} name
 * @property {string} verb
 * @property {string} path
 * @property {RpcSpelling} [spelling]
 * @property {string[]} [rivals]
 * @property {(route: RpcRoute, json: unknown) => RpcRoute} [bind]
 * @property {(route: RpcRoute, json: unknown) => string} [fill]
 * @property {(route: RpcRoute, json: unknown) => string} [query]
 * @property {(json: unknown, request: unknown, route: RpcRoute) => RpcBody | Promise<RpcBody>} [body]
 * @property {RpcCodec} request
 * @property {RpcCodec} [result]
 * @property {true} [optional]
 * @property {(start: (timeoutMs?: number) => RpcCall, timeoutMs?: number) => unknown} reply
 */

/** One call, from its start until it is closed. Its timeout and its caller's signal end whatever it waits for. */
export class RpcCall {
  /**
   * @param {{ base: string, options: ClientOptions }} client
   * @param {RpcRoute} route
   * @param {unknown} request
   * @param {CallOptions} options
   * @param {number} timeoutMs
   */
  constructor(client, route, request, options, timeoutMs) {
    this.client = client;
    this.route = route;
    this.request = request;
    this.options = options;
    this.deadline = Date.now() + timeoutMs;
    this.controller = new AbortController();
    this.cancel = () => this.close(new RpcError(499, "The call was cancelled.", { cause: options.signal?.reason }));
    const expire = () => this.close(new RpcError(504, "The deadline passed."));
    // A longer timer would fire at once.
    this.timer = timeoutMs < 2 ** 31 ? setTimeout(expire, Math.max(timeoutMs, 0)) : undefined;
    options.signal?.addEventListener("abort", this.cancel);
    if (options.signal?.aborted) this.cancel();
    if (timeoutMs <= 0) expire();
  }

  /** @param {unknown} [failure] Stops the request too, and is what all further waiting throws. */
  close(failure) {
    clearTimeout(this.timer);
    this.options.signal?.removeEventListener("abort", this.cancel);
    if (failure) this.controller.abort(failure);
  }

  /**
   * @template T
   * @param {() => T | Promise<T>} work
   * @param {(cause: unknown) => unknown} [explain] Makes the error for a failure of the work itself.
   * @returns {Promise<T>}
   */
  until(work, explain = brokeOff) {
    const { signal } = this.controller;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const stop = () => reject(signal.reason);
      signal.addEventListener("abort", stop);
      (async () => work())()
        .then(resolve, (cause) => this.close(cause instanceof RpcError ? cause : explain(cause)))
        .finally(() => signal.removeEventListener("abort", stop));
    });
  }
}

/** Makes the calls of one client. */
export class RpcCaller {
  /**
   * @param {string | URL} target
   * @param {ClientOptions} [options]
   */
  constructor(target, options = {}) {
    let url;
    try {
      // A page may name a path on its own origin.
      url = new URL(target, String(target).startsWith("/") ? Reflect.get(globalThis, "location")?.href : undefined);
    } catch {
      // Refused below, without quoting what may hold a password.
    }
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
      throw new TypeError('A client needs a URL such as "http://localhost:9000", with no credentials or query.');
    }
    this.base = url.origin + url.pathname.replace(/\/+$/, "");
    this.options = options;
  }

  /**
   * @template T What the method declares, which the route's codec checks.
   * @param {RpcRoute} route
   * @param {unknown} request
   * @param {CallOptions} [options]
   * @returns {T}
   */
  call(route, request, options = {}) {
    const start = (timeoutMs = Infinity) => new RpcCall(this, route, request, options, options.timeoutMs ?? timeoutMs);
    return /** @type {T} */ (route.reply(start, this.options.timeoutMs));
  }
}
