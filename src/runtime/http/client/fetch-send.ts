import type { ClientOptions } from "../../client/options.js";
import { NotSent, type Send } from "./send.js";

const NEVER_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ConnectionRefused)$/;

export function fetchSend(origin: string, custom?: ClientOptions["fetch"]): Send {
  return async ({ verb, url, headers, body = null }, attempt) => {
    const controller = new AbortController();
    attempt.abort = () => controller.abort();
    const init: RequestInit = { method: verb, headers, body, signal: controller.signal, redirect: "manual" };
    const response = await (custom ?? fetch)(origin + url, init).catch((error) => {
      throw NEVER_CONNECTED.test(error?.cause?.code ?? error?.code) ? new NotSent(error.cause ?? error) : error;
    });
    return {
      status: response.status,
      header: (name) => response.headers.get(name) ?? undefined,
      text: () => response.text(),
    };
  };
}
