import type { HttpReply, HttpRequest } from "../message.js";
import { toStream } from "../streams.js";
import type { HttpServer } from "./server.js";

const EMPTY = new Uint8Array(0);

/** Serves hosts that speak in web-standard requests and responses. */
export function fetchHandler(server: HttpServer): (request: Request) => Promise<Response> {
  return async (request) => toResponse(await server.handle(new FetchRequest(request)), request.method);
}

class FetchRequest implements HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly #request: Request;
  readonly #host: string;

  constructor(request: Request) {
    const { host, pathname, search } = new URL(request.url);
    this.method = request.method;
    this.url = pathname + search;
    this.#request = request;
    this.#host = host;
  }

  header(name: string): string | undefined {
    return this.#request.headers.get(name) ?? (name === "host" ? this.#host : undefined);
  }

  headers(): Headers {
    return this.#request.headers;
  }

  arrived(): Uint8Array | undefined {
    if (this.#request.bodyUsed) throw new TypeError("The request's body was read before it reached the gateway.");
    return this.#request.body === null ? EMPTY : undefined;
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    // Never cancelled: some hosts then drop the connection, and with it the reply that says what was wrong.
    const reader = this.#request.body?.getReader();
    try {
      for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) yield next.value;
    } finally {
      reader?.releaseLock();
    }
  }

  onLeave(listener: () => void): void {
    const { signal } = this.#request;
    if (signal.aborted) listener();
    else signal.addEventListener("abort", listener, { once: true });
  }

  toRequest(): Request {
    return this.#request;
  }
}

export function toResponse({ status, headers: list, body }: HttpReply, verb: string): Response {
  const headers = new Headers();
  for (let i = 0; i < list.length; i += 2) headers.append(list[i] ?? "", list[i + 1] ?? "");
  const payload = typeof body === "object" ? toStream(body) : (body ?? null);
  if (verb !== "HEAD") return new Response(payload, { status, headers });
  if (typeof payload === "string") headers.set("Content-Length", String(new TextEncoder().encode(payload).length));
  else void payload?.cancel();
  return new Response(null, { status, headers });
}
