/** What a gateway accepts at most. A request past one is refused with an error that names it. */
export interface Limits {
  /** The size of one message, before and after decompression. Default 4 MiB; past it, 413. */
  messageBytes: number;
  /** The size of a whole multipart request. Default 64 MiB; past it, 413. */
  multipartBytes: number;
  /** Levels of nested objects and arrays. Default 100; past it, 400. */
  depth: number;
  /** The size of the metadata header. Default 8 KiB; past it, 431. */
  metadataBytes: number;
  /** The time to receive a message, and the longest pause in an upload. Default 30 s; past it, 408. */
  receiveMs: number;
}

const DEFAULTS: Limits = {
  messageBytes: 4 * 2 ** 20,
  multipartBytes: 64 * 2 ** 20,
  depth: 100,
  metadataBytes: 8 * 2 ** 10,
  receiveMs: 30_000,
};

/** Fills in the defaults. A misspelt or senseless limit throws, since it would leave the gateway less guarded. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new TypeError(`limits.${name} is not a limit. The limits are ${Object.keys(DEFAULTS).join(", ")}.`);
    }
    if (typeof value !== "number" || !(value > 0)) throw new TypeError(`limits.${name} must be a number above 0.`);
  }
  return { ...DEFAULTS, ...Object.fromEntries(set) };
}
