import { dirname, resolve } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import type { Dependencies } from "../read.js";
import { statOf } from "./changes.js";

/**
 * Says when something may have changed. It watches the folders that hold the dependencies, so that it sees a file that
 * is replaced or has yet to appear; in place of a folder that is missing, the nearest one above it.
 */
export class FolderWatchers {
  readonly #watchers = new Map<string, { identity: string; watcher: FSWatcher }>();
  readonly #onStir: () => void;
  readonly #onError: (error: unknown) => void;
  #files: ReadonlySet<string> = new Set();

  constructor(onStir: () => void, onError: (error: unknown) => void) {
    this.#onStir = onStir;
    this.#onError = onError;
  }

  /** Resolves once all are watched. A change before then may have gone unseen. */
  async follow({ files, folders }: Dependencies): Promise<void> {
    this.#files = files;
    const parents = new Set([...folders, ...[...files].map((file) => dirname(file))]);
    const wanted = new Map([...parents].map(nearestFolder));
    for (const [folder, { identity, watcher }] of this.#watchers) {
      if (wanted.get(folder) === identity) continue;
      this.#watchers.delete(folder);
      await watcher.close();
    }
    const added = [...wanted].filter(([folder]) => !this.#watchers.has(folder));
    await Promise.all(added.map(([folder, identity]) => this.#watch(folder, identity)));
    // A folder that appeared or went meanwhile has told nobody.
    if (added.length > 0) this.#onStir();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#watchers.values()].map(({ watcher }) => watcher.close()));
    this.#watchers.clear();
  }

  #watch(folder: string, identity: string): Promise<void> {
    const ignored = (path: string): boolean => resolve(path) !== folder && !this.#files.has(resolve(path));
    const watcher = watch(folder, { depth: 0, ignoreInitial: true, ignorePermissionErrors: true, ignored });
    this.#watchers.set(folder, { identity, watcher });
    // Chokidar's own events leave out a second change within 50 ms, and the files that it is told to ignore.
    watcher.on("raw", this.#onStir).on("error", this.#onError);
    return new Promise((done) => watcher.once("ready", done).once("error", () => done()));
  }
}

/** With an identity that tells it from an earlier folder of the same name. */
function nearestFolder(path: string): [folder: string, identity: string] {
  const stats = statOf(path);
  if (stats?.isDirectory() || dirname(path) === path) return [path, `${stats?.ino} ${stats?.birthtimeMs}`];
  return nearestFolder(dirname(path));
}
