import { randomUUID } from "node:crypto";
import { AckPolicy, jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import type { Order } from "./api.js";
import { CONCURRENCY, GROUPS, work } from "./job.js";

const STREAM = "ORDERS";
const SUBJECT = "orders.placed";

await work({
  async publisher(servers) {
    const client = jetstream(await connect({ servers, noAsyncTraces: true }));
    return (order) => client.publish(SUBJECT, JSON.stringify(order), { msgID: randomUUID() });
  },
  async subscriber(servers, handlers) {
    const connection = await connect({ servers, noAsyncTraces: true });
    const manager = await jetstreamManager(connection);
    await manager.streams.add({ name: STREAM, subjects: [SUBJECT], num_replicas: servers.length });
    for (const group of GROUPS) {
      await manager.consumers.add(STREAM, { durable_name: group, ack_policy: AckPolicy.Explicit });
      const consumer = await jetstream(connection).consumers.get(STREAM, group);
      // These handlers end at once, so the size of the pull is all that bounds the work in hand.
      await consumer.consume({
        max_messages: CONCURRENCY,
        callback: (message) => void handlers[group](message.json<Order>()).then(() => message.ack()),
      });
    }
  },
});
