/** @import { RpcBody, RpcRoute } from "./call.js" */
import { memberOf } from "./codec.js";
import { isRecord, reasonOf, unsendable } from "./errors.js";
import { IN_BROWSER } from "./exchange.js";
import { randomId } from "./headers.js";
import { spellPairs } from "./url.js";

/**
 * An upload: the raw body of a request.
 * @typedef {object} Content
 * @property {string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>} body
 * @property {string | undefined} [type] Default: a Blob's own, plain text for a string, else `application/octet-stream`.
 * @property {number | undefined} [length] In bytes. Only a stream needs it to be given.
 * @property {string | undefined} [fileName] Default: a File's own.
 * @property {{ start: number, end: number, size?: number | undefined } | undefined} [range] Both ends are inclusive.
 */

/** @type {(text: string, unsafe: RegExp) => string} */
const percentEncoded = (text, unsafe) =>
  text.replace(unsafe, (character) =>
    Array.from(new TextEncoder().encode(character), (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""),
  );

/**
 * The parameters of RFC 6266: a plain ASCII one for all readers and, if that loses anything, the exact one.
 * @type {(name: string) => string}
 */
const fileNameParameters = (name) => {
  const plain = name.replace(/[^ -~]|["\\%]/gu, "_");
  return `${plain === name ? "" : `filename*=UTF-8''${percentEncoded(name, /[^\w.-]/gu)}; `}filename="${plain}"`;
};

/**
 * @param {unknown} value
 * @returns {value is Content}
 */
const isContent = (value) => {
  const { body } = isRecord(value) ? value : {};
  if (typeof body === "string" || body instanceof Uint8Array || body instanceof Blob) return true;
  return body instanceof ReadableStream || (isRecord(body) && Symbol.asyncIterator in body);
};

/**
 * A stream that fails, rather than pass a part off as the whole, if its source does not have the declared length.
 * @type {(source: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>, field: string, length?: number) => ReadableStream<Uint8Array>}
 */
const measuredStream = (source, field, length) => {
  const reader = "getReader" in source ? source.getReader() : source[Symbol.asyncIterator]();
  const next = () => ("read" in reader ? reader.read() : reader.next());
  const cancel = async () => void (await ("read" in reader ? reader.cancel() : reader.return?.()));
  let count = 0;
  return new ReadableStream({
    async pull(controller) {
      try {
        /** @type {Uint8Array[]} */
        const held = [];
        let done;
        // The last bytes wait for the end of the source.
        do {
          const chunk = await next();
          done = chunk.done;
          const bytes = typeof chunk.value === "string" ? new TextEncoder().encode(chunk.value) : chunk.value;
          if (!done && !(bytes instanceof Uint8Array)) throw new TypeError("its body must yield bytes");
          if (!done) {
            held.push(bytes);
            count += bytes.length;
          }
          if (length !== undefined && (done ? count < length : count > length)) {
            throw new TypeError(`its body is ${done ? "shorter" : "longer"} than its length of ${length}`);
          }
        } while (!done && count === length);
        for (const bytes of held) controller.enqueue(bytes);
        if (done) controller.close();
      } catch (cause) {
        cancel().catch(() => {});
        throw unsendable(field, `cannot be read: ${reasonOf(cause)}`);
      }
    },
    cancel,
  });
};

/** @type {(field: string, optional: boolean) => (json: unknown, request: unknown) => Promise<RpcBody>} */
export const contentBody = (field, optional) => async (_json, request) => {
  const content = isRecord(request) ? memberOf(request, field) : undefined;
  if (optional && (content === undefined || content === null)) return {};
  if (!isContent(content)) throw unsendable(field, "must be Content, with a body");
  const { body: given, range } = content;
  const whole = typeof given === "string" ? new Blob([given], { type: "text/plain; charset=utf-8" }) : given;
  const source = whole instanceof Uint8Array ? new Blob([new Uint8Array(whole)]) : whole;
  const blob = source instanceof Blob ? source : undefined;
  const lengths = [blob?.size, content.length, range && range.end - range.start + 1].filter((n) => n !== undefined);
  const [length] = lengths;
  if (lengths.some((other) => other !== length || !Number.isSafeInteger(other) || other < 0)) {
    throw unsendable(field, "has a body, a length and a range that do not agree");
  }
  const type = content.type || blob?.type || "";
  const fileName = content.fileName ?? (blob && "name" in blob ? String(blob.name ?? "") : "");
  const headers = {
    "content-type": /^[!-~][ -~]*$/.test(type) ? type : "application/octet-stream",
    "content-disposition": fileName ? `attachment; ${fileNameParameters(fileName)}` : "inline",
    ...(length !== undefined && !blob && { "content-length": String(length) }),
    ...(range && { "content-range": `bytes ${range.start}-${range.end}/${range.size ?? "*"}` }),
  };
  if (source instanceof Blob) return { body: source, headers };
  const stream = measuredStream(source, field, length);
  // Browsers cannot stream a request over HTTP/1.1, and most cannot at all.
  return { body: IN_BROWSER ? await new globalThis.Response(stream).blob() : stream, headers };
};

/**
 * `FormData` would not do, since it changes the line breaks in text and loses some characters of file names.
 * @type {(files: [name: string, wire: string][]) => (json: unknown, request: unknown, route: RpcRoute) => RpcBody}
 */
export const multipartBody = (files) => (json, request, route) => {
  const boundary = `lembas-${randomId()}`;
  /** @type {(name: string, more: string, value: string | Blob) => (string | Blob)[]} */
  const part = (name, more, value) => {
    const exact = /["\\%\p{Cc}]/u.test(name) ? `; name*=UTF-8''${percentEncoded(name, /[^\w.-]/gu)}` : "";
    const names = `name="${percentEncoded(name, /["\\\p{Cc}]/gu)}"${exact}`;
    return [`--${boundary}\r\nContent-Disposition: form-data; ${names}${more}\r\n\r\n`, value, "\r\n"];
  };
  const texts = spellPairs(json, route.spelling ?? {}).flatMap(([key, text]) => part(key, "", text));
  const blobs = files.flatMap(([name, wire]) =>
    [(isRecord(request) ? memberOf(request, name) : undefined) ?? []].flat().flatMap((file) => {
      if (!(file instanceof Blob)) throw unsendable(wire, "must be a File or a Blob");
      const fileName = fileNameParameters(("name" in file && String(file.name ?? "")) || "blob");
      return part(wire, `; ${fileName}${file.type && `\r\nContent-Type: ${file.type}`}`, file);
    }),
  );
  const body = new Blob([...texts, ...blobs, `--${boundary}--\r\n`]);
  return { body, headers: { "content-type": `multipart/form-data; boundary=${boundary}` } };
};
