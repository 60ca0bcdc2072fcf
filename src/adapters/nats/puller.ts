import { createInbox, type Msg, nanos, type Subscription } from "@nats-io/transport-node";
import type { Consumer } from "./consumer.js";
import { reasonOf } from "./link.js";
import type { Store } from "./streams.js";

const EXPIRES_MS = 2000;
const GRACE_MS = 1000;
const CHECK_EVERY_MS = 2000;
const CHECK_AFTER_TROUBLE_MS = 200;

export interface Receiver {
  /** How many more events could begin now. */
  freeSlots(): number;
  receive(message: Msg): void;
  onError(error: unknown): void;
}

/**
 * Asks a consumer for as many events as there are free slots, and keeps asking through every kind of outage. The
 * client's own `consume` refills as events arrive, not as they end, so they would wait here while others are idle.
 */
export class Puller {
  readonly #store: Store;
  readonly #consumer: Consumer;
  readonly #receiver: Receiver;
  readonly #inbox: string;
  readonly #subscription: Subscription;
  /** Events that were asked for and have not come. */
  #owed = 0;
  /** Counts the times that open requests were written off, so that late word of them is ignored. */
  #round = 0;
  #lastAsked = 0;
  #scheduled = false;
  #paused = false;
  #stopped = false;
  #failing = false;
  #timer: NodeJS.Timeout | undefined;
  #checking: Promise<void> | undefined;

  constructor(store: Store, consumer: Consumer, receiver: Receiver) {
    this.#store = store;
    this.#consumer = consumer;
    this.#receiver = receiver;
    this.#inbox = createInbox(store.link.inboxPrefix);
    this.#subscription = store.link.connection.subscribe(`${this.#inbox}.*`, {
      callback: (error, message) => (error ? receiver.onError(error) : this.#receive(message)),
    });
    store.link.onReconnect.add(this.#startOver);
    this.#checkIn(CHECK_EVERY_MS);
    this.#ask();
  }

  /** The slots that come free in one turn of the event loop share one request. */
  refill(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    this.#store.link.queue(this.#ask);
  }

  /** Events that are already on their way are still received. */
  async stop(): Promise<void> {
    const { link } = this.#store;
    this.#stopped = true;
    clearTimeout(this.#timer);
    link.onReconnect.delete(this.#startOver);
    await link.settle(() => Promise.all([this.#subscription.drain(), this.#checking]));
    this.#subscription.unsubscribe();
  }

  readonly #ask = (): void => {
    this.#scheduled = false;
    const { link, events } = this.#store;
    if (this.#stopped || this.#paused || !link.connected || link.connection.isClosed()) return;
    const batch = Math.min(this.#receiver.freeSlots() - this.#owed, this.#consumer.maxBatch);
    // While more is owed than could be asked for, a request would only make batches smaller.
    if (batch < 1 || batch < this.#owed) return;
    this.#owed += batch;
    this.#lastAsked = performance.now();
    link.connection.publish(
      `$JS.API.CONSUMER.MSG.NEXT.${events.name}.${this.#consumer.name}`,
      JSON.stringify({ batch, expires: nanos(Math.min(EXPIRES_MS, this.#consumer.maxExpiresMs)) }),
      { reply: `${this.#inbox}.${this.#round}` },
    );
  };

  #receive(message: Msg): void {
    if (message.reply) {
      this.#owed = Math.max(0, this.#owed - 1);
      this.#receiver.receive(message);
      if (this.#owed === 0) this.refill();
    } else if (message.subject === `${this.#inbox}.${this.#round}`) {
      const unsent = message.headers?.code === 408 ? Number(message.headers.get("Nats-Pending-Messages")) : 0;
      if (unsent > 0) {
        this.#owed = Math.max(0, this.#owed - unsent);
        this.refill();
      } else {
        // The consumer is gone, has a new leader or has new limits.
        this.#startOver();
      }
    }
  }

  readonly #startOver = (): void => {
    this.#writeOff();
    this.#paused = true;
    this.#checkIn(CHECK_AFTER_TROUBLE_MS);
  };

  #writeOff(): void {
    this.#owed = 0;
    this.#round++;
  }

  #checkIn(delayMs: number): void {
    clearTimeout(this.#timer);
    if (this.#stopped || this.#store.link.connection.isClosed()) return;
    this.#timer = setTimeout(() => {
      this.#checking ??= this.#check().then((next) => {
        this.#checking = undefined;
        this.#checkIn(next);
      });
    }, delayMs);
  }

  /** Notes the group's position, and mends what was lost without a word. Gives the time until the next check. */
  async #check(): Promise<number> {
    try {
      if (!this.#store.link.connected) throw new Error("no server can be reached");
      const isNew = await this.#consumer.ensure();
      if (isNew || performance.now() - this.#lastAsked > EXPIRES_MS + GRACE_MS) this.#writeOff();
      this.#failing = false;
      return CHECK_EVERY_MS;
    } catch (cause) {
      if (!this.#failing && !this.#stopped) {
        const { name, topic } = this.#consumer.group;
        const text = `The group ${name} cannot read ${topic} from NATS, and keeps trying: ${reasonOf(cause)}.`;
        this.#receiver.onError(new Error(text, { cause }));
      }
      this.#failing = true;
      return CHECK_AFTER_TROUBLE_MS;
    } finally {
      this.#paused = false;
      this.#ask();
    }
  }
}
