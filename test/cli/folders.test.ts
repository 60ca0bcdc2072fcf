import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { findInputs } from "../../src/compiler/find-inputs.js";
import { createProject } from "../support/project.js";
import { succeeds } from "../support/run.js";

const service = "export interface PingService { ping(): Promise<void> }";
const skipped = [
  "gen/a.ts",
  "node_modules/a.ts",
  ".cache/a.ts",
  "test/a.ts",
  "__tests__/a.ts",
  "a.test.ts",
  "a.spec.mts",
  "a.d.ts",
  "a.gen.client.ts",
  "a.md",
];

test("a folder is searched for the files that declare a service", async () => {
  const project = createProject({
    ...Object.fromEntries(skipped.map((file) => [`src/${file}`, service])),
    "src/ping.ts": service,
    "src/deep/alias.mts": "export type AliasService = { ping(): Promise<void> };",
    "src/renamed.ts": "interface Api { ping(): Promise<void> }\nexport type { Api as ApiService };",
    "src/private.ts": service.replace("export ", "export {};\n"),
    "src/index.ts": 'export type { PingService } from "./ping.js";',
    "src/handler.ts":
      'import { type PingService } from "./ping.js";\nexport class Ping implements PingService { broken(',
  });
  symlinkSync(project.path("src"), project.path("src/loop"), "junction");
  expect(await succeeds(project.lembas("gateway", "src", "src/deep", "src/ping.ts"))).toBe(
    "wrote src/deep/gen/alias.gen.gateway.ts\nwrote src/gen/ping.gen.gateway.ts\nwrote src/gen/renamed.gen.gateway.ts\n",
  );
  const { files } = findInputs([{ path: project.path("src") }], project.root, false);
  expect([...files.keys()]).toEqual(
    ["deep/alias.mts", "ping.ts", "private.ts", "renamed.ts"].map((file) => project.path(`src/${file}`)),
  );
  expect((await project.lembas("gateway", "src/private.ts", "src")).stderr).toContain("[no-service]");
});

test("a folder with no service is an error, and describe takes no folder", async () => {
  const project = createProject({ "src/a.ts": "export {};", "api/ping.ts": service });
  expect(await project.lembas("generate", "src")).toMatchSnapshot();
  expect(await project.lembas("describe", "api")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("it is a folder"),
  });
});
