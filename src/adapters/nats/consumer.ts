import { randomBytes } from "node:crypto";
import { AckPolicy, type ConsumerInfo, DeliverPolicy } from "@nats-io/jetstream";
import { millis, nanos } from "@nats-io/transport-node";
import type { BrokerGroup } from "../../runtime/events/broker.js";
import { CONSUMER_NOT_FOUND, STREAM_NOT_FOUND } from "./codes.js";
import { absentIf } from "./link.js";
import { groupToken } from "./names.js";
import type { Store } from "./streams.js";

/** When the server removes the consumer of an instance that died without closing. */
const ABANDONED_AFTER_MS = 300_000;

/** Every event up to `sequence` is settled. */
interface Position {
  readonly sequence: number;
  readonly streamCreated: string;
  readonly consumerCreated: string;
}

/** A group's durable consumer. It remembers how far the group has come, so as to make it again from there. */
export class Consumer {
  readonly group: BrokerGroup;
  readonly token: string;
  readonly name: string;
  /** These follow the consumer on the server, which an operator may have changed. */
  ackWaitMs: number;
  maxBatch = Infinity;
  maxExpiresMs = Infinity;
  readonly #store: Store;
  #position: Position | undefined;

  constructor(store: Store, group: BrokerGroup) {
    this.#store = store;
    this.group = group;
    this.token = groupToken(group);
    this.name = group.everyInstance ? `${this.token}-${randomBytes(8).toString("hex")}` : this.token;
    this.ackWaitMs = store.settings.ackWaitMs;
  }

  /** Reads the consumer, or makes it. True if it is not the one that was last seen. */
  async ensure(): Promise<boolean> {
    const { link, events } = this.#store;
    const info =
      (await link.manager.consumers
        .info(events.name, this.name)
        .catch(absentIf(CONSUMER_NOT_FOUND, STREAM_NOT_FOUND))) ?? (await this.#create());
    const { config, created } = info;
    const known = this.#position?.consumerCreated === created ? this.#position : undefined;
    const settled = info.num_ack_pending === 0 ? info.delivered.stream_seq : info.ack_floor.stream_seq;
    this.#position = {
      sequence: Math.max(settled, (config.opt_start_seq ?? 1) - 1, known?.sequence ?? 0),
      streamCreated: known?.streamCreated ?? (await events.ensure()).created,
      consumerCreated: created,
    };
    if (config.ack_wait) this.ackWaitMs = millis(config.ack_wait);
    this.maxBatch = config.max_batch || Infinity;
    this.maxExpiresMs = config.max_expires ? millis(config.max_expires) : Infinity;
    return known === undefined;
  }

  remove(): Promise<boolean> {
    return this.#store.link.manager.consumers.delete(this.#store.events.name, this.name);
  }

  async #create(): Promise<ConsumerInfo> {
    const { link, events, names, settings } = this.#store;
    const { created, state } = await events.ensure();
    const position = this.#position;
    let after = 0;
    if (position === undefined) {
      if (settings.startAt === "next" || this.group.everyInstance) after = state.last_seq;
    } else if (position.streamCreated === created && position.sequence <= state.last_seq) {
      after = position.sequence;
    }
    return link.manager.consumers.add(events.name, {
      durable_name: this.name,
      filter_subject: names.event(this.group.topic, "*"),
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: after + 1,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(settings.ackWaitMs),
      // The gateway decides when to give up: the server would do it with no dead letter.
      max_deliver: -1,
      // Events that wait for a retry count here, and must not hold up the rest.
      max_ack_pending: 100_000,
      max_waiting: 10_000,
      ...(this.group.everyInstance && { inactive_threshold: nanos(ABANDONED_AFTER_MS) }),
    });
  }
}
