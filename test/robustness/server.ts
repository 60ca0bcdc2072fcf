import { expect, onTestFinished } from "vitest";
import { startServer } from "../support/server-process.js";
import { buildApi } from "../support/service.js";
import { definition, program } from "./api.js";

export const MiB = 2 ** 20;

export async function buildRich() {
  const api = await buildApi(definition, { "main.js": program });
  return { ...api, ...(await api.project.import("main.js")) };
}

/** Runs the service in a process with a 256 MiB heap until the test ends. */
export async function startRich(api, limits = {}) {
  const server = await startServer(process.execPath, ["--max-old-space-size=256", "main.js"], {
    cwd: api.project.root,
    env: { LIMITS: JSON.stringify(limits) },
  });
  onTestFinished(server.stop);
  return { ...server, client: new api.RichServiceClient(server.url) };
}

/** The server still answers, nothing has reached its `onError`, and no built-in has gained a key. */
export async function expectHealthy(client) {
  expect(await client.health()).toMatchObject({ errors: [], polluted: [] });
}
