import type { Timer } from "../timer.js";
import type { BrokerGroup, BrokerMessage, ConsumeOptions } from "./broker.js";

interface Entry {
  readonly message: BrokerMessage;
  attempts: number;
}

interface Consumer {
  readonly options: ConsumeOptions;
  running: number;
}

interface Owner {
  /** A delivery has ended. */
  changed(): void;
  bury(message: BrokerMessage, attempts: number, cause: string): void;
}

/** How long deliveries may follow one another before the event loop gets a turn. */
const SLICE_MS = 5;

/** The events of one group of the memory broker, and those who take them. */
export class MemoryQueue {
  readonly group: BrokerGroup;
  /** Events that are waiting, under way or due to be tried again; and their size. */
  size = 0;
  bytes = 0;
  readonly #owner: Owner;
  readonly #consumers = new Set<Consumer>();
  readonly #delayed = new Map<Entry, Timer>();
  // Two stacks make a queue whose every step is cheap.
  #incoming: Entry[] = [];
  #outgoing: Entry[] = [];
  #running = 0;
  #turn: Timer | undefined;
  #sliceEnd = 0;

  constructor(group: BrokerGroup, owner: Owner) {
    this.group = group;
    this.#owner = owner;
  }

  get consumed(): boolean {
    return this.#consumers.size > 0;
  }

  /** Whether work is under way or about to be. A retry that is not due yet does not count. */
  get busy(): boolean {
    return this.#running > 0 || (this.consumed && this.#incoming.length + this.#outgoing.length > 0);
  }

  add(message: BrokerMessage): void {
    this.size++;
    this.bytes += message.data.length;
    this.#ready({ message, attempts: 0 });
  }

  attach(options: ConsumeOptions): { detach(): void; running(): number } {
    const consumer = { options, running: 0 };
    this.#consumers.add(consumer);
    this.#soon();
    const detach = (): void => {
      this.#consumers.delete(consumer);
      // With nobody to deliver to, no timer may keep the process alive.
      if (!this.consumed) for (const entry of this.#delayed.keys()) this.#ready(entry);
    };
    return { detach, running: () => consumer.running };
  }

  clear(): void {
    this.#consumers.clear();
    for (const timer of this.#delayed.values()) clearTimeout(timer);
  }

  #ready(entry: Entry): void {
    clearTimeout(this.#delayed.get(entry));
    this.#delayed.delete(entry);
    this.#incoming.push(entry);
    this.#soon();
  }

  /** Never at once: the publishing call gets its answer first, and a chain of events cannot starve the event loop. */
  #soon(): void {
    if (!this.consumed) return;
    this.#turn ??= setTimeout(() => {
      this.#turn = undefined;
      this.#sliceEnd = Date.now() + SLICE_MS;
      this.#dispatch();
    }, 0);
  }

  #dispatch(): void {
    for (;;) {
      const consumer = [...this.#consumers].find(({ running, options }) => running < options.concurrency);
      if (this.#outgoing.length === 0) [this.#outgoing, this.#incoming] = [this.#incoming.reverse(), []];
      const entry = consumer && this.#outgoing.pop();
      if (consumer === undefined || entry === undefined) return;
      // The members of a group take turns.
      this.#consumers.delete(consumer);
      this.#consumers.add(consumer);
      void this.#deliver(entry, consumer);
    }
  }

  async #deliver(entry: Entry, consumer: Consumer): Promise<void> {
    consumer.running++;
    this.#running++;
    const outcome = await consumer.options.handle(entry.message, ++entry.attempts);
    consumer.running--;
    this.#running--;
    if (outcome.kind !== "retry") {
      this.size--;
      this.bytes -= entry.message.data.length;
      if (outcome.kind === "dead") this.#owner.bury(entry.message, entry.attempts, outcome.cause);
    } else if (this.consumed)
      this.#delayed.set(
        entry,
        setTimeout(() => this.#ready(entry), outcome.delayMs),
      );
    else this.#ready(entry);
    if (Date.now() < this.#sliceEnd) this.#dispatch();
    else this.#soon();
    this.#owner.changed();
  }
}
