import { join } from "node:path";
import { API } from "typescript/sync";
import { importEnding, nearestTsconfig, Tsconfigs } from "./tsconfig.js";

interface Ending {
  importEnding: ".js" | ".ts";
  /** The tsconfigs that had a say. */
  files: string[];
}

/** Tells what ending imports take in a folder. It starts a compiler process only if there is a tsconfig to read. */
export class ImportEndings {
  readonly #known = new Map<string, Ending>();
  #api: API | undefined;

  at(folder: string): Ending {
    const ending = this.#known.get(folder) ?? this.#find(folder);
    this.#known.set(folder, ending);
    return ending;
  }

  close(): void {
    this.#api?.close();
  }

  #find(folder: string): Ending {
    if (nearestTsconfig(folder) === undefined) return { importEnding: ".js", files: [] };
    this.#api ??= new API({ cwd: folder });
    const tsconfig = new Tsconfigs(this.#api).governing(join(folder, "index.ts"));
    return { importEnding: importEnding(tsconfig), files: tsconfig.files };
  }
}
