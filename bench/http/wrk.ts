import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { benchRoot } from "../workspace.js";

export const connections = 32;

export interface Load {
  requests: number;
  seconds: number;
}

/** Posts one body over and over from one core. Throws if any request fails. */
export async function wrk(url: string, body: string, options: { seconds: number; core: string }): Promise<Load> {
  const args = ["-t1", `-c${connections}`, `-d${options.seconds}s`, "-s", join(benchRoot, "http/post.lua"), url];
  const { stdout } = await promisify(execFile)("taskset", ["-c", options.core, "wrk", ...args], {
    env: { ...process.env, BODY: body },
  });
  const { failures, ...load }: Load & { failures: number } = JSON.parse(stdout.slice(stdout.lastIndexOf("{")));
  if (failures > 0 || load.requests === 0) throw new Error(`Requests to ${url} failed:\n${stdout}`);
  return load;
}
