import { openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Order } from "./api.js";

export const GROUPS = ["mail", "stock"] as const;
export type Group = (typeof GROUPS)[number];
/** Each is a file of 32-bit serials: of the calls that succeeded, of those that failed, and of what a group handled. */
export type Ledger = Group | "succeeded" | "failed";

/** Calls under way at once, and deliveries under way at once for each group in each subscriber. */
export const CALLERS = 64;
export const CONCURRENCY = 16;
export const BATCH_MS = 20;

/** What a worker process is told, as JSON in its first argument. */
export interface Job {
  role: "publisher" | "subscriber";
  servers: string[];
  /** Where the ledgers are. */
  folder: string;
  /** How many calls to make. A killable job goes on until its parent's second message instead. */
  events: number;
  /** Makes each delivery take a while and be on file before it ends, so that a kill finds work under way. */
  killable: boolean;
}

/** One way to do the work. Each function resolves once it is connected and ready. */
export interface Contender {
  publisher(servers: string[]): Promise<(order: Order) => Promise<unknown>>;
  subscriber(servers: string[], handlers: Record<Group, (order: Order) => Promise<void>>): Promise<void>;
}

/** Does this process's job. A publisher begins at the first message from its parent. */
export async function work(contender: Contender): Promise<void> {
  const job: Job = JSON.parse(process.argv[2] ?? "");
  process.on("disconnect", () => process.exit());
  if (job.role === "subscriber") {
    await contender.subscriber(job.servers, { mail: handler(job, "mail"), stock: handler(job, "stock") });
  } else {
    const place = await contender.publisher(job.servers);
    process.once("message", () => placeAll(job, place));
  }
  process.send?.("ready");
}

function handler(job: Job, group: Group): (order: Order) => Promise<void> {
  const record = recorder(job, group);
  return async ({ serial }) => {
    if (job.killable) await sleep(5);
    record(serial);
  };
}

async function placeAll(job: Job, place: (order: Order) => Promise<unknown>): Promise<void> {
  const [succeeded, failed] = [recorder(job, "succeeded"), recorder(job, "failed")];
  let next = 0;
  let end = job.killable ? Number.POSITIVE_INFINITY : job.events;
  process.once("message", () => {
    end = 0;
  });
  const caller = async (): Promise<void> => {
    while (next < end) {
      const serial = next++;
      try {
        await place({ serial, email: `buyer${serial}@example.com`, skus: ["tea-250", "mug-blue"], total: 18.5 });
        succeeded(serial);
      } catch {
        failed(serial);
      }
    }
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  await sleep(BATCH_MS);
  process.send?.("answered");
}

/** Unless the process may be killed it writes in batches, so that the ledger's cost hides no contender's. */
function recorder({ folder, killable }: Job, ledger: Ledger): (serial: number) => void {
  const file = openSync(join(folder, ledger), "a");
  const batch: number[] = [];
  const flush = (): void => void writeSync(file, Uint32Array.from(batch.splice(0)));
  return (serial) => {
    batch.push(serial);
    if (killable) flush();
    else if (batch.length === 1) setTimeout(flush, BATCH_MS);
  };
}
