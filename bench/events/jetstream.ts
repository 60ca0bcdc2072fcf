import { type JetStreamManager, jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";

/** The name of the node that leads the stream with the most messages. */
export function busiestLeader(servers: string[]): Promise<string | undefined> {
  return ask(servers, async ({ streams }) => {
    const all = await streams.list().next();
    return all.toSorted((a, b) => b.state.messages - a.state.messages)[0]?.cluster?.leader;
  });
}

/** How many deliveries, over all consumers, the server has no acknowledgement for, and so will repeat. */
export function unacknowledged(servers: string[]): Promise<number> {
  return ask(servers, async ({ streams, consumers }) => {
    let sum = 0;
    for await (const stream of streams.names()) {
      for await (const consumer of consumers.list(stream)) sum += consumer.num_ack_pending;
    }
    return sum;
  });
}

async function ask<Answer>(
  servers: string[],
  question: (manager: JetStreamManager) => Promise<Answer>,
): Promise<Answer> {
  const connection = await connect({ servers });
  try {
    return await question(await jetstreamManager(connection, { timeout: 30_000 }));
  } finally {
    await connection.close();
  }
}
