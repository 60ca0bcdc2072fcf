import { spawn } from "node:child_process";
import { once } from "node:events";

export interface PinnedServer {
  url: string;
  /** The user and system time that all of its threads have used so far. */
  cpuSeconds(): Promise<number>;
  stop(): void;
}

/** Runs a script in a Node process on one core, and waits until the script calls `announce`. */
export async function startPinned(script: string, core: string, env: NodeJS.ProcessEnv = {}): Promise<PinnedServer> {
  const child = spawn("taskset", ["-c", core, process.execPath, script], {
    env: { ...process.env, NODE_ENV: "production", ...env },
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const ended = new AbortController();
  child.on("exit", (code) => ended.abort(new Error(`${script} ended with code ${code}`)));
  const reply = async (): Promise<unknown> => (await once(child, "message", { signal: ended.signal }))[0];
  return {
    url: String(await reply()),
    async cpuSeconds() {
      child.send("cpu");
      return Number(await reply());
    },
    stop: () => void child.kill(),
  };
}

/** Tells the benchmark that started this process where it listens. The process ends when the benchmark does. */
export function announce(url: string): void {
  process.on("disconnect", () => process.exit());
  process.on("message", () => {
    const { user, system } = process.cpuUsage();
    process.send?.((user + system) / 1e6);
  });
  process.send?.(url);
}
