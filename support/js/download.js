/** @import { RpcReply, RpcRoute } from "./call.js" */
import { exchangeWithServer, IN_BROWSER } from "./exchange.js";

/**
 * A download. Read `body` to its end, or cancel it.
 * @typedef {object} StreamedContent
 * @property {ReadableStream<Uint8Array>} body
 * @property {string | undefined} [type]
 * @property {number | undefined} [length] In bytes.
 * @property {string | undefined} [fileName] The sender's text, so never use it as a path.
 * @property {{ start: number, end: number, size?: number | undefined } | undefined} [range] Both ends are inclusive.
 */

/** A browser hides a real redirect from scripts, so a client there asks to be told of one in a body of this type. */
const REDIRECT_TYPE = "application/vnd.lembas.redirect+json";

/** @type {(disposition: string) => string | undefined} */
const fileNameIn = (disposition) => {
  let plain;
  for (const [, key, quoted, bare = ""] of disposition.matchAll(/;\s*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g)) {
    const value = quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
    const [, exact] = (key?.toLowerCase() === "filename*" && /^utf-8'[^']*'(.*)$/i.exec(value)) || [];
    try {
      if (exact) return decodeURIComponent(exact);
      if (key?.toLowerCase() !== "filename") continue;
      plain = value;
      // A header has a character for each byte, and Go's servers put UTF-8 there.
      plain = decodeURIComponent(value.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
    } catch {
      // Not UTF-8, so the plain name stands as it came.
    }
  }
  return plain;
};

/** @type {(reply: RpcReply) => Omit<StreamedContent, "body">} */
const describeDownload = ({ headers }) => {
  const [type, declared] = [headers.get("content-type"), headers.get("content-length") ?? ""];
  // `fetch` undoes an encoding, and then the length is not the body's.
  const length = /^\d{1,15}$/.test(declared) && !headers.has("content-encoding") ? Number(declared) : undefined;
  const fileName = fileNameIn(headers.get("content-disposition") ?? "");
  const [, start, end, size] = /^bytes (\d+)-(\d+)\/(?:(\d+)|\*)$/.exec(headers.get("content-range") ?? "") ?? [];
  // Abide's end is exclusive, which shows in the length.
  const last = Number(end) - (length && length === Number(end) - Number(start) ? 1 : 0);
  return {
    ...(type && { type }),
    ...(length !== undefined && { length }),
    ...(fileName && { fileName }),
    ...(start && { range: { start: Number(start), end: last, ...(size && { size: Number(size) }) } }),
  };
};

/** @type {RpcRoute["reply"]} */
export const contentReply = async (start, timeoutMs) => {
  const call = start(timeoutMs);
  try {
    const reply = await exchangeWithServer(call, IN_BROWSER ? `*/*, ${REDIRECT_TYPE}` : "*/*", async (head) =>
      IN_BROWSER && head.headers.get("content-type") === REDIRECT_TYPE
        ? JSON.parse(await head.text()).location
        : undefined,
    );
    if (reply.status === 204 && call.route.optional) return call.close();
    const reader = reply.body?.getReader();
    const body = new ReadableStream({
      async pull(controller) {
        const chunk = await call.until(() => reader?.read());
        if (chunk && !chunk.done) return controller.enqueue(chunk.value);
        call.close();
        controller.close();
      },
      cancel: call.cancel,
    });
    return { body, ...describeDownload(reply) };
  } catch (error) {
    call.close(error);
    throw error;
  }
};
