import type { ClientOptions } from "../../client/options.js";
import { notSent, type Outgoing, type Send } from "./send.js";

const NEVER_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ConnectionRefused)$/;
// Deno's errors have no code.
const NEVER_CONNECTED_TEXT = /: client error \(Connect\): /;

export function isBrowser(): boolean {
  return "XMLHttpRequest" in globalThis || "registration" in globalThis;
}

/** For server runtimes, whose errors tell when a request never left. A browser's do not. */
export function serverFetchSend(origin: string, custom?: ClientOptions["fetch"]): Send {
  const send = fetchSend(origin, custom);
  return (outgoing, attempt) =>
    send(outgoing, attempt).catch((error) => {
      const cause = error?.cause ?? error;
      const neverLeft = NEVER_CONNECTED.test(cause?.code ?? error?.code) || NEVER_CONNECTED_TEXT.test(cause?.message);
      throw neverLeft ? notSent(cause) : error;
    });
}

export function fetchSend(origin: string, custom?: ClientOptions["fetch"]): Send {
  return async (outgoing, attempt) => {
    const controller = new AbortController();
    attempt.abort = () => controller.abort();
    const init = {
      ...toInit(outgoing),
      signal: controller.signal,
      // A browser does not say where a redirect leads, so only it can follow one.
      redirect: outgoing.harmless && isBrowser() ? "follow" : "manual",
    } as const;
    const response = await (custom ?? fetch)(origin + outgoing.url, init);
    return {
      status: response.status,
      header: (name) => response.headers.get(name) ?? undefined,
      text: () => response.text(),
      body: () => response.body,
    };
  };
}

export function toInit({ verb, headers, body }: Outgoing): RequestInit & { duplex: "half" } {
  return { method: verb, headers, body: body ?? null, duplex: "half" };
}
