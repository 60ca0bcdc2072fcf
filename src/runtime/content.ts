/** A raw HTTP body. Use it as a method's result for a download, or as one field of its request for an upload. */
export interface Content {
  /** Clients and handlers always receive a stream; they may send any of these. */
  body: string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;
  /** The media type. Default: a Blob's own, `text/plain; charset=utf-8` for a string, else `application/octet-stream`. */
  type?: string | undefined;
  /** The number of bytes in `body`. Only a stream needs it to be given. */
  length?: number | undefined;
  fileName?: string | undefined;
  /** Says that `body` is only part of the whole. Both ends are inclusive. */
  range?: { start: number; end: number; size?: number | undefined } | undefined;
}
