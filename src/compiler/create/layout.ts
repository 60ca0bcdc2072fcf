import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Names } from "./names.js";

/** Where a new service goes. The paths are absolute. */
export interface Layout {
  /** The package is there already, and its own files are left alone. */
  existing: boolean;
  /** The folder of the package.json. */
  root: string;
  sources: string;
}

/** At the top of a package, sources go into its `src` if it has one, where its tsconfig is likely to see them. */
export function layoutOf(names: Names, cwd: string, dir: string | undefined): Layout {
  const beside = join(cwd, names.file);
  const folder = resolve(cwd, dir ?? (isPackage(beside) ? beside : join(sourcesOf(cwd), names.file)));
  const root = packageAround(folder);
  return root === undefined
    ? { existing: false, root: folder, sources: join(folder, "src") }
    : { existing: true, root, sources: sourcesOf(folder) };
}

function isPackage(folder: string): boolean {
  return existsSync(join(folder, "package.json"));
}

function sourcesOf(folder: string): string {
  return isPackage(folder) && existsSync(join(folder, "src")) ? join(folder, "src") : folder;
}

function packageAround(folder: string): string | undefined {
  if (isPackage(folder)) return folder;
  return dirname(folder) === folder ? undefined : packageAround(dirname(folder));
}
