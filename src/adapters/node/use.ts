import { type IncomingMessage, type RequestListener, type ServerResponse, STATUS_CODES } from "node:http";
import { CallContext, NO_ROUTE } from "../../runtime/call-context.js";
import { isRpcError, RpcError } from "../../runtime/errors.js";
import { type ErrorListener, publicError } from "../../runtime/failure.js";
import { traceIdOf } from "../../runtime/http/server/context-headers.js";
import { errorReply, withHeaders } from "../../runtime/http/server/reply.js";
import { RequestScope } from "../../runtime/http/server/scope.js";
import { discardRest } from "./discard.js";
import { writeReply } from "./reply.js";
import { NodeRequest } from "./request.js";

/** Middleware in the style of Express, which gets Node's own request and response. */
export type NodeMiddleware = {
  // A method, so that middleware declared for Express's subtypes of these fits too.
  run(request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void): unknown;
}["run"];

/** Runs `use` in order, then `last`. An error that is passed to `next`, thrown or rejected with ends the request. */
export function withMiddleware(
  use: readonly NodeMiddleware[],
  last: RequestListener,
  onError: ErrorListener,
): RequestListener {
  if (!Array.isArray(use) || use.some((item) => typeof item !== "function" || item.length > 3)) {
    throw new TypeError("use must be a list of (request, response, next) functions, as in use: [cors()].");
  }
  if (use.length === 0) return last;
  const chain: readonly NodeMiddleware[] = [...use];
  return (request, response) => {
    /** The one middleware whose `next` still counts. */
    let turn = 0;
    const fail = (error: unknown): void => {
      const ours = turn >= 0 && turn < chain.length;
      if (ours) turn = -1;
      answerFailure(error, request, response, onError, ours);
    };
    const run = (index: number): void => {
      turn = index;
      const middleware = chain[index];
      if (middleware === undefined) return void last(request, response);
      try {
        const result = middleware(request, response, (error) => {
          if (error) fail(error);
          else if (turn === index) run(index + 1);
        });
        if (result instanceof Promise) result.catch(fail);
      } catch (error) {
        fail(error);
      }
    };
    run(0);
    // Middleware may answer by itself, and then nothing else limits the time that the body takes.
    if (turn < chain.length) response.once("finish", () => discardRest(request));
  };
}

/** Reports a failure, and answers with it if the reply is not already in other hands. */
function answerFailure(
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  onError: ErrorListener,
  ours: boolean,
): void {
  const wrapped = new NodeRequest(request, response);
  const ctx = new CallContext(new RequestScope(wrapped), NO_ROUTE, traceIdOf(wrapped));
  const reply = withHeaders(errorReply(publicError(refusalIn(error) ?? error, ctx, onError)), ctx.traceId, undefined);
  if (!ours || response.writableEnded) return;
  if (response.headersSent) return void response.destroy();
  response.removeHeader("Content-Encoding");
  writeReply(reply, request, response, false);
}

/** Middleware refuses a request with an error that has a 4xx `status`, and `expose` if the caller may read it. */
function refusalIn(error: unknown): RpcError | undefined {
  if (!(error instanceof Error) || isRpcError(error) || !("status" in error)) return undefined;
  const { status } = error;
  if (typeof status !== "number" || !Number.isInteger(status) || status < 400 || status > 499) return undefined;
  const exposed = "expose" in error && error.expose === true;
  return new RpcError(status, exposed ? error.message : (STATUS_CODES[status] ?? "Refused"), { cause: error });
}
