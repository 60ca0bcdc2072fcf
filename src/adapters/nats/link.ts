import { setTimeout as sleep } from "node:timers/promises";
import { JetStreamApiError, type JetStreamManager, jetstreamManager } from "@nats-io/jetstream";
import {
  connect,
  InvalidArgumentError,
  type NatsConnection,
  type NodeConnectionOptions,
  PermissionViolationError,
} from "@nats-io/transport-node";
import { Requests } from "./requests.js";

/** How long one request waits for its answer. One that was lost with a connection or a leader gets none. */
export const REQUEST_TIMEOUT_MS = 2000;

/** A failure that trying again will not mend. */
export class Refusal extends Error {}

export function hasCode(error: unknown, ...codes: readonly number[]): boolean {
  return error instanceof JetStreamApiError && codes.includes(error.code);
}

/** For `catch`: turns the given JetStream errors into `undefined`. */
export function absentIf(...codes: readonly number[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasCode(error, ...codes)) throw error;
  };
}

export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message || error.name : String(error)).replace(/\.$/, "");
}

/** A connection that comes back by itself, and the means to wait for it. */
export class Link {
  readonly connection: NatsConnection;
  readonly manager: JetStreamManager;
  readonly requests: Requests;
  readonly onReconnect = new Set<() => void>();
  readonly inboxPrefix: string | undefined;
  readonly #queued: (() => void)[] = [];
  connected = true;
  maxPayload: number;

  static async open(options: NodeConnectionOptions): Promise<Link> {
    const connection = await connect({
      maxReconnectAttempts: -1,
      reconnectTimeWait: 250,
      ignoreAuthErrorAbort: true,
      pingInterval: 3000,
      timeout: 5000,
      noAsyncTraces: true,
      ...options,
    }).catch((cause: unknown) => {
      throw new Error(`Could not connect to NATS at ${[options.servers].flat().join(", ")}: ${reasonOf(cause)}.`, {
        cause,
      });
    });
    const manager = await jetstreamManager(connection, { checkAPI: false, timeout: REQUEST_TIMEOUT_MS });
    return new Link(connection, manager, options.inboxPrefix);
  }

  private constructor(connection: NatsConnection, manager: JetStreamManager, inboxPrefix: string | undefined) {
    this.inboxPrefix = inboxPrefix;
    this.connection = connection;
    this.manager = manager;
    this.requests = new Requests(connection, inboxPrefix);
    this.maxPayload = connection.info?.max_payload ?? Infinity;
    void this.#watch();
  }

  /** Repeats `action` until it succeeds or the time is up. `what` begins the error's message. */
  async persist<T>(what: string, timeoutMs: number, action: (leftMs: number) => Promise<T>): Promise<T> {
    const deadline = performance.now() + timeoutMs;
    let cause: unknown;
    for (let wait = 10, left = timeoutMs; left > 0; wait = Math.min(wait * 2, 250)) {
      if (this.connection.isClosed()) throw new Refusal(`${what}: the connection is closed.`);
      try {
        if (!this.connected) throw new Error("no server can be reached");
        return await action(Math.ceil(left));
      } catch (error) {
        if (isFinal(error)) throw new Refusal(`${what}: ${reasonOf(error)}.`, { cause: error });
        cause = error;
      }
      await sleep(Math.max(0, Math.min(wait * (0.5 + Math.random()), deadline - performance.now())));
      left = deadline - performance.now();
    }
    throw new Error(`${what} within ${timeoutMs} ms: ${reasonOf(cause)}.`, { cause });
  }

  /** Runs `send` at the end of this turn of the event loop, so that a turn's answers and pulls share one write. */
  queue(send: () => void): void {
    if (this.#queued.push(send) === 1) setImmediate(this.#sendQueued);
  }

  readonly #sendQueued = (): void => {
    for (const send of this.#queued.splice(0)) if (!this.connection.isClosed()) send();
  };

  /** Waits for a round trip to the server, but not for one that is gone. Never rejects. */
  async settle(roundTrip: () => Promise<unknown> = () => this.connection.flush()): Promise<void> {
    this.#sendQueued();
    if (!this.connected || this.connection.isClosed()) return;
    const timer = new AbortController();
    await Promise.race([roundTrip(), sleep(REQUEST_TIMEOUT_MS, undefined, { signal: timer.signal })]).catch(() => {});
    timer.abort();
  }

  async close(): Promise<void> {
    await this.settle();
    await this.connection.close();
  }

  async #watch(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (status.type === "error") this.requests.noteError(status.error);
      if (status.type === "disconnect") this.connected = false;
      if (status.type !== "reconnect") continue;
      this.connected = true;
      this.maxPayload = this.connection.info?.max_payload ?? this.maxPayload;
      for (const listener of this.onReconnect) listener();
    }
  }
}

function isFinal(error: unknown): boolean {
  return (
    error instanceof Refusal ||
    error instanceof InvalidArgumentError ||
    error instanceof PermissionViolationError ||
    (error instanceof Error && error.cause instanceof PermissionViolationError)
  );
}
