import type { Broker } from "../../runtime/events/broker.js";
import { type NatsBrokerOptions, readOptions } from "./options.js";

/** Connects to NATS JetStream, and makes the streams that are missing. Rejects if no server can be reached. */
export async function natsBroker(options: NatsBrokerOptions): Promise<Broker> {
  const { settings, connection } = readOptions(options);
  // Loaded late, so that a missing peer is reported with its remedy.
  const { openBroker } = await import("./broker.js").catch((cause: unknown) => {
    if (!(cause instanceof Error) || !/Cannot find (package|module) .@nats-io/i.test(cause.message)) throw cause;
    throw new Error("natsBroker needs the NATS client: npm install @nats-io/transport-node @nats-io/jetstream", {
      cause,
    });
  });
  return openBroker(connection, settings);
}
