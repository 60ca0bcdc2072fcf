import {
  createInbox,
  type Msg,
  type MsgHdrs,
  type NatsConnection,
  PermissionViolationError,
  type Subscription,
  TimeoutError,
} from "@nats-io/transport-node";

const RENEW_EVERY = 256;

interface Pending {
  readonly subject: string;
  readonly timer: NodeJS.Timeout;
  resolve(reply: Msg): void;
  reject(error: unknown): void;
}

/**
 * Requests over one inbox. The client's own `request` builds an error, stack and all, even for one that succeeds, and
 * that is the largest cost of a publish.
 */
export class Requests {
  readonly #connection: NatsConnection;
  readonly #inbox: string;
  /** By the subject of the reply. */
  #pending = new Map<string, Pending>();
  #subscription: Subscription | undefined;
  #count = 0;

  constructor(connection: NatsConnection, inboxPrefix: string | undefined) {
    this.#connection = connection;
    this.#inbox = createInbox(inboxPrefix);
    void connection.closed().then(() => this.#fail(new Error("the connection is closed")));
  }

  /** If nothing listens on `subject`, the reply has the status 503. */
  send(subject: string, data: Uint8Array | string, timeoutMs: number, headers: MsgHdrs | undefined): Promise<Msg> {
    return new Promise((resolve, reject) => {
      // The client ends a subscription that the server refused.
      if (this.#subscription === undefined || this.#subscription.isClosed()) {
        this.#subscription = this.#connection.subscribe(`${this.#inbox}.*`, {
          callback: (error, message) => (error ? this.#fail(error) : this.#take(message.subject)?.resolve(message)),
        });
      }
      // Once a map's table is old, each table that follows it keeps finished requests alive until a full collection.
      if (this.#count % RENEW_EVERY === 0 && this.#pending.size < RENEW_EVERY) this.#pending = new Map(this.#pending);
      const reply = `${this.#inbox}.${this.#count++}`;
      this.#connection.publish(subject, data, { reply, headers });
      const timer = setTimeout(() => this.#take(reply)?.reject(new TimeoutError()), timeoutMs);
      this.#pending.set(reply, { subject, timer, resolve, reject });
    });
  }

  /** Takes an error that the server sent, and fails the requests that it forbids. */
  noteError(error: Error): void {
    if (error instanceof PermissionViolationError && error.operation === "publish") this.#fail(error, error.subject);
  }

  #fail(error: unknown, only?: string): void {
    for (const [reply, { subject }] of this.#pending) {
      if (only === undefined || only === subject) this.#take(reply)?.reject(error);
    }
  }

  #take(reply: string): Pending | undefined {
    const pending = this.#pending.get(reply);
    this.#pending.delete(reply);
    clearTimeout(pending?.timer);
    return pending;
  }
}
