import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type NatsServer, startNats } from "../../test/support/nats.js";
import { busiestLeader } from "./jetstream.js";
import { runTrial, type Tally, type Trial } from "./trial.js";

export type Load = Omit<Trial, "servers" | "faults">;

/** How long a server stays down. */
const OUTAGE_MS = 500;

export function withNoFaults(load: Load): Promise<Tally> {
  return onOneServer(load, () => []);
}

/** Kills a subscriber, then the server, then the server and the other two subscribers together. */
export function killingOneServer(load: Load): Promise<Tally> {
  return onOneServer(load, (server) => {
    const outage = async (): Promise<void> => {
      await server.kill();
      await sleep(OUTAGE_MS);
      await server.restart();
    };
    return [(fleet) => fleet.replace([0]), outage, (fleet) => fleet.replace([1, 2], outage)];
  });
}

/** Kills a subscriber, then the stream's leader, which stays down, then the other two subscribers. */
export async function killingTheLeader(load: Load): Promise<Tally> {
  const nodes: NatsServer[] = [];
  try {
    const ports = await freePorts(3);
    const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join(", ");
    for (const [index, port] of ports.entries()) {
      const config = `server_name: n${index}\ncluster { name: faults, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
      nodes.push(await startNats({ config }));
    }
    const servers = nodes.map(({ url }) => url);
    const killLeader = async (): Promise<void> => {
      const leader = await busiestLeader(servers);
      const node = nodes.find((_, index) => leader === `n${index}`);
      if (node === undefined) throw new Error(`The stream's leader is ${leader}, which is no node.`);
      await node.kill();
    };
    return await runTrial({
      ...load,
      servers,
      faults: [(fleet) => fleet.replace([0]), killLeader, (fleet) => fleet.replace([1, 2])],
    });
  } finally {
    await Promise.all(nodes.map((node) => node.stop()));
  }
}

async function onOneServer(load: Load, faults: (server: NatsServer) => NonNullable<Trial["faults"]>): Promise<Tally> {
  const server = await startNats();
  try {
    return await runTrial({ ...load, servers: [server.url], faults: faults(server) });
  } finally {
    await server.stop();
  }
}

/** Nodes must know each other's ports before they start. */
async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(listeners.map((listener) => once(listener, "listening")));
  const addresses = listeners.map((listener) => listener.address());
  await Promise.all(listeners.map((listener) => once(listener.close(), "close")));
  return addresses.flatMap((address) => (typeof address === "object" && address !== null ? [address.port] : []));
}
