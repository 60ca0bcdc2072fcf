const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

/** A line on standard error that is redrawn as work goes on. Nothing shows unless that is a terminal, or if the work is quick. */
export class Progress {
  #drawnAt = performance.now();
  #shown = false;

  show(text: string): void {
    if (!process.stderr.isTTY || performance.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = performance.now();
    this.#shown = true;
    process.stderr.write(`${CLEAR_LINE}${text}`);
  }

  clear(): void {
    if (this.#shown) process.stderr.write(CLEAR_LINE);
  }
}
