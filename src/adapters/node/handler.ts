import type { IncomingMessage, ServerResponse } from "node:http";
import type { Gateway } from "../../runtime/gateway.js";
import { coreOf } from "../../runtime/gateway-core.js";
import { writeReply } from "./reply.js";
import { NodeRequest } from "./request.js";

export type NodeHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/**
 * A gateway as a listener for `http.createServer`, or as middleware for Express and the like. As middleware it passes
 * on the paths that it has no route for, unless the gateway has `notFound`.
 */
export function nodeHandler(gateway: Gateway): NodeHandler {
  const { http } = coreOf(gateway);
  return (request, response, next) => {
    const wrapped = new NodeRequest(request, response);
    if (next !== undefined && !http.claims(wrapped.url)) return next();
    http.handle(wrapped).then((reply) => {
      try {
        writeReply(reply, request, response, wrapped.drained);
      } catch (error) {
        // A header that Node refuses. Nothing has been sent, and the process must live on.
        console.error("lembas: a reply could not be written:", error);
        response.destroy();
      }
    });
  };
}
