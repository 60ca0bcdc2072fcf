import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import type { TlsOptions } from "node:tls";
import { RpcError } from "../../runtime/errors.js";
import { errorReply } from "../../runtime/http/server/reply.js";
import type { Limits } from "../../runtime/limits.js";
import type { Protocol } from "./connections.js";
import { inviteOnRead } from "./expect-continue.js";
import { refuseUnparsed, serverOptions } from "./http1-limits.js";
import { writeReply } from "./reply.js";
import { createTlsServer } from "./tls.js";

/**
 * How long a closing server keeps a connection with no call on it. Hanging up just as a request is sent loses that
 * request, and a proxy, which may reuse a connection at any moment, is given the time to hang up first.
 */
const IDLE_MS = 20;
const PROXY_IDLE_MS = 2000;
const PROXY_HEADERS = ["x-forwarded-for", "x-forwarded-proto", "forwarded", "via"];

interface Connection {
  /** The reply to its latest request. Looking at this when closing spares every request a listener. */
  response: ServerResponse | undefined;
  /** When a closing server first found no call on it. */
  idleSince: number | undefined;
}

/** HTTP/1.1 as `serve` speaks it. */
export class Http1 implements Protocol {
  readonly server: Server;
  readonly #connections = new Map<Duplex, Connection>();
  #closingSince: number | undefined;
  #behindProxy = false;

  static async create(listener: RequestListener, limits: Limits, tls: TlsOptions | undefined): Promise<Http1> {
    const options = serverOptions(limits);
    if (tls === undefined) return new Http1(createServer(options), "connection", listener, limits);
    return new Http1(await createTlsServer(options, tls), "secureConnection", listener, limits);
  }

  private constructor(server: Server, ready: string, listener: RequestListener, limits: Limits) {
    this.server = server;
    const onRequest: RequestListener = (request, response) => {
      this.#begin(request, response);
      if (request.headers.host !== undefined || request.httpVersion === "1.0") listener(request, response);
      else writeReply(errorReply(new RpcError(400, "The request has no Host header.")), request, response, false);
    };
    server.on(ready, (socket: Duplex) => this.#track(socket));
    server.on("request", onRequest);
    server.on("checkContinue", (request, response) => {
      inviteOnRead(request, response);
      onRequest(request, response);
    });
    server.on("checkExpectation", (request, response) => {
      this.#begin(request, response);
      writeReply(errorReply(new RpcError(417, "Expect can only be 100-continue.")), request, response, false);
    });
    server.on("clientError", (error, socket) => {
      refuseUnparsed(error, socket, this.#connections.get(socket)?.response, limits);
    });
  }

  windDown(): void {
    this.#closingSince = performance.now();
    for (const { response } of this.#connections.values()) {
      this.#noteProxy(response);
      if (response?.headersSent === false) response.shouldKeepAlive = false;
    }
  }

  sweep(): boolean {
    const now = performance.now();
    const idleMs = this.#behindProxy ? PROXY_IDLE_MS : IDLE_MS;
    for (const [socket, connection] of this.#connections) {
      if (connection.response?.writableFinished === false) continue;
      connection.idleSince ??= now;
      if (now - connection.idleSince >= idleMs) socket.destroy();
    }
    // Connections still in their TLS handshake are not known here, and get as long as the idle ones.
    return this.#connections.size === 0 && now - (this.#closingSince ?? now) >= idleMs;
  }

  release(): void {
    // Stops the timer that looks for slow headers.
    this.server.close();
  }

  #track(socket: Duplex): void {
    const connection: Connection = { response: undefined, idleSince: undefined };
    this.#connections.set(socket, connection);
    socket.on("close", () => {
      this.#connections.delete(socket);
      this.#noteProxy(connection.response);
    });
  }

  #begin(request: IncomingMessage, response: ServerResponse): void {
    const connection = this.#connections.get(request.socket);
    if (connection === undefined) return;
    connection.response = response;
    if (this.#closingSince === undefined) return;
    connection.idleSince = undefined;
    response.shouldKeepAlive = false;
  }

  #noteProxy(response: ServerResponse | undefined): void {
    this.#behindProxy ||= PROXY_HEADERS.some((name) => response?.req.headers[name] !== undefined);
  }
}
