/** Iterates a web stream, also where streams are not iterable. `return` cancels it, even during a read. */
export function iterate<T>(stream: ReadableStream<T>): AsyncIterableIterator<T> {
  const reader = stream.getReader();
  return {
    async next() {
      const { done, value } = await reader.read();
      return done ? { done, value: undefined } : { value };
    },
    async return() {
      await reader.cancel().catch(() => {});
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** A web stream that takes from `source` only what its reader asks for. */
export function toStream<T>(source: AsyncIterable<T>): ReadableStream<T> {
  const iterator = source[Symbol.asyncIterator]();
  return new ReadableStream<T>(
    {
      async pull(controller) {
        const next = await iterator.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel() {
        // Not awaited: a generator answers `return` only once its pending `next` has settled.
        iterator.return?.().catch(() => {});
      },
    },
    { highWaterMark: 0 },
  );
}

export async function* streamOf<T>(...items: T[]): AsyncIterable<T> {
  yield* items;
}

/** The same bytes, in the form that `Blob` and `fetch` take: not in shared memory. */
export function ownBuffer(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const { buffer, byteOffset, length } = bytes;
  return buffer instanceof ArrayBuffer ? new Uint8Array(buffer, byteOffset, length) : new Uint8Array(bytes);
}

/** Any body as its chunks. */
export function chunksOf(
  body: string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  if (typeof body === "string") return streamOf(new TextEncoder().encode(body));
  if (body instanceof Uint8Array) return streamOf(body);
  return body instanceof Blob ? iterate(body.stream()) : body instanceof ReadableStream ? iterate(body) : body;
}
