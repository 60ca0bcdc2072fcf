import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repoRoot, runCli } from "../support/run.js";

test.each([[[]], [["generate"]], [["gateway"]], [["client"]], [["describe"]]])("help for %j", async (command) => {
  const { code, stdout, stderr } = await runCli([...command, "--help"]);
  expect(stdout).toMatchSnapshot();
  expect([code, stderr]).toEqual([0, ""]);
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(repoRoot, "package.json"), "utf8"));
  expect(await runCli(["--version"])).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
});

test("no command is a wrong call, answered with the help", async () => {
  expect(await runCli([])).toEqual({ code: 2, stdout: "", stderr: (await runCli(["--help"])).stdout });
});

test.each([
  "genrate a.ts",
  "generate",
  "generate a.ts --otu gen",
  "generate a.ts --out",
  "generate a.ts --out=",
  "generate a.ts --param title",
  "generate a.ts --check --watch",
  "client a.ts --language cobol",
  "describe a.ts b.ts",
])("a wrong call: %s", async (call) => {
  const { code, stdout, stderr } = await runCli(call.split(" "));
  expect(stderr).toMatchSnapshot();
  expect([code, stdout]).toEqual([2, ""]);
});
