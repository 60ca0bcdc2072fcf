import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printComparison, printTable, summary } from "../measure/table.js";
import { benchRoot, versionOf } from "../workspace.js";
import { largeService } from "./large.js";
import { type Generator, generators } from "./projects.js";
import { timeRebuilds } from "./watch.js";

export const generateSuite: Suite = {
  name: "generate",
  description: "generating small and large services, beside tsoa; a watch rebuild",
  async run({ quick }) {
    const rounds = quick ? 1 : 9;
    console.log(`\nGeneration: tsoa ${versionOf("tsoa")}; from process start to exit; ${rounds} x 1 run`);
    // The first run of each fills the disk cache.
    if (!quick) generators.forEach(timeRun);
    const [large, larger] = [largeService(200), largeService(2000)];
    const results = await interleave([...generators, large, larger], rounds, async (generator) => timeRun(generator));
    const metrics = [{ title: "ms", of: (milliseconds: number) => milliseconds }];
    printComparison({
      title: "one method, unless stated",
      results: results.slice(0, -1),
      baseline: "tsoa routes",
      metrics,
    });
    printComparison({ title: "ten times the input", results: results.slice(-2), baseline: large.name, metrics });

    const edits = quick ? 3 : 21;
    printTable(
      [`watch, ${edits} edits`, "ms from save to output"],
      [["examples/shop", summary(await timeRebuilds(edits), 0)]],
    );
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
