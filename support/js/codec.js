/**
 * One conversion of a whole value. `lost` counts what was dropped or not recognised, by which unions choose.
 * @typedef {{ out: boolean, lost: number, seen?: Map<RpcCodec, Map<unknown, RpcMatch>> }} RpcPass
 */

/**
 * Checks a value and converts it: to JSON's form when the pass is `out`, else from it. Throws an `RpcMisfit`.
 * @typedef {(value: unknown, pass: RpcPass) => unknown} RpcCodec
 */

/** @typedef {{ result: unknown, lost: number } | RpcMisfit} RpcMatch */

/** A value that is not of its type. It is no `Error`, since unions try many and a stack trace is slow to make. */
export class RpcMisfit {
  /**
   * @param {string} message
   * @param {string} [path]
   */
  constructor(message, path = "") {
    this.message = message;
    this.path = path;
  }
}

/** @type {(what: string, value: unknown) => never} */
export const mustBe = (what, value) => {
  throw new RpcMisfit(value === undefined ? "is required" : `must be ${what}`);
};

/** @type {(key: string | number, codec: RpcCodec, value: unknown, pass: RpcPass) => unknown} */
export const convertAt = (key, codec, value, pass) => {
  try {
    return codec(value, pass);
  } catch (error) {
    if (!(error instanceof RpcMisfit)) throw error;
    const inner = /^[^[]/.test(error.path) ? `.${error.path}` : error.path;
    throw new RpcMisfit(error.message, (typeof key === "number" ? `[${key}]` : key) + inner);
  }
};

/** @type {(holder: Record<string, unknown>, key: string) => unknown} */
export const memberOf = (holder, key) =>
  key in Object.prototype && !Object.hasOwn(holder, key) ? undefined : holder[key];

/**
 * Puts off making a codec until it is used, so that types may refer to each other in any order.
 * @type {(make: () => RpcCodec) => RpcCodec}
 */
export const lazyCodec = (make) => {
  /** @type {RpcCodec | undefined} */
  let codec;
  return (value, pass) => {
    codec ??= make();
    return codec(value, pass);
  };
};
