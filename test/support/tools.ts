import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * Whether a program is on the PATH: `describe.runIf(requireTool("curl", "apt-get install curl"))`. If it is not,
 * prints how to get it; under CI=true it throws instead, so that no test is skipped unseen.
 */
export function requireTool(name: string, howToGet: string): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = folders.some((folder) => existsSync(join(folder, name)) || existsSync(join(folder, `${name}.exe`)));
  return requirePresent(found, name, howToGet);
}

/** The same, for something that the caller has looked for. */
export function requirePresent(found: boolean, name: string, howToGet: string): boolean {
  if (found) return true;
  const message = `${name} is not installed. Get it with: ${howToGet}`;
  if (process.env.CI === "true") throw new Error(message);
  console.warn(`Skipping tests: ${message}`);
  return false;
}
