import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { bundleForBrowser } from "../support/browser.js";
import { exampleFiles } from "../support/examples.js";
import { createProject } from "../support/project.js";

const serverCode = /\/(?:adapters|server)\/|\/(?:gateway|endpoint|roles|limits)\.js$/;

let project;
let client;
beforeAll(async () => {
  project = createProject(exampleFiles("calculator"));
  await project.generate("calculator.ts");
  client = await bundleForBrowser(project.path("gen/calculator.gen.client.ts"));
});

test("the calculator's client, with its runtime, is under 6,000 bytes minified and gzipped", () => {
  expect(client.inputs).toContainEqual(expect.stringMatching(/runtime\/client\//));
  expect(gzipSync(client.code, { level: 9 }).length).toBeLessThan(6000);
});

test("it holds no server code, even beside the errors that a page imports from lembas", async () => {
  project.write({
    "page.ts":
      'export * from "./gen/calculator.gen.client.js"; export { createContext, fail, RpcError } from "lembas";',
    "server.ts": 'export { createGateway } from "lembas";',
  });
  const serverInputs = async (file) =>
    (await bundleForBrowser(project.path(file))).inputs.filter((path) => serverCode.test(path));
  expect(await serverInputs("page.ts")).toEqual([]);
  expect(await serverInputs("server.ts")).not.toEqual([]);
});
