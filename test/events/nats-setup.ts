import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { vi } from "vitest";
import { natsBroker } from "../../dist/entries/nats.js";
import { startNats } from "../support/nats.js";
import { requireTool } from "../support/tools.js";

export const hasNats = requireTool("nats-server", "apt-get install nats-server");
export const topic = "OrderService.place";
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
export const eventOf = (id: string, data = "{}") => ({ id, topic, data });

export async function lettersOf(broker) {
  const letters = [];
  for await (const letter of broker.deadLetters()) letters.push(letter);
  return letters;
}

/** A server for one test, and the means to use it. It takes the test's context, so that tests may run at once. */
export async function natsFor({ onTestFinished }, serverOptions = {}) {
  const server = await startNats(serverOptions);
  onTestFinished(() => server.stop());
  return {
    server,
    async open(options = {}) {
      const broker = await natsBroker({ servers: server.url, ...options });
      onTestFinished(() => broker.close());
      return broker;
    },
    /** The official client, as an operator would use it. */
    async operator() {
      const connection = await connect({ servers: server.url });
      onTestFinished(() => connection.close());
      const manager = await jetstreamManager(connection);
      const listConsumers = () => manager.consumers.list("lembas_events").next();
      return { connection, streams: manager.streams, consumers: manager.consumers, listConsumers };
    },
  };
}

/** Joins a group and notes what it gets. An event is handled unless `handle` gives another outcome. */
export async function join(broker, { handle = () => undefined, concurrency = 4, ...group } = {}) {
  const subscription = await broker.subscribe({ topic, name: "mail", everyInstance: false, ...group });
  const [ids, errors] = [[], []];
  await subscription.consume({
    concurrency,
    onError: (error) => errors.push(error.message),
    async handle(message, attempt) {
      ids.push(message.id);
      return (await handle(message, attempt)) ?? { kind: "handled" };
    },
  });
  return { ids, errors, close: () => subscription.close(new AbortController().signal) };
}
