import { isRpcError, RpcError } from "../../errors.js";
import { badRequest, invalid } from "../../json/invalid.js";
import type { Limits } from "../../limits.js";
import { atTime, type Timer } from "../../timer.js";
import type { HttpRequest } from "../message.js";
import { iterate, toStream } from "../streams.js";

type SizeLimit = "messageBytes" | "multipartBytes";

const NOW = Promise.resolve();
const decoders = {
  drop: new TextDecoder("utf-8", { fatal: true }),
  keep: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }),
};

/**
 * Hands the whole body, decompressed, to `use`. Fails with a 413, 408, 415 or 400. It takes a function because a body
 * that is here already then costs one promise, where two `async` functions would cost several.
 */
export function withBody<T>(
  request: HttpRequest,
  limits: Limits,
  limit: SizeLimit,
  use: (bytes: Uint8Array) => T,
): Promise<T> {
  if (Number(request.header("content-length") ?? 0) > limits[limit]) return Promise.reject(tooLarge(limits, limit));
  const encoding = request.header("content-encoding");
  const decoded = (bytes: Uint8Array): T | Promise<T> => {
    if (bytes.length > limits[limit]) throw tooLarge(limits, limit);
    if (encoding === undefined || bytes.length === 0) return use(bytes);
    return collect(decompress(bytes, encoding), limits, limit).then(use);
  };
  // Node reports a request's head just before it parses the body that came with it, hence the one step of delay.
  return NOW.then(() => {
    const bytes = request.arrived();
    return bytes === undefined ? collect(request.chunks(), limits, limit).then(decoded) : decoded(bytes);
  });
}

export function bodyText(bytes: Uint8Array, byteOrderMark: "drop" | "keep" = "drop"): string {
  try {
    return decoders[byteOrderMark].decode(bytes);
  } catch {
    throw badRequest(invalid("is not valid UTF-8"));
  }
}

async function* decompress(bytes: Uint8Array, encoding: string): AsyncIterable<Uint8Array> {
  const format = encoding.trim().toLowerCase();
  if (format === "identity" || format === "") return yield bytes;
  if (format !== "gzip" && format !== "deflate") {
    throw new RpcError(415, "The Content-Encoding of a request can be gzip or deflate.");
  }
  try {
    yield* iterate(toStream(inSlices(bytes)).pipeThrough(new DecompressionStream(format)));
  } catch (error) {
    throw isRpcError(error) ? error : badRequest(invalid(`is not valid ${format} data`));
  }
}

/** A decompressor may inflate all it is given before anyone can count the output, so it is given little at a time. */
async function* inSlices(bytes: Uint8Array): AsyncIterable<BufferSource> {
  const SLICE = 4096;
  for (let start = 0; start < bytes.length; start += SLICE) yield new Uint8Array(bytes.subarray(start, start + SLICE));
}

/**
 * Passes the chunks on while they keep coming: until `limits.receiveMs` has passed since the start of a `message`, or
 * within one wait of an `upload`. Throws a 408 after that, and a 400 if the body breaks off.
 */
export async function* inTime(
  chunks: AsyncIterable<Uint8Array>,
  limits: Limits,
  kind: "message" | "upload",
): AsyncIterable<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const start = Date.now();
  let timer: Timer | undefined;
  try {
    for (;;) {
      const next = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
        timer = atTime((kind === "message" ? start : Date.now()) + limits.receiveMs, () =>
          reject(new RpcError(408, `The request did not arrive within ${limits.receiveMs} ms (limits.receiveMs).`)),
        );
        iterator.next().then(resolve, (cause) => {
          reject(isRpcError(cause) ? cause : new RpcError(400, "The request broke off.", { cause }));
        });
      });
      clearTimeout(timer);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    clearTimeout(timer);
    iterator.return?.().catch(() => {});
  }
}

async function collect(chunks: AsyncIterable<Uint8Array>, limits: Limits, limit: SizeLimit): Promise<Uint8Array> {
  // One growing buffer, since a list of chunks would cost far more than its bytes if they came one at a time.
  let buffer = new Uint8Array(0);
  let length = 0;
  for await (const chunk of inTime(chunks, limits, "message")) {
    const needed = length + chunk.length;
    if (needed > limits[limit]) throw tooLarge(limits, limit);
    if (needed > buffer.length) {
      const larger = new Uint8Array(Math.min(limits[limit], Math.max(needed, buffer.length * 2)));
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(chunk, length);
    length = needed;
  }
  return buffer.subarray(0, length);
}

export function tooLarge(limits: Limits, limit: SizeLimit): RpcError {
  return new RpcError(413, `The request is larger than ${limits[limit]} bytes (limits.${limit}).`);
}
