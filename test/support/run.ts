import { spawn } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repoRoot = fileURLToPath(new URL("../..", import.meta.url)).replace(/[\\/]$/, "");
/** The built `lembas` command. */
export const cliPath = join(repoRoot, "dist/cli/main.js");
export const tscPath = join(repoRoot, "node_modules/typescript/bin/tsc");
export const tsxPath = join(repoRoot, "node_modules/tsx/dist/cli.mjs");

export interface RunOptions {
  cwd?: string;
  /** Laid over this process's environment. */
  env?: NodeJS.ProcessEnv;
}

export interface RunResult {
  /** The exit code, or null if a signal ended the process. */
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end, with no shell. */
export function run(command: string, args: string[], options: RunOptions = {}): Promise<RunResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      cwd: options.cwd ?? repoRoot,
      env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...options.env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    let stdout = "";
    let stderr = "";
    child.stdout.setEncoding("utf8").on("data", (text) => {
      stdout += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text) => {
      stderr += text;
    });
    child.on("error", reject);
    child.on("close", (code) => resolve({ code, stdout, stderr }));
  });
}

/** Runs the built `lembas` command. */
export function runCli(args: string[], options: RunOptions = {}): Promise<RunResult> {
  return run(process.execPath, [cliPath, ...args], options);
}

/** The standard output of a run that must succeed. Throws with all that it printed otherwise. */
export async function succeeds(running: Promise<RunResult>): Promise<string> {
  const { code, stdout, stderr } = await running;
  if (code !== 0) throw new Error(`Exit code ${code}\n${stdout}${stderr}`);
  return stdout;
}
