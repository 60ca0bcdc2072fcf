import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readText, relativePath, unreadable } from "../files.js";
import type { ConfigResult } from "./parse.js";

const fileName = "lembas.config.json";

/**
 * Loads the named config, or else the nearest `lembas.config.json` at or above `cwd`, or else the defaults.
 * `dependencies` are the config and the place where another would take over from it.
 */
export async function loadConfig(
  cwd: string,
  named: string | undefined,
): Promise<ConfigResult & { dependencies: string[] }> {
  const first = resolve(cwd, named ?? fileName);
  const file = named === undefined ? findConfig(cwd) : first;
  const dependencies = [first, file ?? first];
  if (file === undefined)
    return { config: { inputs: [], types: [], include: [], protoTypes: [] }, diagnostics: [], dependencies };
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    return { diagnostics: [unreadable(relativePath(cwd, file), error)], dependencies };
  }
  const { parseConfig } = await import("./parse.js");
  return { ...parseConfig(text, file), dependencies };
}

function findConfig(folder: string): string | undefined {
  const file = join(folder, fileName);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findConfig(dirname(folder));
}
