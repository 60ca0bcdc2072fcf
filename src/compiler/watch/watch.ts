import { setTimeout as sleep } from "node:timers/promises";
import { type Generated, type GenerateOptions, generate } from "../generate.js";
import { Readers } from "../languages.js";
import type { Dependencies } from "../read.js";
import { Baseline } from "./changes.js";
import { FolderWatchers } from "./folder-watchers.js";

export interface WatchListener {
  /** Called after each build, once its dependencies are watched. */
  onBuild: (result: Generated) => void | Promise<void>;
  /** Called for a failure that is not the input's fault, such as the compiler's process dying. Watching goes on. */
  onError: (error: unknown) => void;
  /** Ends the watch. */
  signal: AbortSignal;
}

/** Long enough for an editor's several steps of one save to end. */
const settleMs = 15;

/** Generates now and after each change, with one compiler process throughout. Resolves when all is closed. */
export async function watch(options: GenerateOptions, { onBuild, onError, signal }: WatchListener): Promise<void> {
  const readers = new Readers();
  const bell = new Bell();
  const watchers = new FolderWatchers(bell.ring, onError);
  signal.addEventListener("abort", bell.ring, { once: true });
  let dependencies: Dependencies = { files: new Set(), folders: new Set() };

  /** A compiler process that has died is found out only by using it, so a failure gets one more try with a new one. */
  const build = (): Promise<Generated | undefined> =>
    generate({ ...options, readers }).catch(async () => {
      readers.close();
      // Ctrl+C reaches the compiler's process too, before this one has heard of it.
      await sleep(settleMs);
      return signal.aborted ? undefined : generate({ ...options, readers });
    });

  try {
    while (!signal.aborted) {
      const baseline = new Baseline(dependencies);
      const result = await build().catch((error: unknown) => {
        // With nothing known to watch, there is no going on.
        if (dependencies.files.size === 0) throw error;
        onError(error);
      });
      if (result) {
        dependencies = result.dependencies;
        await watchers.follow(dependencies);
        await onBuild(result);
      }
      while (!signal.aborted && !baseline.isStale(dependencies)) {
        await bell.next();
        await sleep(settleMs);
        await watchers.follow(dependencies);
      }
    }
  } finally {
    readers.close();
    await watchers.close();
  }
}

/** Remembers a ring that nobody was waiting for. */
class Bell {
  #rung = false;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#rung = true;
    this.#wake?.();
  };

  async next(): Promise<void> {
    if (!this.#rung) {
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    this.#rung = false;
  }
}
