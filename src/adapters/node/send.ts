import http from "node:http";
import { createRequire } from "node:module";
import { urlToHttpOptions } from "node:url";
import {
  type Attempt,
  type Incoming,
  isIdempotent,
  NotSent,
  type Outgoing,
  type Send,
} from "../../runtime/http/client/send.js";

type Open = (request: Outgoing) => http.ClientRequest;

/** Sends over Node's global agents, which keep connections alive and carry the process's proxy and CA settings. */
export function nodeSend(origin: string): Send {
  const { protocol, hostname, port } = urlToHttpOptions(new URL(origin));
  // Loading TLS takes time and memory that a plain-HTTP program should not pay.
  const client: Pick<typeof http, "request"> =
    protocol === "https:" ? createRequire(import.meta.url)("node:https") : http;
  const open: Open = ({ verb, url, headers }) => client.request({ hostname, port, method: verb, path: url, headers });
  return (request, attempt) => send(open, request, attempt);
}

function send(open: Open, outgoing: Outgoing, attempt: Attempt): Promise<Incoming> {
  return new Promise((resolve, reject) => {
    const request = open(outgoing);
    let sent = false;
    let over = false;
    attempt.abort = () => {
      over = true;
      request.destroy();
    };
    request.on("response", (response) => {
      over = true;
      resolve(toIncoming(response));
    });
    request.on("error", (error) => {
      const stale = request.reusedSocket && !over && (!sent || isIdempotent(outgoing.verb));
      over = true;
      // Each try uses up one idle connection, so this ends at a new one at the latest.
      if (stale) resolve(send(open, outgoing, attempt));
      else reject(sent ? error : new NotSent(error));
    });
    const write = (): void => {
      if (over || (request.reusedSocket && request.socket?.destroyed)) return;
      sent = request.reusedSocket;
      request.end(outgoing.body);
    };
    if (!request.reusedSocket) {
      request.once("socket", (socket) => {
        sent = !socket.connecting;
        socket.once("encrypted" in socket ? "secureConnect" : "connect", () => {
          sent = true;
        });
      });
      write();
    } else if (isIdempotent(outgoing.verb)) write();
    // This call cannot be repeated once written, so first let the event loop notice if the server has hung up.
    else setImmediate(() => setImmediate(write));
  });
}

function toIncoming(response: http.IncomingMessage): Incoming {
  return {
    status: response.statusCode ?? 0,
    header: (name) => response.headers[name]?.toString(),
    text: () =>
      new Promise((resolve, reject) => {
        const chunks: Buffer[] = [];
        if (response.destroyed) reject(response.errored ?? new Error("The reply broke off."));
        response.on("data", (chunk: Buffer) => chunks.push(chunk));
        response.on("end", () => resolve(utf8.decode(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks))));
        response.on("error", reject);
      }),
  };
}

const utf8 = new TextDecoder();
