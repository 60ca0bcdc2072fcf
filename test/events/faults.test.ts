import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { killingOneServer, killingTheLeader, withNoFaults } from "../../bench/events/scenarios.js";
import { createProject } from "../support/project.js";
import { repoRoot } from "../support/run.js";
import { requireTool } from "../support/tools.js";

const source = (file) => readFileSync(join(repoRoot, "bench/events/workers", file), "utf8");

/** Acknowledges each event before its handler has run, which only a kill shows up. */
const careless = source("lembas.ts").replace(
  "confirm: mail",
  "confirm: async (order) => void setTimeout(mail, 200, order)",
);

describe.runIf(requireTool("nats-server", "apt-get install nats-server"))("3 subscribers in 2 groups", () => {
  const events = 2000;
  let project;
  let script;
  beforeAll(async () => {
    const files = Object.fromEntries(["api.ts", "job.ts", "lembas.ts"].map((file) => [file, source(file)]));
    project = createProject({ ...files, "careless.ts": careless });
    await project.generate("api.ts");
    await project.compile();
    script = project.path("lembas.js");
  });

  test("with no faults, each group handles each event exactly once", async () => {
    const tally = await withNoFaults({ script, events });
    expect(tally).toMatchObject({ succeeded: events, failed: 0, lost: 0, duplicated: 0, output: "" });
  });

  // These mostly wait, for elections and for the events of killed subscribers, so they run side by side.
  test.concurrent.for([
    ["the server", killingOneServer],
    ["the leader of three nodes", killingTheLeader],
  ])("no event is lost when subscribers and %s are killed", { timeout: 150_000 }, async ([, scenario]) => {
    const tally = await scenario({ script, events });
    expect(tally.lost, tally.output).toBe(0);
    expect(tally.succeeded).toBeGreaterThanOrEqual(events);
  });

  test.concurrent("a subscriber that acknowledges before its work is done is found out", async () => {
    // Longer than a killed subscriber's events take to move on, so that these are lost and not late.
    const tally = await killingOneServer({ script: project.path("careless.js"), events, patienceMs: 16_000 });
    expect(tally.lost).toBeGreaterThan(0);
  });
});
