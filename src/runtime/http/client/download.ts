import { isObject } from "../../json/objects.js";
import { REDIRECT_TYPE, receivedContent } from "../content-headers.js";
import { isBrowser } from "./fetch-send.js";
import { redirected } from "./redirect.js";
import { replyChunks } from "./reply-chunks.js";
import type { ReplyReader } from "./transport.js";

/** Gives the raw body as `Content`, streamed. */
export const contentReply: ReplyReader = {
  accept: () => (isBrowser() ? `*/*, ${REDIRECT_TYPE}` : "*/*"),
  async location(reply) {
    if (reply.header("content-type") !== REDIRECT_TYPE || !isBrowser()) return undefined;
    const body: unknown = JSON.parse(await reply.text());
    return String(isObject(body) && body.location);
  },
  follow: (hop, status, location) => redirected(hop, status, location, true),
  read: (reply, call) => receivedContent(reply.header, replyChunks(reply, call)),
};
