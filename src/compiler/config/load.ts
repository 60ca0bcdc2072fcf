import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readText, relativePath, unreadable } from "../files.js";
import type { ConfigResult } from "./parse.js";

/** Loads the named config, or else the nearest `lembas.config.json` at or above `cwd`, or else the defaults. */
export async function loadConfig(cwd: string, named: string | undefined): Promise<ConfigResult> {
  const file = named === undefined ? findConfig(cwd) : resolve(cwd, named);
  if (file === undefined) return { config: { types: [] }, diagnostics: [] };
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    return { diagnostics: [unreadable(relativePath(cwd, file), error)] };
  }
  const { parseConfig } = await import("./parse.js");
  return parseConfig(text, file);
}

function findConfig(folder: string): string | undefined {
  const file = join(folder, "lembas.config.json");
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findConfig(dirname(folder));
}
