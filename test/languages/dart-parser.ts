import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { repoRoot } from "../support/run.js";

/** The error of each file that does not parse, by name. The parser needs a newer Node than we support. */
export function syntaxErrors(files) {
  const script = `
    import { readFileSync } from "node:fs";
    import { format } from "@wasm-fmt/dart_fmt";
    const errors = {};
    for (const [name, text] of Object.entries(JSON.parse(readFileSync(0, "utf8")))) {
      try { format(text, name, { language_version: "3.4.0" }); } catch (error) { errors[name] = String(error); }
    }
    console.log(JSON.stringify(errors));
  `;
  const cwd = join(repoRoot, "test/hosts");
  const options = { cwd, input: JSON.stringify(files), encoding: "utf8" } as const;
  const result = spawnSync(join(cwd, "node_modules/.bin/node"), ["--input-type=module", "-e", script], options);
  expect(result.status, result.stderr).toBe(0);
  return JSON.parse(result.stdout);
}
