import { isRpcError } from "../../errors.js";
import { Invalid, misfit } from "../../json/invalid.js";
import type { MethodDescription } from "../../service.js";
import type { HttpReply } from "../message.js";
import { errorJson } from "./reply.js";
import { type ResultStream, replyBody } from "./result-stream.js";

/** Bun drops a connection that is silent for 10 s, and proxies commonly after a minute. */
const HEARTBEAT_MS = 5000;
const HEARTBEAT = ":\n\n";

/** The wait for one event, which heartbeats interrupt. Racing one promise again and again would pile up callbacks. */
interface Wait {
  event?: string;
  wake?: () => void;
}

const utf8 = new TextEncoder();

/**
 * Sends a stream as server-sent events: a `data` line for each item, then an `end` or an `error` event. An item is
 * asked for only when the host has room for it.
 */
export function eventStreamReply(stream: ResultStream<unknown>, method: MethodDescription): HttpReply {
  let state: "new" | "open" | "ended" = "new";
  let waiting: Wait | undefined;

  const nextEvent = async (): Promise<string> => {
    try {
      const next = await stream.next();
      if (!next.done) {
        const json = method.json.write?.(next.value) ?? "null";
        if (json instanceof Invalid) throw misfit(json, method.name);
        return `data: ${json}\n\n`;
      }
      state = "ended";
      return "event: end\ndata: {}\n\n";
    } catch (thrown) {
      state = "ended";
      return `event: error\ndata: ${errorJson(isRpcError(thrown) ? thrown : stream.fail(thrown))}\n\n`;
    }
  };

  const nextText = async (): Promise<string | undefined> => {
    if (state === "new") {
      // Some hosts hold the headers back until there is a body.
      state = "open";
      return HEARTBEAT;
    }
    if (waiting === undefined) {
      if (state === "ended") return undefined;
      const wait: Wait = {};
      waiting = wait;
      void nextEvent().then((event) => {
        wait.event = event;
        wait.wake?.();
      });
    }
    const wait = waiting;
    if (wait.event === undefined) {
      const timer = setTimeout(() => wait.wake?.(), HEARTBEAT_MS);
      await new Promise<void>((resolve) => {
        wait.wake = resolve;
      });
      clearTimeout(timer);
    }
    if (wait.event !== undefined) waiting = undefined;
    return wait.event ?? HEARTBEAT;
  };

  return {
    status: method.http.status,
    // The last two keep compression middleware and nginx from holding events back.
    headers: [
      "Content-Type",
      "text/event-stream",
      "Cache-Control",
      "no-cache, no-transform",
      "X-Accel-Buffering",
      "no",
    ],
    body: replyBody(
      () => nextText().then((text) => (text === undefined ? undefined : utf8.encode(text))),
      () => stream.stop(),
    ),
  };
}
