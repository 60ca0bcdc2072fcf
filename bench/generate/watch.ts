import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { benchRoot, lembasCli } from "../workspace.js";
import { compilerOptions } from "./projects.js";

/** For each of some edits to a copy of examples/shop, the milliseconds from the save until all output is written. */
export async function timeRebuilds(edits: number): Promise<number[]> {
  const folder = join(benchRoot, ".scratch", `watch-${process.pid}`);
  cpSync(join(benchRoot, "../examples/shop"), folder, { recursive: true });
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions: { ...compilerOptions, types: ["node"] } }),
  );
  const file = join(folder, "shop.ts");
  const original = readFileSync(file, "utf8");
  const child = spawn(process.execPath, [lembasCli, "generate", "shop.ts", "--watch"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const built = async (): Promise<void> => {
    const { value, done } = await lines.next();
    assert(!done && !value.startsWith("failed"), "the watch failed");
    if (!value.startsWith("up to date")) await built();
  };

  try {
    await built();
    const samples: number[] = [];
    for (let edit = 0; edit < edits; edit++) {
      await sleep(200);
      const method = `edit${edit}`;
      const start = performance.now();
      writeFileSync(file, original.replace(/^export interface \w+Service \{$/m, `$&\n  ${method}(): Promise<void>;`));
      do await built();
      while (!readFileSync(join(folder, "gen/shop.gen.gateway.ts"), "utf8").includes(method));
      samples.push(performance.now() - start);
    }
    return samples;
  } finally {
    child.kill();
    await closed;
    rmSync(folder, { recursive: true });
  }
}
