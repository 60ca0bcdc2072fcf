import type { ServerResponse } from "node:http";

/** Answers with an error in the gateway's own shape. */
export function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify({ status, message }));
}
