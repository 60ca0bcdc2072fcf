import { existsSync } from "node:fs";
import { join } from "node:path";
import { repoRoot } from "../support/run.js";

/** The path of a program under tools/. If it is missing, says how to get it; under CI=true it throws instead. */
function installed(path: string, howToGet: string): string | undefined {
  const file = join(repoRoot, "test/openapi/tools", path);
  if (existsSync(file)) return file;
  const message = `${path} is not installed. Get it with: ${howToGet}`;
  if (process.env.CI === "true") throw new Error(message);
  console.warn(`Skipping tests: ${message}`);
  return undefined;
}

export function npmTool(name: string): string | undefined {
  return installed(`node_modules/.bin/${name}`, "npm ci --prefix test/openapi/tools");
}

export function pythonTool(name: string): string | undefined {
  const steps = "python3 -m venv .venv && .venv/bin/pip install -r requirements.txt";
  return installed(`.venv/bin/${name}`, `cd test/openapi/tools && ${steps}`);
}
