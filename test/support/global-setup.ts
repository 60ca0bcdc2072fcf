import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { repoRoot } from "./run.js";

/** Gives the run one folder for its projects, and removes it at the end. */
export default function setup(): () => void {
  mkdirSync(join(repoRoot, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(repoRoot, ".scratch/run-"));
  process.env.LEMBAS_TEST_PROJECTS = folder;
  return () => {
    if (!process.env.KEEP_PROJECTS) rmSync(folder, { recursive: true, force: true });
  };
}
