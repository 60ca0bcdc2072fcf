import { spawn } from "node:child_process";
import { once } from "node:events";
import { type RunOptions, repoRoot } from "./run.js";

export interface ServerProcess {
  /** The origin of the first loopback URL that it printed. */
  url: string;
  /** All that it has printed so far. */
  output(): string;
  /** Ends it and the processes it started. */
  stop(): Promise<void>;
}

/** Starts a server with PORT=0, and waits until it has printed a line with its URL. */
export function startServer(command: string, args: string[], options: RunOptions = {}): Promise<ServerProcess> {
  const child = spawn(command, args, {
    cwd: options.cwd ?? repoRoot,
    env: { ...process.env, PORT: "0", ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
    // A process group of its own, so that a server under npm or tsx ends with them.
    detached: true,
  });
  let output = "";
  let ended = false;
  const stop = async () => {
    if (ended || child.pid === undefined) return;
    const closed = once(child, "close");
    process.kill(-child.pid, "SIGKILL");
    await closed;
  };
  return new Promise((resolve, reject) => {
    const timer = setTimeout(stop, 50_000);
    const collect = (text: string) => {
      output += text;
      const url = /(http:\/\/(?:127\.0\.0\.1|localhost):\d+).*\n/.exec(output)?.[1];
      if (url === undefined) return;
      clearTimeout(timer);
      resolve({ url, output: () => output, stop });
    };
    child.stdout.setEncoding("utf8").on("data", collect);
    child.stderr.setEncoding("utf8").on("data", collect);
    child.on("error", reject);
    child.on("close", () => {
      ended = true;
      clearTimeout(timer);
      reject(new Error(`The server ended before it printed its URL:\n${output}`));
    });
  });
}
