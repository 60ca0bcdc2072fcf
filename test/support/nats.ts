import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface NatsServerOptions {
  /** Text for the server's configuration file, such as `max_payload: 4096` or a `cluster { }` block. */
  config?: string;
  /** Default true. */
  jetstream?: boolean;
}

export interface NatsServer {
  /** `nats://127.0.0.1:port`. It stays the same across restarts. */
  readonly url: string;
  readonly port: number;
  /** Ends the process, by default with SIGKILL, and keeps its store. */
  kill(signal?: NodeJS.Signals): Promise<void>;
  /** Starts it again on the same port and store, killing it first if it runs. */
  restart(): Promise<void>;
  /** Ends the process and removes its store. */
  stop(): Promise<void>;
}

/** Starts a nats-server on a free loopback port, with a temporary store. The caller must `stop` it. */
export async function startNats({ config = "", jetstream = true }: NatsServerOptions = {}): Promise<NatsServer> {
  const folder = mkdtempSync(join(tmpdir(), "lembas-nats-"));
  const file = join(folder, "nats.conf");
  writeFileSync(file, `${config}\n`);
  let child: ChildProcess | undefined;
  let port = -1;
  const killAtExit = () => child?.kill("SIGKILL");

  async function start(): Promise<void> {
    const store = jetstream ? ["-js", "-sd", folder] : [];
    const started = spawn("nats-server", ["-c", file, "-a", "127.0.0.1", "-p", String(port), ...store], {
      stdio: ["ignore", "ignore", "pipe"],
    });
    child = started;
    let log = "";
    await new Promise<void>((resolve, reject) => {
      const read = (chunk: Buffer) => {
        log += chunk;
        if (!log.includes("Server is ready")) return;
        port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(log)?.[1]);
        started.stderr.off("data", read).resume();
        resolve();
      };
      started.stderr.on("data", read);
      started.once("error", reject).once("close", () => reject(new Error(`nats-server did not start:\n${log}`)));
    });
  }

  async function kill(signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    if (child?.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
    const exited = once(child, "exit");
    child.kill(signal);
    await exited;
  }

  async function stop(): Promise<void> {
    await kill();
    process.off("exit", killAtExit);
    rmSync(folder, { recursive: true, force: true });
  }

  process.on("exit", killAtExit);
  await start().catch(async (error) => {
    await stop();
    throw error;
  });
  return { url: `nats://127.0.0.1:${port}`, port, kill, restart: () => kill().then(start), stop };
}
