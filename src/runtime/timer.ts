/** The longest delay that `setTimeout` takes; given more, it fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

export type Timer = ReturnType<typeof setTimeout>;

/** Runs `action` at a time given in milliseconds since the epoch. */
export function atTime(time: number, action: () => void): Timer {
  return setTimeout(action, Math.max(0, Math.min(time - Date.now(), LONGEST_DELAY)));
}
