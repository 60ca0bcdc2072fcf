import { join } from "node:path";
import { relativePath } from "../files.js";
import type { Layout } from "./layout.js";
import type { Names } from "./names.js";
import { installed } from "./own-copy.js";

/** The commands that lead from `cwd` to the running service. `tarball` is a copy of Lembas that is not yet installed. */
export function startCommands(layout: Layout, names: Names, cwd: string, tarball: string | undefined): string[] {
  const { existing, root, sources } = layout;
  const enter = root === cwd ? [] : [`cd ${argument(relativePath(cwd, root))}`];
  if (!existing) return [...enter, "npm install", "npm test", "npm run dev"];
  const missing = ["tsx", "@types/node"].filter((name) => installed(name, sources) === undefined);
  const source = (file: string): string => argument(relativePath(root, join(sources, file)));
  return [
    ...enter,
    ...(tarball === undefined ? [] : [`npm install ./${tarball}`]),
    ...(missing.length === 0 ? [] : [`npm install --save-dev ${missing.join(" ")}`]),
    `npx tsx --test ${source(`${names.file}.test.ts`)}`,
    `npx tsx ${source("main.ts")}`,
  ];
}

export function callCommand(names: Names, port: number): string {
  return `curl -d '{"name":"Frodo"}' http://127.0.0.1:${port}/${names.type}Service.greet`;
}

/** A path as a shell must be given it. */
function argument(path: string): string {
  const text = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
