import type { ClientOptions } from "../../client/options.js";

/** An HTTP request that a client is about to make. */
export interface Outgoing {
  readonly verb: string;
  /** The path and query. */
  readonly url: string;
  /** The names are in lower case. */
  readonly headers: Record<string, string>;
  readonly body: string | Uint8Array<ArrayBuffer> | Blob | ReadableStream<Uint8Array> | undefined;
  /** Its headers hold nothing private but `Authorization`, which browsers keep from other origins by themselves. */
  readonly harmless: boolean;
}

/** The head of a reply, and the means to read its body once. */
export interface Incoming {
  readonly status: number;
  /** `name` is in lower case. */
  header(name: string): string | undefined;
  text(): Promise<string>;
  body(): ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | null;
}

/** What a sender and its caller tell each other during one try. */
export interface Attempt {
  /** The sender sets this; it stops the request and the reading of the reply. */
  abort: (() => void) | undefined;
}

/** Makes one request, and retries nothing that may have arrived. It follows no redirect that could leak a header. */
export type Send = (request: Outgoing, attempt: Attempt) => Promise<Incoming>;

/** The platform's way to reach an origin such as `https://shop.example`, with the user's `fetch` if there is one. */
export type Connect = (origin: string, custom: ClientOptions["fetch"]) => Send;

/** What a sender rejects with when it knows that nothing reached the server. */
export class NotSent extends Error {}

export function notSent(cause: unknown): NotSent {
  const message = cause instanceof Error ? cause.message || String(Reflect.get(cause, "code")) : String(cause);
  return new NotSent(message, { cause });
}

/** Whether making a request twice does no more than making it once. */
export function isIdempotent(verb: string): boolean {
  return /^(GET|HEAD|PUT|DELETE)$/.test(verb);
}
