import type { Content, StreamedContent } from "../content.js";
import { fileNameParameters, headerParameters } from "./disposition.js";
import { headerText } from "./header-text.js";
import { iterate, toStream } from "./streams.js";

/** A browser hides a real redirect from scripts, so a client there asks to be told of one in a body of this type. */
export const REDIRECT_TYPE = "application/vnd.lembas.redirect+json";

const BYTES = "application/octet-stream";

/** Content that is ready to go, in either direction. */
export interface PreparedContent {
  /** A stream's length has been declared, if it was given, and the stream fails if it turns out otherwise. */
  readonly body: Uint8Array | Blob | AsyncIterable<Uint8Array>;
  /** The names are in lower case. */
  readonly headers: Record<string, string>;
}

/** Throws a TypeError for content that contradicts itself. */
export function prepareContent(content: Content): PreparedContent {
  const { body: given, range } = content;
  const whole = typeof given === "string" ? new TextEncoder().encode(given) : given;
  const size = whole instanceof Uint8Array ? whole.length : whole instanceof Blob ? whole.size : undefined;
  const lengths = [size, content.length, range && range.end - range.start + 1].filter((length) => length !== undefined);
  const [length] = lengths;
  if (![...lengths, range?.start ?? 0, range?.size ?? 0].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new TypeError("The length and the range of Content must be whole numbers of bytes.");
  }
  if (lengths.some((other) => other !== length) || (range && (length === 0 || range.end >= (range.size ?? Infinity)))) {
    throw new TypeError("The body, the length and the range of Content do not agree.");
  }
  const type =
    content.type || (given instanceof Blob && given.type) || (typeof given === "string" && "text/plain; charset=utf-8");
  const fileName = content.fileName ?? (given instanceof Blob && "name" in given ? String(given.name ?? "") : "");
  const headers: Record<string, string> = {
    // A type often comes from whoever uploaded the file, so one that cannot be sent is not worth a failure.
    "content-type": type && /^[!-~][ -~]*$/.test(type) && !type.toLowerCase().includes(REDIRECT_TYPE) ? type : BYTES,
    "content-disposition": fileName ? `attachment; ${fileNameParameters(fileName)}` : "inline",
  };
  if (length !== undefined) headers["content-length"] = String(length);
  if (range) headers["content-range"] = `bytes ${range.start}-${range.end}/${range.size ?? "*"}`;
  const body = whole instanceof Uint8Array || whole instanceof Blob ? whole : measured(whole, length);
  return { body, headers };
}

/** The content that came with these headers. */
export function receivedContent(
  header: (name: string) => string | undefined,
  chunks: AsyncIterable<Uint8Array>,
): StreamedContent {
  const content: StreamedContent = { body: toStream(chunks) };
  const [type, declared] = [header("content-type"), header("content-length")];
  const fileName = headerParameters(headerText(header("content-disposition") ?? "")).get("filename");
  const [, start, end, size] =
    /^bytes (\d{1,15})-(\d{1,15})\/(?:(\d{1,15})|\*)$/.exec(header("content-range") ?? "") ?? [];
  if (type) content.type = type;
  // `fetch` undoes an encoding, and then the length is not the body's.
  if (declared !== undefined && /^\d{1,15}$/.test(declared) && !header("content-encoding"))
    content.length = Number(declared);
  if (fileName) content.fileName = fileName;
  if (start !== undefined) {
    // Abide's end is exclusive, which shows in the length.
    const exclusive = content.length === Number(end) - Number(start) && content.length > 0;
    content.range = { start: Number(start), end: Number(end) - Number(exclusive), ...(size && { size: Number(size) }) };
  }
  return content;
}

/** Sending more or fewer bytes than were declared would corrupt the connection, or pass a part off as the whole. */
function measured(
  source: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>,
  length: number | undefined,
): AsyncIterableIterator<Uint8Array> {
  const iterator: AsyncIterator<unknown> =
    source instanceof ReadableStream ? iterate(source) : source[Symbol.asyncIterator]();
  let count = 0;
  const checked = async (): Promise<IteratorResult<Uint8Array>> => {
    const next = await iterator.next();
    const chunk = next.done
      ? undefined
      : typeof next.value === "string"
        ? new TextEncoder().encode(next.value)
        : next.value;
    if (!next.done && !(chunk instanceof Uint8Array)) throw new TypeError("The body of Content must yield bytes.");
    count += chunk instanceof Uint8Array ? chunk.length : 0;
    if (length !== undefined && (next.done ? count < length : count > length)) {
      throw new TypeError(`The body of Content is ${next.done ? "shorter" : "longer"} than its length of ${length}.`);
    }
    if (!(chunk instanceof Uint8Array)) return { done: true, value: undefined };
    // The last bytes wait for the end of the source, or a receiver would take a cut body for a whole one.
    if (count === length && chunk.length > 0) while (!(await checked()).done);
    return { value: chunk };
  };
  const stop = async (): Promise<IteratorResult<Uint8Array>> => {
    // A Node stream's iterator does not close it before the first read, nor during one.
    if ("destroy" in source && typeof source.destroy === "function") source.destroy();
    iterator.return?.().catch(() => {});
    return { done: true, value: undefined };
  };
  return {
    next: () => checked().catch((error) => stop().then(() => Promise.reject(error))),
    return: stop,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
