import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createProject, strictestOptions } from "../support/project.js";
import { repoRoot } from "../support/run.js";

/** A project of the files in app/, generated with `.ts` import endings so that hosts run its sources as they are. */
export async function createApp() {
  const folder = join(repoRoot, "test/hosts/app");
  const compilerOptions = { ...strictestOptions, allowImportingTsExtensions: true, noEmit: true };
  const project = createProject({
    ...Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(join(folder, file))])),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  await project.generate("api.ts");
  return project;
}
