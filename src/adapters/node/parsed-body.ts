import type { IncomingMessage } from "node:http";
import { badRequest, invalid } from "../../runtime/json/invalid.js";
import { isObject } from "../../runtime/json/objects.js";

/** Turns what a framework's body parser left in `request.body` back into the bytes that it stands for. */
export function parsedBody(request: IncomingMessage): Uint8Array {
  const body = "body" in request ? request.body : undefined;
  const { "content-type": type = "", "content-length": length = "0", "transfer-encoding": chunked } = request.headers;
  if (body instanceof Uint8Array) return body;
  if (length === "0" && chunked === undefined) return new Uint8Array(0);
  if (body === undefined) throw new TypeError("The request's body was read before it reached the gateway.");
  if (typeof body === "string") return Buffer.from(body);
  try {
    return Buffer.from(/x-www-form-urlencoded/i.test(type) ? formText(body) : JSON.stringify(body));
  } catch {
    throw badRequest(invalid("is nested too deeply"));
  }
}

function formText(body: unknown): string {
  const pairs = formPairs("", body);
  // JSON that `curl -d` sent has been taken apart as a form.
  if (pairs[0]?.[0].startsWith("{"))
    return pairs.map(([key, text]) => (text === "" ? key : `${key}=${text}`)).join("&");
  return new URLSearchParams(pairs).toString();
}

function formPairs(key: string, value: unknown): [string, string][] {
  if (Array.isArray(value)) return value.flatMap((item, index) => formPairs(`${key}.${index}`, item));
  if (!isObject(value)) return [[key, String(value)]];
  return Object.entries(value).flatMap(([name, member]) => formPairs(key ? `${key}.${name}` : name, member));
}
