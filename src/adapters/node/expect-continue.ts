import type { IncomingMessage, ServerResponse } from "node:http";

const uninvited = new WeakSet<ServerResponse>();

/** Holds back `100 Continue` until something reads the body, so that a request refused before that sends none. */
export function inviteOnRead(request: IncomingMessage, response: ServerResponse): void {
  uninvited.add(response);
  request.once("resume", () => invite(response));
  request.on("newListener", (event) => {
    if (event === "readable" || event === "data") invite(response);
  });
}

/** Sends `100 Continue` if the caller is waiting for it. */
export function invite(response: ServerResponse): void {
  if (!response.headersSent && uninvited.delete(response)) response.writeContinue();
}

export function isUninvited(response: ServerResponse): boolean {
  return uninvited.has(response);
}
