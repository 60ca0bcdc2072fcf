import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printComparison } from "../measure/table.js";
import { benchRoot, versionOf } from "../workspace.js";
import { type Generator, generators } from "./projects.js";

export const generateSuite: Suite = {
  name: "generate",
  description: "generating a one-method service, beside tsoa",
  async run({ quick }) {
    const rounds = quick ? 1 : 9;
    console.log(`\nGeneration: tsoa ${versionOf("tsoa")}; from process start to exit; ${rounds} x 1 run`);
    // The first run of each fills the disk cache.
    if (!quick) generators.forEach(timeRun);
    printComparison({
      title: "one method",
      results: await interleave(generators, rounds, async (generator) => timeRun(generator)),
      baseline: "tsoa routes",
      metrics: [{ title: "ms", of: (milliseconds) => milliseconds }],
    });
  },
};

/** The milliseconds that a run takes in a new project. */
function timeRun({ name, files, args, outputs }: Generator): number {
  const folder = join(benchRoot, ".scratch", String(process.pid));
  mkdirSync(folder, { recursive: true });
  try {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
    const start = performance.now();
    execFileSync(process.execPath, args, { cwd: folder });
    const elapsed = performance.now() - start;
    for (const file of outputs) {
      assert.match(
        readFileSync(join(folder, "gen", file), "utf8"),
        /\badd\b/,
        `${name} left the method out of ${file}`,
      );
    }
    return elapsed;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
