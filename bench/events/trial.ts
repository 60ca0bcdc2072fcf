import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unacknowledged } from "./jetstream.js";
import { BATCH_MS, GROUPS, type Job, type Ledger } from "./workers/job.js";

export const SUBSCRIBERS = 3;

/** What a fault may do to the subscribers. */
export interface Fleet {
  /** Ends these with SIGKILL, and starts others in their places once `meanwhile` is over. */
  replace(indexes: number[], meanwhile?: () => Promise<void>): Promise<void>;
}

export interface Trial {
  /** The compiled worker to run. */
  script: string;
  servers: string[];
  events: number;
  /** Done in order, evenly spaced among the calls. Calls go on meanwhile, on top of `events`. */
  faults?: ((fleet: Fleet) => Promise<void>)[];
  /** How long nothing may happen before what is missing counts as lost. Default 40 s. */
  patienceMs?: number;
}

export interface Tally {
  succeeded: number;
  failed: number;
  /** Summed over the groups: events whose call succeeded and that were never handled. */
  lost: number;
  /** Summed over the groups: handlings after an event's first. */
  duplicated: number;
  /** From the first call until every group has handled everything. */
  seconds: number;
  /** What the workers printed. */
  output: string;
}

/** Runs one publisher and the subscribers as processes, and compares what was promised with what was handled. */
export async function runTrial({ script, servers, events, faults = [], patienceMs = 40_000 }: Trial): Promise<Tally> {
  const folder = mkdtempSync(join(tmpdir(), "lembas-events-"));
  const started: ChildProcess[] = [];
  let output = "";
  let crash: Error | undefined;
  const start = async (role: Job["role"]): Promise<ChildProcess> => {
    const job: Job = { role, servers, folder, events, killable: faults.length > 0 };
    const child = fork(script, [JSON.stringify(job)], { execArgv: [], stdio: ["ignore", "ignore", "pipe", "ipc"] });
    started.push(child);
    child.stderr?.on("data", (text) => {
      output += text;
    });
    return new Promise((resolve, reject) => {
      child.once("message", () => resolve(child));
      child.once("close", (code) => {
        if (child.killed) return;
        crash = new Error(`A ${role} ended by itself, with code ${code}:\n${output}`);
        reject(crash);
      });
    });
  };
  const count = (ledger: Ledger): number => statSync(join(folder, ledger)).size / 4;
  /** False if the ledgers stood still for too long first. */
  const until = async (reached: () => boolean | Promise<boolean>): Promise<boolean> => {
    for (let seen = -1, since = 0; !(await reached()); await sleep(20)) {
      if (crash) throw crash;
      const progress = GROUPS.reduce((sum, group) => sum + count(group), count("succeeded"));
      if (progress !== seen) [seen, since] = [progress, performance.now()];
      if (performance.now() - since > patienceMs) return false;
    }
    return true;
  };
  try {
    for (const ledger of ["succeeded", "failed"]) writeFileSync(join(folder, ledger), "");
    const subscribers = await Promise.all(Array.from({ length: SUBSCRIBERS }, () => start("subscriber")));
    const publisher = await start("publisher");
    const fleet: Fleet = {
      async replace(indexes, meanwhile) {
        for (const index of indexes) subscribers[index]?.kill("SIGKILL");
        await meanwhile?.();
        await Promise.all(
          indexes.map(async (index) => {
            subscribers[index] = await start("subscriber");
          }),
        );
      },
    };
    const begin = performance.now();
    publisher.send("begin");
    let answered = false;
    publisher.once("message", () => {
      answered = true;
    });
    const calling = async (reached: () => boolean): Promise<void> => {
      if (!(await until(reached))) throw new Error(`Calls stopped succeeding:\n${output}`);
    };
    const stop = async (): Promise<void> => void publisher.send("stop");
    for (const step of faults.length > 0 ? [...faults, stop] : []) {
      const due = count("succeeded") + events / (faults.length + 1);
      await calling(() => count("succeeded") >= due);
      await step(fleet);
    }
    await calling(() => answered);
    await until(() => GROUPS.every((group) => count(group) >= count("succeeded")) && compare(folder).lost === 0);
    const seconds = (performance.now() - begin) / 1000;
    // Or duplicates that are still to come would go uncounted.
    if (!(await until(async () => (await unacknowledged(servers)) === 0)))
      throw new Error("Events stay unacknowledged.");
    await sleep(2 * BATCH_MS);
    return { ...compare(folder), seconds, output };
  } finally {
    const running = started.filter((child) => child.exitCode === null && child.signalCode === null);
    await Promise.all(running.map((child) => child.kill("SIGKILL") && once(child, "exit")));
    rmSync(folder, { recursive: true });
  }
}

function compare(folder: string): Omit<Tally, "seconds" | "output"> {
  const read = (ledger: Ledger): number[] => {
    const bytes = readFileSync(join(folder, ledger));
    return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(index * 4));
  };
  const succeeded = read("succeeded");
  const tally = { succeeded: succeeded.length, failed: read("failed").length, lost: 0, duplicated: 0 };
  for (const handled of GROUPS.map(read)) {
    const distinct = new Set(handled);
    tally.lost += succeeded.filter((serial) => !distinct.has(serial)).length;
    tally.duplicated += handled.length - distinct.size;
  }
  return tally;
}
