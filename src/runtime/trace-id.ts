const ID_LENGTH = 32;
const POOL_LENGTH = ID_LENGTH * 512;

let pool = "";
let used = POOL_LENGTH;

/** 128 random bits in hex, which is also a valid W3C trace id. Made in batches, since every call needs one. */
export function newTraceId(): string {
  if (used === POOL_LENGTH) {
    pool = new TextDecoder().decode(crypto.getRandomValues(new Uint32Array(POOL_LENGTH / 4)).map(fourDigits));
    used = 0;
  }
  used += ID_LENGTH;
  return pool.slice(used - ID_LENGTH, used);
}

/** Turns the low half of each byte into the code of its hex digit. Adding 6 carries for those that are letters. */
function fourDigits(random: number): number {
  const halves = random & 0x0f0f0f0f;
  return halves + 0x30303030 + (((halves + 0x06060606) >> 4) & 0x01010101) * 39;
}
