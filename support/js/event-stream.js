/** @import { RpcCall, RpcRoute } from "./call.js" */
import { brokeOff, errorFromReply, unusableReply } from "./errors.js";
import { exchangeWithServer, readResult } from "./exchange.js";

/**
 * Reads the event stream format of the HTML standard, whatever the line endings and however the chunks fall.
 * @param {RpcCall} call
 * @param {ReadableStream<Uint8Array>} body
 */
async function* parseEvents(call, body) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let [partial, afterCr, name] = ["", false, ""];
  /** @type {string[]} */
  let data = [];
  for (;;) {
    const chunk = await call.until(() => reader.read());
    if (chunk.done) return;
    const text = decoder.decode(chunk.value, { stream: true });
    if (text === "") continue;
    const lines = text.slice(afterCr && text[0] === "\n" ? 1 : 0).split(/\r\n?|\n/);
    afterCr = text.endsWith("\r");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) {
      const [, field, value = ""] = /^(event|data)(?:: ?(.*))?$/s.exec(line) ?? [];
      if (field === "event") name = value;
      if (field === "data") data.push(value);
      if (line !== "") continue;
      if (data.length > 0) yield { name: name || "message", data: data.join("\n") };
      [name, data] = ["", []];
    }
  }
}

/**
 * Each `for await` makes one call, and leaving the loop cancels it.
 * @type {RpcRoute["reply"]}
 */
export const eventStreamReply = (start) => ({
  async *[Symbol.asyncIterator]() {
    const call = start();
    try {
      const { headers, body } = await exchangeWithServer(call, "text/event-stream");
      if (!body || !headers.get("content-type")?.startsWith("text/event-stream")) {
        throw unusableReply(call.route.name, "it is not a stream of events");
      }
      for await (const { name, data } of parseEvents(call, body)) {
        // Events may have arrived ahead of a caller that has since given up.
        call.controller.signal.throwIfAborted();
        if (name === "error") throw errorFromReply(undefined, data);
        if (name === "end") return;
        if (name === "message") yield readResult(call.route, data);
      }
      throw brokeOff();
    } finally {
      call.cancel();
    }
  },
});
