import assert from "node:assert/strict";
import { join } from "node:path";
import { twoCores } from "../measure/cores.js";
import { type PinnedServer, startPinned } from "../measure/pinned-server.js";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printTable, summary } from "../measure/table.js";
import { build, compiled } from "../workspace.js";
import { growths, refusals, type Sent } from "./requests.js";

const RECEIVE_MS = 3000;

export const limitsSuite: Suite = {
  name: "limits",
  description: "how soon each limit is refused, and how time grows with the body, under a 256 MiB heap",
  async run({ quick }) {
    const rounds = quick ? 1 : 5;
    build();
    const env = { NODE_OPTIONS: "--max-old-space-size=256", RECEIVE_MS: String(RECEIVE_MS) };
    const server = await startPinned(join(compiled, "limits/server.js"), twoCores().server, env);
    try {
      await timeRefusals(server, rounds);
      await timeGrowth(server, rounds);
    } finally {
      server.stop();
    }
  },
};

async function timeRefusals(server: PinnedServer, rounds: number): Promise<void> {
  const results = await interleave(refusals(), rounds, async ({ name, limit, request }) => {
    const start = performance.now();
    const { text } = await send(server, request);
    assert.ok(text.includes(`(limits.${limit})`), `${name} was answered with: ${text}`);
    return performance.now() - start - (limit === "receiveMs" ? RECEIVE_MS : 0);
  });
  printTable(
    ["Request", "Limit", "ms to the refusal"],
    results.map(({ contender, samples }) => [contender.name, `\`${contender.limit}\``, summary(samples, 0)]),
  );
}

async function timeGrowth(server: PinnedServer, rounds: number): Promise<void> {
  const rows: string[][] = [];
  for (const { name, items, request } of growths) {
    // The same number of items on both sides, so that both pay their share of garbage collection.
    const sides = [
      { sent: request(items), times: 20 },
      { sent: request(items * 10), times: 2 },
    ];
    const cpuMs = async ({ sent, times }: (typeof sides)[number]): Promise<number> => {
      const before = await server.cpuSeconds();
      for (let i = 0; i < times; i++) assert.deepEqual(await send(server, sent), { status: 204, text: "" });
      return (((await server.cpuSeconds()) - before) * 1000) / times;
    };
    await interleave(sides, 1, cpuMs);
    const [small = [], large = []] = (await interleave(sides, rounds, cpuMs)).map(({ samples }) => samples);
    const ratios = small.map((ms, round) => (large[round] ?? Number.NaN) / ms);
    rows.push([`${name}, ${items.toLocaleString("en-US")}`, summary(small, 1), summary(large, 1), summary(ratios, 1)]);
  }
  printTable(["Body", "ms of server CPU", "With ten times the items", "Ratio"], rows);
}

async function send({ url }: PinnedServer, { path, headers, body }: Sent): Promise<{ status: number; text: string }> {
  const done = new AbortController();
  const init = { method: "POST", headers, body: body(), duplex: "half", signal: done.signal };
  const reply = await fetch(url + path, init);
  const text = await reply.text();
  // Or what is left of a refused body would go on being sent during the next measurement.
  if (!reply.ok) done.abort();
  return { status: reply.status, text };
}
