import { toCallContext } from "../call-context.js";
import type { Caller } from "./caller.js";
import type { ClientMethod } from "./method.js";
import type { CallOptions } from "./options.js";

/**
 * Calls a method whose result is a stream. Each iteration is one call, which starts at the first `next` and is
 * cancelled by `return`, even while a `next` is waiting.
 */
export function streamFrom<Item>(
  caller: Caller,
  method: ClientMethod,
  request: unknown,
  options: CallOptions | undefined,
): AsyncIterable<Item> {
  return {
    [Symbol.asyncIterator]() {
      const controller = new AbortController();
      const items = (async function* (): AsyncGenerator<Item, undefined> {
        try {
          yield* await caller.call<AsyncIterable<Item>>(
            method,
            request,
            toCallContext(options).with({ signal: controller.signal }),
          );
        } catch (error) {
          if (!controller.signal.aborted) throw error;
        }
      })();
      return {
        next: () => items.next(),
        return() {
          controller.abort();
          return items.return(undefined);
        },
      };
    },
  };
}
