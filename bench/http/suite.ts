import assert from "node:assert/strict";
import { join } from "node:path";
import { requireProgram, twoCores } from "../measure/cores.js";
import { type PinnedServer, startPinned } from "../measure/pinned-server.js";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printComparison } from "../measure/table.js";
import { build, compiled, versionOf } from "../workspace.js";
import { type Workload, workloads } from "./workloads.js";
import { connections, type Load, wrk } from "./wrk.js";

/** Each has a script in `servers`. */
const contenders = [
  { name: "Lembas", script: "lembas", validates: true },
  { name: "Fastify", script: "fastify", validates: true },
  { name: "bare node:http", script: "bare", validates: false },
];

type Running = (typeof contenders)[number] & PinnedServer;

export const httpSuite: Suite = {
  name: "http",
  description: "JSON over HTTP/1.1, beside Fastify and bare node:http",
  async run({ quick }) {
    const { rounds, seconds, warmUp } = quick
      ? { rounds: 1, seconds: 1, warmUp: 1 }
      : { rounds: 15, seconds: 1, warmUp: 3 };
    requireProgram("wrk", "wrk");
    const cores = twoCores();
    build();
    console.log(`\nHTTP: Fastify ${versionOf("fastify")}; wrk, ${connections} connections; ${rounds} x ${seconds} s`);

    const servers: Running[] = [];
    try {
      for (const contender of contenders) {
        const script = join(compiled, `http/servers/${contender.script}.js`);
        servers.push({ ...contender, ...(await startPinned(script, cores.server)) });
      }
      for (const workload of workloads) {
        const body = JSON.stringify(workload.request);
        const load = (server: Running, seconds: number) =>
          wrk(server.url + workload.path, body, { seconds, core: cores.load });
        for (const server of servers) {
          await checkReplies(server, workload);
          await load(server, warmUp);
        }
        const results = await interleave(servers, rounds, async (server) => {
          const before = await server.cpuSeconds();
          return { ...(await load(server, seconds)), cpuSeconds: (await server.cpuSeconds()) - before };
        });
        printComparison<Load & { cpuSeconds: number }>({
          title: `${workload.name}, ${Buffer.byteLength(body)} bytes`,
          results,
          baseline: "Fastify",
          metrics: [
            { title: "req/s", of: (sample) => sample.requests / sample.seconds },
            { title: "req/s of server CPU", of: (sample) => sample.requests / sample.cpuSeconds },
          ],
        });
      }
    } finally {
      for (const server of servers) server.stop();
    }
  },
};

/** All must send the same bytes, and those that validate must refuse the same requests. */
async function checkReplies({ name, url, validates }: Running, workload: Workload): Promise<void> {
  const post = async (value: unknown): Promise<{ status: number; text: string }> => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(url + workload.path, { method: "POST", headers, body: JSON.stringify(value) });
    return { status: response.status, text: await response.text() };
  };
  const reply = await post(workload.request);
  assert.deepEqual({ name, ...reply }, { name, status: 200, text: JSON.stringify(workload.reply) });
  for (const request of validates ? workload.invalid : []) {
    assert.equal((await post(request)).status, 400, `${name} did not refuse ${JSON.stringify(request)}`);
  }
}
