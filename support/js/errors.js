/**
 * One thing that is wrong with a request. `path` is where, by wire names: `items[2].sku`.
 * @typedef {{ path: string, message: string }} ErrorDetail
 */

const ERROR_BRAND = Symbol.for("lembas.js.RpcError");

/** What every failed call throws. `instanceof` also knows the errors of other generated JavaScript clients. */
export class RpcError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   * @param {{ details?: readonly ErrorDetail[], cause?: unknown }} [options]
   */
  constructor(status, message, options = {}) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    /** @type {string} */
    this.name = "RpcError";
    /** The HTTP status, from 400 to 599. */
    this.status = status;
    this.details = options.details ?? [];
    Object.defineProperty(this, ERROR_BRAND, { value: true });
  }
}
Object.defineProperty(RpcError, Symbol.hasInstance, {
  /** @type {(this: Function, value: unknown) => boolean} */
  value(value) {
    if (this !== RpcError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return isRecord(value) && ERROR_BRAND in value;
  },
});

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(cause: unknown) => string} */
export const reasonOf = (cause) => (cause instanceof Error ? cause.message : String(cause));

/** @type {(path: string, message: string) => RpcError} */
export const unsendable = (path, message) =>
  new RpcError(400, `The request cannot be sent: ${path || "it"} ${message}.`, { details: [{ path, message }] });

/** @type {(name: string, why: string) => RpcError} */
export const unusableReply = (name, why) => new RpcError(502, `The reply to ${name} cannot be used: ${why}.`);

/** @type {(cause?: unknown) => RpcError} */
export const brokeOff = (cause) => new RpcError(503, "The reply broke off before its end.", { cause });

/**
 * Reads a failure as Lembas, Frodo, Abide or Oto write it, or as a proxy's plain text.
 * @param {number | undefined} status Default: the one in the text.
 * @param {string} text
 */
export function errorFromReply(status, text) {
  /** @type {unknown} */
  let body;
  try {
    body = JSON.parse(text);
  } catch {
    // Plain text, which is used below.
  }
  const { message, Message, error, details, status: stated } = isRecord(body) ? body : {};
  const said = message ?? Message ?? error ?? body;
  const code = status ?? (/^[45]\d\d$/.test(String(stated)) ? Number(stated) : 500);
  return new RpcError(code, typeof said === "string" ? said : text.trim().slice(0, 500) || `HTTP ${code}`, {
    details: (Array.isArray(details) ? details : [])
      .filter(isRecord)
      .map(({ path, message, ...more }) => ({ path: String(path ?? ""), message: String(message ?? ""), ...more })),
  });
}
