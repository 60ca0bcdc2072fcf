import { isContent } from "../../runtime/content.js";
import { cancelled } from "../../runtime/errors.js";
import { iterate, toStream } from "../../runtime/http/streams.js";
import { SUCCESS } from "./outcome.js";
import type { TracedCall } from "./traced-call.js";

/** Runs the step that ends a call whose stream is over: at once, or when a better reason has had its turn. */
export type Settle = (end: () => void) => void;

/**
 * Gives a stream, or `Content` with a streamed body, that is read within `call` and ends it. Gives `undefined` for
 * any other result.
 */
export function followed(result: unknown, call: TracedCall, settle: Settle): unknown {
  if (isAsyncIterable(result)) return follow(result, call, settle);
  if (!isContent(result)) return undefined;
  const { body, type, length, fileName, range } = result;
  const web = body instanceof ReadableStream;
  if (!web && !isAsyncIterable(body)) return undefined;
  const chunks = follow(web ? iterate(body) : body, call, settle);
  // The members are named as well as spread, since they may be getters of a class.
  const members = Object.entries({ type, length, fileName, range }).filter(([, value]) => value !== undefined);
  return { ...result, ...Object.fromEntries(members), body: web ? toStream(chunks) : chunks };
}

/** Not a generator, whose `return` would wait for a pending `next` and do nothing before the first. */
function follow<T>(source: AsyncIterable<T>, call: TracedCall, settle: Settle): AsyncIterableIterator<T> {
  const iterator = call.within(() => source[Symbol.asyncIterator]());
  call.endWithSignal();
  return {
    async next() {
      try {
        const next = await call.within(() => iterator.next());
        if (next.done) {
          // A caller that hangs up once it has everything has not cancelled.
          call.ignoreSignal();
          settle(() => call.end(SUCCESS));
        }
        return next;
      } catch (thrown) {
        settle(() => call.fail(thrown));
        throw thrown;
      }
    },
    async return() {
      settle(() => call.fail(cancelled()));
      // A Node stream's iterator does not close it before the first read, nor during one.
      if ("destroy" in source && typeof source.destroy === "function") source.destroy();
      return (await call.within(() => iterator.return?.())) ?? { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}
