import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repoRoot } from "./run.js";

/** The TypeScript sources of a folder in examples/, by name, without what is generated from them. */
export function exampleFiles(name: string): Record<string, string> {
  const folder = join(repoRoot, "examples", name);
  const files = readdirSync(folder).filter((file) => file.endsWith(".ts"));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
}
