import { isContent } from "../../content.js";
import { at, badRequest, expected, invalid } from "../../json/invalid.js";
import { isObject } from "../../json/objects.js";
import { prepareContent } from "../content-headers.js";
import { ownBuffer, toStream } from "../streams.js";
import { isBrowser } from "./fetch-send.js";
import type { BodyWriter } from "./transport.js";

/** Sends the `Content` in one field of the request as the raw body. */
export function contentBody(field: string, optional: boolean): BodyWriter {
  return async (request) => {
    const content = isObject(request) ? request[field] : undefined;
    if (optional && (content === undefined || content === null)) return { body: undefined, headers: {} };
    if (!isContent(content)) throw badRequest(at(field, expected("Content, with a body", content)));
    try {
      const { body, headers } = prepareContent(content);
      if (body instanceof Uint8Array) return { body: ownBuffer(body), headers };
      if (body instanceof Blob) return { body, headers };
      // Browsers cannot stream a request over HTTP/1.1, and most cannot at all.
      return { body: isBrowser() ? await new Response(toStream(body)).blob() : toStream(body), headers };
    } catch (error) {
      throw badRequest(at(field, invalid(`cannot be sent: ${error instanceof Error ? error.message : error}`)));
    }
  };
}
