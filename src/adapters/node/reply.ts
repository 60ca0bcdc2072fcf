import type { IncomingMessage, ServerResponse } from "node:http";
import type { HttpReply } from "../../runtime/http/message.js";

/** How long the rest of a refused request is read and dropped, so that the caller gets to read the refusal. */
const LINGER_MS = 5000;

export function writeReply(
  { status, headers, body }: HttpReply,
  request: IncomingMessage,
  response: ServerResponse,
  drained: boolean,
): void {
  if (response.headersSent || response.destroyed) {
    if (typeof body === "object")
      void body[Symbol.asyncIterator]()
        .return?.()
        .catch(() => {});
    return;
  }
  if (typeof body === "string") headers.push("Content-Length", String(Buffer.byteLength(body)));
  writeHead(response, status, headers);
  if (typeof body === "object") void pump(body, request, response).then(() => discardRest(request));
  else {
    response.end(body);
    if (!drained) discardRest(request);
  }
}

function writeHead(response: ServerResponse, status: number, headers: string[]): void {
  // With a list, Node keeps only the last of a repeated header once middleware has set one, and some middleware
  // cannot read a list at all. When neither can happen it is much the faster way.
  if (headers.length <= 6 && headers[0] === "Content-Type" && !Object.hasOwn(response, "writeHead")) {
    response.writeHead(status, headers);
    return;
  }
  for (let i = 0; i < headers.length; i += 2) {
    const [name = "", value = ""] = [headers[i], headers[i + 1]];
    if (/^(?:set-cookie|vary|access-control-expose-headers)$/i.test(name)) response.appendHeader(name, value);
    else response.setHeader(name, value);
  }
  response.writeHead(status);
}

/** Writes a stream no faster than the caller reads it. */
async function pump(
  body: AsyncIterable<Uint8Array>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const iterator = body[Symbol.asyncIterator]();
  const stop = (): void => void iterator.return?.().catch(() => {});
  let wake = (): void => {};
  response.on("drain", () => wake());
  response.once("close", () => {
    wake();
    stop();
  });
  try {
    if (request.method === "HEAD") stop();
    else {
      response.flushHeaders();
      for (let next = await iterator.next(); !next.done && !response.destroyed; next = await iterator.next()) {
        if (response.write(next.value)) continue;
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        if (response.destroyed) return;
      }
    }
    response.end();
  } catch {
    // The status is out, so only a broken connection can still tell the caller that the body is not whole.
    response.destroy();
  }
}

function discardRest(request: IncomingMessage): void {
  if (request.complete) return;
  request.removeAllListeners("readable");
  request.resume();
  // The end of a body that has been read whole is reported only after this turn of the event loop.
  setImmediate(() => {
    if (request.complete) return;
    const timer = setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref();
    request.once("end", () => clearTimeout(timer));
  });
}
