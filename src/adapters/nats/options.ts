import type { NodeConnectionOptions } from "@nats-io/transport-node";

/** The official client's connection options, such as credentials and TLS, and those of the broker itself. */
export interface NatsBrokerOptions extends NodeConnectionOptions {
  /** One or more of `nats://host:4222`. */
  servers: string | string[];
  /** Begins the names of streams and subjects: up to 32 letters, digits, `-` and `_`. Default `lembas`. */
  prefix?: string | undefined;
  /** How long an event is kept, handled or not. Default 7 days. `Infinity` keeps it for good. */
  maxAgeMs?: number | undefined;
  /** The most that the stream may hold. It refuses events from 95% of this. By default, only the server's limits apply. */
  maxBytes?: number | undefined;
  /** How many servers of a cluster hold each stream. Default 1. */
  replicas?: number | undefined;
  /** How long a publish waits for the broker before it fails. Default 10,000. */
  publishTimeoutMs?: number | undefined;
  /** How long a subscriber may be silent before its events go to another. Default 10,000. */
  ackWaitMs?: number | undefined;
  /** How long an event's id is remembered, so that storing it again does nothing. Default 120,000. */
  dedupeWindowMs?: number | undefined;
  /** Where a new group starts: at the `next` event, which is the default, or the `oldest` that is kept. */
  startAt?: "next" | "oldest" | undefined;
}

export interface Settings {
  readonly prefix: string;
  readonly maxAgeMs: number;
  readonly maxBytes: number;
  readonly replicas: number;
  readonly publishTimeoutMs: number;
  readonly ackWaitMs: number;
  readonly dedupeWindowMs: number;
  readonly startAt: "next" | "oldest";
}

/** Checks the broker's options, and parts them from the client's. */
export function readOptions(options: NatsBrokerOptions): { settings: Settings; connection: NodeConnectionOptions } {
  const {
    servers,
    prefix = "lembas",
    maxAgeMs = 7 * 24 * 3_600_000,
    maxBytes = Infinity,
    replicas = 1,
    publishTimeoutMs = 10_000,
    ackWaitMs = 10_000,
    dedupeWindowMs = Math.min(maxAgeMs, Math.max(120_000, publishTimeoutMs)),
    startAt = "next",
    ...client
  } = options;
  const numbers = { maxAgeMs, maxBytes, replicas, publishTimeoutMs, ackWaitMs, dedupeWindowMs };
  for (const [name, value] of Object.entries(numbers)) {
    if (value === Infinity && (name === "maxAgeMs" || name === "maxBytes")) continue;
    if (!Number.isSafeInteger(value) || value < 1) throw invalid(name, "be a whole number above 0");
  }
  if (typeof prefix !== "string" || !/^[\w-]{1,32}$/.test(prefix))
    throw invalid("prefix", "be 1 to 32 letters, digits, - and _");
  if (startAt !== "next" && startAt !== "oldest") throw invalid("startAt", 'be "next" or "oldest"');
  if (maxAgeMs < publishTimeoutMs) throw invalid("maxAgeMs", "be at least publishTimeoutMs");
  if (dedupeWindowMs < publishTimeoutMs || dedupeWindowMs > maxAgeMs)
    throw invalid("dedupeWindowMs", "be between publishTimeoutMs and maxAgeMs");
  return { settings: { ...numbers, prefix, startAt }, connection: { ...readServers(servers), ...client } };
}

/** Moves credentials out of the addresses: the client would ignore them there, and errors could show them. */
function readServers(given: string | string[]): NodeConnectionOptions {
  const list = [given].flat();
  if (list.length === 0 || list.some((server) => typeof server !== "string" || server === ""))
    throw invalid("servers", 'be one or more addresses, such as "nats://localhost:4222"');
  let credentials: NodeConnectionOptions = {};
  const servers = list.map((server, index) => {
    if (!server.includes("@")) return server;
    try {
      const url = new URL(server.includes("://") ? server : `nats://${server}`);
      if (`${url.pathname}${url.search}${url.hash}`.includes("@")) throw new URIError();
      const [user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
      credentials = pass === "" ? { token: user } : { user, pass };
      return `${url.protocol}//${url.host}`;
    } catch {
      throw invalid(`servers[${index}]`, "be a URL, with its credentials percent-encoded");
    }
  });
  return { servers, ...credentials };
}

function invalid(name: string, rule: string): TypeError {
  return new TypeError(`natsBroker's ${name} must ${rule}.`);
}
