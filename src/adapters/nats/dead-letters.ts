import type { MsgRequest, StoredMsg } from "@nats-io/jetstream";
import type { BrokerGroup, DeadLetter } from "../../runtime/events/broker.js";
import { DELETE_FAILED, MESSAGE_NOT_FOUND, SEQUENCE_NOT_FOUND, STREAM_NOT_FOUND } from "./codes.js";
import { Consumer } from "./consumer.js";
import { absentIf, REQUEST_TIMEOUT_MS, Refusal } from "./link.js";
import { writeMessageId } from "./message-id.js";
import { digest, groupToken } from "./names.js";
import type { Store } from "./streams.js";

export interface Failure {
  readonly group: BrokerGroup;
  /** Tells this message from every other that the stream has held. */
  readonly place: string;
  readonly eventId: string;
  readonly data: Uint8Array;
  readonly attempts: number;
  readonly cause: string;
}

/** A letter as it is stored. The event's text is a message of its own, since it may fill one. */
interface LetterRecord {
  readonly version: 1;
  readonly eventId: string;
  readonly topic: string;
  readonly group: string;
  readonly everyInstance: boolean;
  readonly attempts: number;
  readonly cause: string;
}

/** One try. The stream keeps one message for each subject, so a letter that is stored twice is there once. */
export async function storeDeadLetter({ link, names, dead }: Store, failure: Failure): Promise<void> {
  const { group, eventId, attempts } = failure;
  const id = digest(groupToken(group), failure.place);
  const { topic, name, everyInstance } = group;
  const write = (cause: string): string =>
    JSON.stringify({ version: 1, eventId, topic, group: name, everyInstance, attempts, cause } satisfies LetterRecord);
  let { cause } = failure;
  while (cause !== "" && Buffer.byteLength(write(cause)) > link.maxPayload) cause = cause.slice(0, cause.length >> 1);
  await dead.append(names.dead("data", id), failure.data, REQUEST_TIMEOUT_MS);
  await dead.append(names.dead("letter", id), Buffer.from(write(cause)), REQUEST_TIMEOUT_MS);
}

export async function* listDeadLetters(store: Store): AsyncGenerator<DeadLetter> {
  const { link, names, dead, settings } = store;
  const { state } = await link.persist("NATS did not list the dead letters", settings.publishTimeoutMs, () =>
    dead.ensure(),
  );
  for (let seq = Math.max(1, state.first_seq); seq <= state.last_seq; ) {
    const next = { seq, next_by_subj: names.dead("letter", "*") };
    const letter = await read(store, next);
    if (letter === undefined || letter.seq > state.last_seq) return;
    seq = letter.seq + 1;
    const id = letter.subject.slice(letter.subject.lastIndexOf(".") + 1);
    const data = await read(store, { last_by_subj: names.dead("data", id) });
    // It was replayed just now.
    if (data === undefined) continue;
    const { eventId, topic, group, attempts, cause } = readRecord(letter);
    yield { id, message: { id: eventId, topic, data: data.string() }, group, attempts, cause, time: letter.time };
  }
}

export async function replayDeadLetter(store: Store, id: string): Promise<boolean> {
  if (!/^[0-9a-f]{20}$/.test(id)) return false;
  const { link, names, events, dead, settings } = store;
  const letter = await read(store, { last_by_subj: names.dead("letter", id) });
  const data = letter && (await read(store, { last_by_subj: names.dead("data", id) }));
  if (letter === undefined || data === undefined) return false;
  const { eventId, topic, group: name, everyInstance } = readRecord(letter);
  const group = { topic, name, everyInstance };
  const messageId = writeMessageId(eventId, digest(id, letter.seq));
  await link.persist(`The dead letter ${id} was not replayed`, settings.publishTimeoutMs, async (leftMs) => {
    await requireReader(store, group);
    await events.append(names.event(topic, groupToken(group)), data.data, leftMs, messageId);
  });
  for (const { seq } of [letter, data]) {
    await link.persist(`The dead letter ${id} was replayed, but not removed`, settings.publishTimeoutMs, () =>
      link.manager.streams.deleteMessage(dead.name, seq, false).catch(async (error: unknown) => {
        absentIf(MESSAGE_NOT_FOUND, SEQUENCE_NOT_FOUND, DELETE_FAILED)(error);
        // These codes do not tell a message that another replay removed from one that may not be removed.
        if (await read(store, { seq })) throw error;
      }),
    );
  }
  return true;
}

/** A replay that no consumer would get must not cost the letter. */
async function requireReader(store: Store, group: BrokerGroup): Promise<void> {
  if (!group.everyInstance) {
    await new Consumer(store, group).ensure();
    return;
  }
  await store.events.ensure();
  const prefix = `${groupToken(group)}-`;
  for await (const { name } of store.link.manager.consumers.list(store.events.name)) {
    if (name.startsWith(prefix)) return;
  }
  throw new Refusal(`no instance of the group ${group.name} is running`);
}

function read({ link, dead, settings }: Store, query: MsgRequest): Promise<StoredMsg | undefined> {
  return link.persist("NATS did not give a dead letter", settings.publishTimeoutMs, async () => {
    const found = link.manager.streams.getMessage(dead.name, query);
    return (await found.catch(absentIf(MESSAGE_NOT_FOUND, STREAM_NOT_FOUND))) ?? undefined;
  });
}

function readRecord(letter: StoredMsg): LetterRecord {
  const record = letter.json<LetterRecord>();
  if (record.version === 1) return record;
  throw new TypeError(
    `The dead letter ${letter.subject} has version ${record.version}, and this release reads version 1.`,
  );
}
