import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import type { Project } from "../support/project.js";
import { repoRoot } from "../support/run.js";
import { type ServerProcess, startServer } from "../support/server-process.js";

const binary = (name: string) => join(repoRoot, "test/hosts/node_modules/.bin", name);

/** Whether a runtime is installed. If not, prints how to get it; under CI=true it throws instead. */
export function requireRuntime(name: string): boolean {
  if (existsSync(binary(name))) return true;
  const message = `The tests' own ${name} is not installed. Get it with: npm ci --prefix test/hosts`;
  if (process.env.CI === "true") throw new Error(message);
  console.warn(`Skipping tests: ${message}`);
  return false;
}

/** How each runtime, by the name of its command, serves the app. None may look for updates or report home. */
export const runtimes: Record<string, (app: Project) => Promise<ServerProcess>> = {
  bun: (app) =>
    startServer(binary("bun"), ["--no-install", "bun.js"], {
      cwd: app.root,
      env: { DO_NOT_TRACK: "1", BUN_ENABLE_CRASH_REPORTING: "0", BUN_RUNTIME_TRANSPILER_CACHE_PATH: "0" },
    }),
  deno: (app) =>
    startServer(binary("deno"), ["run", "--no-remote", "--no-lock", "--allow-net=127.0.0.1", "deno.js"], {
      cwd: app.root,
      env: { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: app.path(".deno"), NO_COLOR: "1" },
    }),
  async workerd(app) {
    await build({
      entryPoints: [app.path("worker.js")],
      outfile: app.path("worker.bundle.js"),
      bundle: true,
      format: "esm",
      platform: "neutral",
      conditions: ["workerd"],
    });
    return startServer(process.execPath, ["workerd.js", binary("workerd")], { cwd: app.root });
  },
  // Node 24, which strips the types itself.
  node: (app) => startServer(binary("node"), ["node.js"], { cwd: app.root }),
};
