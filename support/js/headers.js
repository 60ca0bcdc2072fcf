/** @import { RpcCall } from "./call.js" */
import { RpcError, reasonOf, unsendable } from "./errors.js";

/** @type {() => string} */
export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/**
 * The headers that carry a call's options. `harmless` says that they hold nothing private but `Authorization`.
 * @param {RpcCall} call
 */
export async function optionHeaders({ client: { options: own }, options, deadline }) {
  const extra = [own.headers, options.headers].flatMap((given) => Object.entries(given ?? {}));
  const { authorization: plain, ...headers } = Object.fromEntries([
    // The mark makes a browser ask first when it calls across sites, which is how a gateway tells us from a form.
    ["x-rpc-client", "lembas"],
    ["x-request-id", options.traceId ?? own.traceId ?? randomId()],
    ...extra.map(([name, value]) => /** @type {const} */ ([name.toLowerCase(), value])),
  ]);
  const forCall = Object.keys(options.headers ?? {}).some((name) => /^authorization$/i.test(name));
  let authorization = options.authorization ?? (forCall ? plain : own.authorization);
  try {
    authorization = (typeof authorization === "function" ? await authorization() : authorization) ?? plain;
  } catch (cause) {
    throw cause instanceof RpcError ? cause : new RpcError(400, "The authorization function failed.", { cause });
  }
  if (authorization) Object.assign(headers, { authorization });
  const values = Object.entries({ ...own.metadata, ...options.metadata }).filter(([, value]) => value !== undefined);
  try {
    const json = JSON.stringify(Object.fromEntries(values.map(([key, value]) => [key, { value }])));
    const ascii = json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    if (values.length > 0) headers["x-rpc-values"] = ascii;
  } catch (cause) {
    throw unsendable("", `has metadata that is not JSON: ${reasonOf(cause)}`);
  }
  if (deadline < Infinity) headers["x-rpc-timeout-ms"] = String(Math.max(1, Math.ceil(deadline - Date.now())));
  for (const [name, value] of Object.entries(headers)) {
    // `fetch` refuses these too, but quotes the value, which may be a secret.
    if (/[^\t -~\x80-\xff]/.test(value) || !/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new RpcError(400, `The header ${name} has a character that HTTP cannot carry.`);
    }
  }
  return { headers, harmless: extra.length + values.length === 0 };
}
