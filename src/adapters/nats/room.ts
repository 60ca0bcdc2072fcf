import { DiscardPolicy, type StreamInfo } from "@nats-io/jetstream";

/** The share of a stream's `max_bytes` that is left empty, for what other instances store between two readings. */
const MARGIN = 0.05;
const FRESH_MS = 1000;

/**
 * Keeps a stream short of its `max_bytes`. nats-server 2.9 leaves a message's subject and framing out when it decides
 * whether there is room, then drops the oldest message to make up for them, even with `discard: new`.
 */
export class Room {
  #limit = Infinity;
  #used = 0;
  #taken = 0;
  #readAt = -Infinity;

  get limited(): boolean {
    return this.#limit !== Infinity;
  }

  note({ config, state }: StreamInfo): void {
    this.#limit = config.max_bytes > 0 && config.discard === DiscardPolicy.New ? config.max_bytes : Infinity;
    this.#used = state.bytes;
    this.#taken = 0;
    this.#readAt = performance.now();
  }

  /** Whether the stream must be read again before `take`. */
  isStale(bytes: number): boolean {
    if (performance.now() - this.#readAt > FRESH_MS) return true;
    return this.#taken > 0 && this.#taken + bytes > (this.#limit * MARGIN) / 16;
  }

  /** False if the stream is full. */
  take(bytes: number): boolean {
    const fits = this.#used + this.#taken + bytes <= this.#limit * (1 - MARGIN);
    if (fits) this.#taken += bytes;
    else this.#readAt = -Infinity;
    return fits;
  }
}
