import type { NodeConnectionOptions } from "@nats-io/transport-node";
import type {
  Broker,
  BrokerGroup,
  BrokerMessage,
  BrokerSubscription,
  DeadLetter,
} from "../../runtime/events/broker.js";
import { Consumer } from "./consumer.js";
import { listDeadLetters, replayDeadLetter } from "./dead-letters.js";
import { Link } from "./link.js";
import { HEADER_BYTES, writeMessageId } from "./message-id.js";
import { EVERY_GROUP, Names } from "./names.js";
import type { Settings } from "./options.js";
import { type Store, storeOf } from "./streams.js";
import { NatsSubscription } from "./subscription.js";

/** Long enough for a cluster to choose a leader. */
const SET_UP_TIMEOUT_MS = 20_000;

export async function openBroker(connection: NodeConnectionOptions, settings: Settings): Promise<Broker> {
  const link = await Link.open(connection);
  const store = storeOf(link, new Names(settings.prefix), settings);
  try {
    for (const stream of [store.events, store.dead])
      await link.persist(`The NATS stream ${stream.name} was not set up`, SET_UP_TIMEOUT_MS, () => stream.ensure());
  } catch (error) {
    await link.close();
    throw error;
  }
  return new NatsBroker(store);
}

class NatsBroker implements Broker {
  readonly #store: Store;
  readonly #subscriptions = new Set<NatsSubscription>();

  constructor(store: Store) {
    this.#store = store;
  }

  async publish({ id, topic, data }: BrokerMessage): Promise<void> {
    const { link, names, events, settings } = this.#store;
    const [bytes, messageId] = [Buffer.from(data), writeMessageId(id)];
    const room = link.maxPayload - HEADER_BYTES - messageId.length;
    if (bytes.length > room)
      throw new Error(
        `The event has ${bytes.length} bytes, and the NATS server's max_payload leaves room for ${room}.`,
      );
    const subject = names.event(topic, EVERY_GROUP);
    await link.persist("NATS did not store the event", settings.publishTimeoutMs, (leftMs) =>
      events.append(subject, bytes, leftMs, messageId),
    );
  }

  async subscribe(group: BrokerGroup): Promise<BrokerSubscription> {
    const consumer = new Consumer(this.#store, group);
    const what = `The group ${group.name} was not subscribed to ${group.topic} on NATS`;
    await this.#store.link.persist(what, SET_UP_TIMEOUT_MS, () => consumer.ensure());
    const subscription: NatsSubscription = new NatsSubscription(this.#store, consumer, () =>
      this.#subscriptions.delete(subscription),
    );
    this.#subscriptions.add(subscription);
    return subscription;
  }

  deadLetters(): AsyncIterable<DeadLetter> {
    return listDeadLetters(this.#store);
  }

  replay(id: string): Promise<boolean> {
    return replayDeadLetter(this.#store, id);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#subscriptions].map((subscription) => subscription.close(AbortSignal.abort())));
    await this.#store.link.close();
  }
}
