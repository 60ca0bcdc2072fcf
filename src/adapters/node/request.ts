import type { IncomingMessage, ServerResponse } from "node:http";
import type { HttpRequest } from "../../runtime/http/message.js";
import { streamOf, toStream } from "../../runtime/http/streams.js";
import { holdsRawBody, parsedBody } from "./parsed-body.js";

const EMPTY = new Uint8Array(0);

/** Presents Node's request to the gateway, and makes nothing that is not asked for. */
export class NodeRequest implements HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;
  /** Nothing of the body is left to read. */
  drained = false;
  /** A body parser has been here before us. */
  readonly #consumed: boolean;
  #parsed: Uint8Array | undefined;

  constructor(request: IncomingMessage, response: ServerResponse) {
    const { method = "GET", url = "/" } = request;
    this.method = method;
    // A request line may hold a whole URL.
    this.url = url.startsWith("/") ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, "/");
    this.#request = request;
    this.#response = response;
    this.#consumed = request.readableEnded;
  }

  header(name: string): string | undefined {
    // The parser has undone the encoding.
    if (this.#consumed && name === "content-encoding") return undefined;
    if (this.#consumed && name === "content-length") return String(this.#parsedBody().length);
    const value = this.#request.headers[name];
    return typeof value === "object" ? value.join(", ") : value;
  }

  headers(): Headers {
    const headers = new Headers();
    for (const [name, value = []] of Object.entries(this.#request.headers)) {
      for (const text of typeof value === "string" ? [value] : value) headers.append(name, text);
    }
    return headers;
  }

  arrived(): Uint8Array | undefined {
    if (this.#consumed) return this.#parsedBody();
    const { "content-length": declared = 0, "transfer-encoding": chunked } = this.#request.headers;
    if (chunked !== undefined || this.#request.readableLength < Number(declared)) return undefined;
    const body: Uint8Array = this.#request.read() ?? EMPTY;
    this.#request.resume();
    this.drained = true;
    return body;
  }

  chunks(): AsyncIterable<Uint8Array> {
    // What a parser made of a message means the same, but an upload must keep its very bytes.
    if (this.#consumed && this.#parsedBody().length > 0 && !holdsRawBody(this.#request)) {
      throw new TypeError("An upload was parsed before it reached the gateway. Mount the gateway before body parsers.");
    }
    return this.#body();
  }

  #body(): AsyncIterable<Uint8Array> {
    return this.#consumed ? streamOf(this.#parsedBody()) : this.#request.iterator({ destroyOnReturn: false });
  }

  onLeave(listener: () => void): void {
    const response = this.#response;
    const check = (): void => {
      if (!response.writableEnded) listener();
    };
    if (response.closed || this.#request.socket.destroyed) check();
    else response.once("close", check);
  }

  toRequest(): Request {
    const scheme = "encrypted" in this.#request.socket ? "https" : "http";
    const origin = `${scheme}://${this.header("host")}`;
    const url =
      (URL.canParse(origin) ? new URL(origin).origin : `${scheme}://localhost`) + this.url.replace(/^(?!\/)/, "/");
    // `Request` refuses these methods outright.
    const method = /^(?:CONNECT|TRACE|TRACK)$/.test(this.method) ? "OPTIONS" : this.method;
    const body = method === "GET" || method === "HEAD" ? null : toStream(this.#body());
    const init = { method, headers: this.headers(), body, duplex: "half" };
    return new Request(url, init);
  }

  #parsedBody(): Uint8Array {
    this.#parsed ??= parsedBody(this.#request);
    return this.#parsed;
  }
}
