import type { ClientOptions } from "../../client/options.js";
import { iterate, ownBuffer } from "../streams.js";
import { NotSent, type Outgoing, type Send } from "./send.js";

const NEVER_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ConnectionRefused)$/;

export function isBrowser(): boolean {
  return "XMLHttpRequest" in globalThis || "registration" in globalThis;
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
    const response = await (custom ?? fetch)(origin + outgoing.url, init).catch((error) => {
      throw NEVER_CONNECTED.test(error?.cause?.code ?? error?.code) ? new NotSent(error.cause ?? error) : error;
    });
    return {
      status: response.status,
      header: (name) => response.headers.get(name) ?? undefined,
      text: () => response.text(),
      chunks: () => iterate(response.body ?? new Blob().stream()),
    };
  };
}

export function toInit({ verb, headers, body }: Outgoing): RequestInit & { duplex: "half" } {
  return { method: verb, headers, body: body instanceof Uint8Array ? ownBuffer(body) : (body ?? null), duplex: "half" };
}
