import { readFileSync } from "node:fs";
import type { Broker } from "../../runtime/events/broker.js";

export interface ConnectionFlags {
  servers: string[];
  prefix: string;
  creds?: string;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

/** Rejects with a message for the user. */
export async function connect({ servers, prefix, creds, tlsCa, tlsCert, tlsKey }: ConnectionFlags): Promise<Broker> {
  const credentials = creds === undefined ? undefined : read("--creds", creds);
  const tls = {
    ...(tlsCa !== undefined && { ca: read("--tls-ca", tlsCa).toString() }),
    ...(tlsCert !== undefined && { cert: read("--tls-cert", tlsCert).toString() }),
    ...(tlsKey !== undefined && { key: read("--tls-key", tlsKey).toString() }),
  };
  const { existingBroker } = await import("../../adapters/nats/existing-broker.js").catch((cause: unknown) => {
    const missing = cause instanceof Error && "code" in cause && cause.code === "ERR_MODULE_NOT_FOUND";
    if (!missing || !cause.message.includes("@nats-io/")) throw cause;
    throw new Error("lembas events needs the NATS client: npm install @nats-io/transport-node @nats-io/jetstream");
  });
  return existingBroker({ servers, prefix, ...(Object.keys(tls).length > 0 && { tls }) }, credentials);
}

function read(flag: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new Error(`The file of ${flag} cannot be read: ${cause instanceof Error ? cause.message : path}`, { cause });
  }
}
