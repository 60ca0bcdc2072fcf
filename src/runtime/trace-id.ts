const ID_LENGTH = 32;
const POOL_LENGTH = ID_LENGTH * 128;

let pool = "";
let used = POOL_LENGTH;

/** 128 random bits in hex, which is also a valid W3C trace id. Made in batches, since every call needs one. */
export function newTraceId(): string {
  if (used === POOL_LENGTH) {
    const digits = crypto.getRandomValues(new Uint8Array(POOL_LENGTH));
    for (let i = 0; i < POOL_LENGTH; i++) digits[i] = "0123456789abcdef".charCodeAt((digits[i] ?? 0) & 15);
    pool = new TextDecoder().decode(digits);
    used = 0;
  }
  used += ID_LENGTH;
  return pool.slice(used - ID_LENGTH, used);
}
