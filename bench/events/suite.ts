import assert from "node:assert/strict";
import { join } from "node:path";
import { requireProgram } from "../measure/cores.js";
import { interleave } from "../measure/rounds.js";
import type { Suite } from "../measure/suite.js";
import { printComparison, printTable } from "../measure/table.js";
import { build, compiled } from "../workspace.js";
import { killingOneServer, killingTheLeader, withNoFaults } from "./scenarios.js";
import type { Tally } from "./trial.js";

const lembas = { name: "Lembas", script: join(compiled, "events/workers/lembas.js") };
const bare = { name: "bare client", script: join(compiled, "events/workers/bare.js") };

export const eventsSuite: Suite = {
  name: "events",
  description: "100,000 events over NATS beside the bare client, then again while processes are killed",
  async run({ quick }) {
    const [events, rounds] = quick ? [5000, 1] : [100_000, 3];
    requireProgram("nats-server", "nats-server");
    build();
    const results = await interleave([lembas, bare], rounds, ({ script }) => withNoFaults({ script, events }));
    printComparison<Tally>({
      title: "No faults",
      results,
      metrics: [{ title: "Events a second", of: ({ succeeded, seconds }) => succeeded / seconds }],
      baseline: bare.name,
    });
    const load = { script: lembas.script, events };
    const runs = [
      ...results.map(({ contender, samples }) => ({ name: `${contender.name}, no faults`, samples })),
      { name: "Lembas, subscribers and the server killed", samples: [await killingOneServer(load)] },
      { name: "Lembas, subscribers and a cluster's leader killed", samples: [await killingTheLeader(load)] },
    ];
    const columns = ["succeeded", "failed", "lost", "duplicated"] as const;
    const total = (samples: Tally[], column: (typeof columns)[number]): number =>
      samples.reduce((sum, sample) => sum + sample[column], 0);
    printTable(
      ["Run", "Calls that succeeded", "Calls that failed", "Lost", "Duplicated"],
      runs.map(({ name, samples }) => [name, ...columns.map((each) => total(samples, each).toLocaleString("en-US"))]),
    );
    for (const { name, samples } of runs) assert.equal(total(samples, "lost"), 0, `${name}: events were lost`);
    for (const { contender, samples } of results) {
      assert.equal(total(samples, "failed") + total(samples, "duplicated"), 0, `${contender.name} is not exact`);
    }
  },
};
