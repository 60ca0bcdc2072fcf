import { type Stats, statSync } from "node:fs";
import { listFolder } from "../find-inputs.js";
import type { Dependencies } from "../read.js";

/** A file's time comes from a clock that may lag this far behind `Date.now()`. */
const clockLagMs = 10;

/** Undefined for a path that cannot be looked at, whatever the reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** What the disk held when a build began, to tell whether it needs doing again. */
export class Baseline {
  readonly #start = Date.now();
  readonly #stamps = new Map<string, string>();

  /** Make it before the build, from what the last one depended on. */
  constructor(expected: Dependencies) {
    for (const path of [...expected.files, ...expected.folders]) this.#stamps.set(path, stamp(statOf(path)));
  }

  /** Whether anything that the build turned out to depend on has changed since it began. */
  isStale(dependencies: Dependencies): boolean {
    const { files, folders } = dependencies;
    return (
      [...files, ...folders].some((path) => this.#hasChanged(path)) ||
      [...folders].some((folder) => hasNewEntry(folder, dependencies))
    );
  }

  #hasChanged(path: string): boolean {
    const stats = statOf(path);
    const known = this.#stamps.get(path);
    if (known !== undefined) return known !== stamp(stats);
    this.#stamps.set(path, stamp(stats));
    return stats?.isFile() === true && stats.ctimeMs >= this.#start - clockLagMs;
  }
}

/** A folder's times are left out, since writing output changes them. */
function stamp(stats: Stats | undefined): string {
  if (stats === undefined) return "missing";
  return stats.isDirectory() ? "folder" : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

function hasNewEntry(folder: string, { files, folders }: Dependencies): boolean {
  try {
    return listFolder(folder).some(({ path }) => !files.has(path) && !folders.has(path));
  } catch {
    // The build reports a folder that cannot be read, and its stamp shows one that has gone.
    return false;
  }
}
