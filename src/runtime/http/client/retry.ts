import type { Call } from "../../client/call.js";
import type { ClientOptions } from "../../client/options.js";
import type { Timer } from "../../timer.js";

const LONGEST_BACKOFF_MS = 5000;
/** A server that asks for more patience than this is better reported than waited for, unless a deadline allows it. */
const LONGEST_WAIT_MS = 30_000;

/** Statuses that say "not now" rather than "no". */
export const PASSING_STATUSES: readonly number[] = [408, 429, 502, 503, 504];

/** Waits until the next try is due, and says whether there is to be one. `tries` have been made so far. */
export async function waitForRetry(
  call: Call,
  tries: number,
  retry: ClientOptions["retry"],
  retryAfter: string | undefined,
): Promise<boolean> {
  if (retry === false || tries >= (retry?.attempts ?? 3)) return false;
  const backoff = Math.min((retry?.backoffMs ?? 100) * 2 ** (tries - 1), LONGEST_BACKOFF_MS) * (0.5 + Math.random());
  const asked = /^\d+$/.test(retryAfter ?? "") ? Number(retryAfter) * 1000 : Date.parse(retryAfter ?? "") - Date.now();
  const wait = Math.max(backoff, asked || 0);
  if (Date.now() + wait >= (call.ctx.deadline ?? Date.now() + LONGEST_WAIT_MS)) return false;
  let timer: Timer | undefined;
  call.abort = () => clearTimeout(timer);
  await call.until(
    new Promise((resolve) => {
      timer = setTimeout(resolve, wait);
    }),
  );
  return true;
}
