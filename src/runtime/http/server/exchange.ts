import type { CallScope } from "../../call-context.js";
import type { Exchange } from "../../endpoint.js";
import { cancelled, type RpcError } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { MethodDescription } from "../../service.js";
import type { HttpReply, HttpRequest } from "../message.js";
import { decodeRequest, type UrlValues } from "./decode.js";
import { resultReply } from "./reply.js";

/** The state that the contexts of one HTTP request share. */
export class RequestScope implements CallScope {
  responseHeaders: Headers | undefined;
  deadline: number | undefined;
  readonly request: HttpRequest;
  #headers: Headers | undefined;
  #controller: AbortController | undefined;
  #reason: RpcError | undefined;

  constructor(request: HttpRequest) {
    this.request = request;
  }

  requestHeaders(): Headers {
    this.#headers ??= this.request.headers();
    return this.#headers;
  }

  signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController();
      if (this.#reason !== undefined) this.#controller.abort(this.#reason);
      else this.request.onLeave(() => this.abort(cancelled()));
    }
    return this.#controller.signal;
  }

  abort(reason: RpcError): void {
    this.#reason ??= reason;
    this.#controller?.abort(reason);
  }
}

/** A call that came as an HTTP request for one of a method's routes. */
export class HttpExchange implements Exchange<HttpReply> {
  readonly #scope: RequestScope;
  readonly #url: UrlValues;
  readonly #method: MethodDescription;
  readonly #limits: Limits;

  constructor(scope: RequestScope, url: UrlValues, method: MethodDescription, limits: Limits) {
    this.#scope = scope;
    this.#url = url;
    this.#method = method;
    this.#limits = limits;
  }

  decode(): unknown {
    return decodeRequest(this.#scope.request, this.#url, this.#method, this.#limits);
  }

  encode(result: unknown): HttpReply {
    return resultReply(result, this.#method);
  }

  abort(reason: RpcError): void {
    this.#scope.abort(reason);
  }
}
