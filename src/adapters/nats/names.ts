import { createHash } from "node:crypto";
import type { BrokerGroup } from "../../runtime/events/broker.js";

/** The last token of an event's subject. A replay has its group's token there. */
export const EVERY_GROUP = "all";

export function digest(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 20);
}

/** The text is for people. The digest keeps names apart, even on a file system that ignores case. */
function token(text: string, ...identity: readonly unknown[]): string {
  return `${text.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 48)}-${digest(...identity)}`;
}

/** Names a group's consumer, and ends the subject of its replays. */
export function groupToken({ topic, name, everyInstance }: BrokerGroup): string {
  return token(`${name} ${topic}`, topic, name, everyInstance);
}

/** The streams and subjects under one prefix. They are stored on servers, so they must never change. */
export class Names {
  readonly eventStream: string;
  readonly deadStream: string;
  readonly eventSubjects: string;
  readonly deadSubjects: string;
  readonly #prefix: string;
  readonly #topics = new Map<string, string>();

  constructor(prefix: string) {
    this.#prefix = prefix;
    this.eventStream = `${prefix}_events`;
    this.deadStream = `${prefix}_dead`;
    this.eventSubjects = `${prefix}.event.>`;
    this.deadSubjects = `${prefix}.dead.>`;
  }

  event(topic: string, audience: string): string {
    const known = this.#topics.get(topic) ?? token(topic, topic);
    this.#topics.set(topic, known);
    return `${this.#prefix}.event.${known}.${audience}`;
  }

  dead(part: "letter" | "data", id: string): string {
    return `${this.#prefix}.dead.${part}.${id}`;
  }
}
