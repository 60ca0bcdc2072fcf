import { Caller } from "../../../runtime/client/caller.js";
import type { ClientOptions, ClientTarget } from "../../../runtime/client/options.js";
import { fetchSend } from "../../../runtime/http/client/fetch-send.js";

export * from "./client.js";

/** Leaves out what a browser hides from scripts: where a redirect leads, and whether a failed request ever left. */
export function createCaller(target: ClientTarget, options: ClientOptions = {}): Caller {
  return new Caller(target, options, { connect: fetchSend });
}
