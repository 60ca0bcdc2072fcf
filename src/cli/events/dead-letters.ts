import type { Broker, DeadLetter } from "../../runtime/events/broker.js";
import { type ConnectionFlags, connect } from "./connect.js";
import { counted, print, printError, printLetter } from "./print.js";

export interface LetterFlags extends ConnectionFlags {
  group?: string;
  event?: string;
  json?: boolean;
}

export function listLetters(flags: LetterFlags): Promise<void> {
  return withBroker(flags, async (broker) => {
    let count = 0;
    for await (const letter of matching(broker, flags)) {
      await printLetter(letter, flags.json === true);
      count++;
    }
    if (!flags.json) await print(counted(count, "dead letter"));
  });
}

/** With no `ids`, replays all that match the flags. One that fails does not stop the others. */
export function replayLetters(ids: readonly string[], flags: LetterFlags): Promise<void> {
  return withBroker(flags, async (broker) => {
    let count = 0;
    const replay = async (id: string): Promise<void> => {
      const error = await broker
        .replay(id)
        .then((found) => (found ? undefined : `There is no dead letter ${id}.`), messageOf);
      if (error === undefined) count++;
      else printError(error);
      if (flags.json) await print(JSON.stringify({ id, replayed: error === undefined, error }));
      else if (error === undefined) await print(`replayed ${id}`);
    };
    if (ids.length > 0) for (const id of new Set(ids)) await replay(id);
    else for await (const { id } of matching(broker, flags)) await replay(id);
    if (!flags.json) await print(`${counted(count, "dead letter")} replayed`);
  });
}

async function* matching(broker: Broker, { group, event }: LetterFlags): AsyncGenerator<DeadLetter> {
  for await (const letter of broker.deadLetters()) {
    if ((group ?? letter.group) === letter.group && (event ?? letter.message.topic) === letter.message.topic)
      yield letter;
  }
}

async function withBroker(flags: ConnectionFlags, work: (broker: Broker) => Promise<void>): Promise<void> {
  try {
    const broker = await connect(flags);
    await work(broker).finally(() => broker.close());
  } catch (error) {
    printError(messageOf(error));
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
