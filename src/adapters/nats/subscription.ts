import { setTimeout as sleep } from "node:timers/promises";
import { type Msg, nanos } from "@nats-io/transport-node";
import type { BrokerSubscription, ConsumeOptions } from "../../runtime/events/broker.js";
import { Roster, type Seat } from "../../runtime/events/roster.js";
import { attemptOf, placeOf } from "./ack-subject.js";
import type { Consumer } from "./consumer.js";
import { type Failure, storeDeadLetter } from "./dead-letters.js";
import { REQUEST_TIMEOUT_MS, reasonOf } from "./link.js";
import { readMessageId } from "./message-id.js";
import { EVERY_GROUP } from "./names.js";
import { Puller } from "./puller.js";
import type { Store } from "./streams.js";

const ACK = Buffer.from("+ACK");
const PROGRESS = "+WPI";
const HAND_BACK = "-NAK";
const TERMINATE = "+TERM";
/** How long outcomes may take to be recorded once the time to close is up. */
const LAST_CHANCE_MS = 250;
const BURY_AGAIN_MS = 250;

/** One instance's share of a group: runs its deliveries and records their outcomes. */
export class NatsSubscription implements BrokerSubscription {
  readonly #store: Store;
  readonly #consumer: Consumer;
  readonly #onClosed: () => void;
  /** The deliveries that have no outcome yet, those that wait included. */
  readonly #held = new Roster<Msg>();
  /** Those that came with no slot free, which happens only after requests were written off. */
  readonly #waiting: Seat<Msg>[] = [];
  #running = 0;
  #puller: Puller | undefined;
  #progress: NodeJS.Timeout | undefined;
  #onIdle: (() => void) | undefined;
  #closing: Promise<void> | undefined;
  #timeUp: AbortSignal | undefined;

  constructor(store: Store, consumer: Consumer, onClosed: () => void) {
    this.#store = store;
    this.#consumer = consumer;
    this.#onClosed = onClosed;
  }

  async consume(options: ConsumeOptions): Promise<void> {
    if (this.#closing !== undefined) throw new Error("The subscription is closed.");
    this.#puller = new Puller(this.#store, this.#consumer, {
      freeSlots: () => options.concurrency - this.#held.size,
      receive: (message) => this.#receive(message, options),
      onError: (error) => options.onError(error),
    });
    this.#reportProgress();
  }

  close(signal: AbortSignal): Promise<void> {
    this.#closing ??= this.#close(signal);
    return this.#closing;
  }

  async #close(signal: AbortSignal): Promise<void> {
    this.#timeUp = signal;
    await this.#puller?.stop();
    await this.#whenIdle(signal);
    clearTimeout(this.#progress);
    for (const message of this.#held.take()) this.#answer(message, HAND_BACK);
    this.#waiting.length = 0;
    await this.#store.link.settle(this.#consumer.group.everyInstance ? () => this.#consumer.remove() : undefined);
    this.#onClosed();
  }

  /** Resolves when nothing is held, or soon after `signal` fires. */
  #whenIdle(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const hurry = (): void => {
        timer = setTimeout(done, LAST_CHANCE_MS);
      };
      const done = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", hurry);
        resolve();
      };
      this.#onIdle = done;
      if (this.#held.size === 0) done();
      else if (signal.aborted) hurry();
      else signal.addEventListener("abort", hurry);
    });
  }

  #receive(message: Msg, options: ConsumeOptions): void {
    const audience = message.subject.slice(message.subject.lastIndexOf(".") + 1);
    if (audience !== EVERY_GROUP && audience !== this.#consumer.token) {
      // Another group's replay. Before 2.10, a consumer has only one filter, so it cannot leave these out.
      this.#answer(message, ACK);
      this.#puller?.refill();
    } else if (this.#timeUp?.aborted) {
      this.#answer(message, HAND_BACK);
    } else {
      const seat = this.#held.add(message);
      if (this.#running < options.concurrency) void this.#work(seat, options);
      else this.#waiting.push(seat);
    }
  }

  async #work(first: Seat<Msg>, options: ConsumeOptions): Promise<void> {
    this.#running++;
    for (let seat: Seat<Msg> | undefined = first; seat !== undefined; seat = this.#waiting.shift()) {
      const answer = this.#timeUp?.aborted ? HAND_BACK : await this.#deliver(seat.item, options);
      if (this.#held.delete(seat)) this.#answer(seat.item, answer);
    }
    this.#running--;
    this.#puller?.refill();
    if (this.#held.size === 0) this.#onIdle?.();
  }

  async #deliver(delivery: Msg, options: ConsumeOptions): Promise<Uint8Array | string> {
    const reply = delivery.reply ?? "";
    const attempts = attemptOf(reply, this.#consumer.name);
    const { group } = this.#consumer;
    const id = readMessageId(delivery.headers?.get("Nats-Msg-Id") || placeOf(reply));
    const outcome = await options.handle({ id, topic: group.topic, data: delivery.string() }, attempts);
    switch (outcome.kind) {
      case "handled":
        return ACK;
      case "retry":
        return outcome.delayMs > 0 ? `-NAK {"delay":${nanos(Math.ceil(outcome.delayMs))}}` : HAND_BACK;
      case "dead":
        return this.#bury(
          { group, place: placeOf(reply), eventId: id, data: delivery.data, attempts, cause: outcome.cause },
          options,
        );
    }
  }

  /** Holds on to the event until its letter is stored, so that its handler does not run again meanwhile. */
  async #bury(failure: Failure, options: ConsumeOptions): Promise<string> {
    const what = `The dead letter of event ${failure.eventId} was not stored`;
    for (let first = true; ; first = false) {
      try {
        await this.#store.link.persist(what, REQUEST_TIMEOUT_MS, () => storeDeadLetter(this.#store, failure));
        return TERMINATE;
      } catch (cause) {
        if (first) options.onError(new Error(`${reasonOf(cause)}. The event is kept until it is.`, { cause }));
        if (this.#closing !== undefined) return HAND_BACK;
        await sleep(BURY_AGAIN_MS);
      }
    }
  }

  #reportProgress(): void {
    for (const message of this.#held.items()) this.#answer(message, PROGRESS);
    this.#progress = setTimeout(() => this.#reportProgress(), Math.min(this.#consumer.ackWaitMs / 4, 2500));
  }

  /** An answer that is lost makes the server deliver the event again. */
  #answer(message: Msg, answer: Uint8Array | string): void {
    this.#store.link.queue(() => message.respond(answer));
  }
}
