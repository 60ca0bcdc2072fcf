import { expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { createProject } from "../support/project.js";

const setUp = async () => {
  const project = createProject({
    "api/calculator.ts": exampleFiles("calculator")["calculator.ts"],
    "bad.ts": "export interface BadService { get(): string }",
    "compiler.js": 'export * from "lembas/compiler";',
  });
  return { project, cwd: project.root, ...(await project.import("compiler.js")) };
};

test("read and emit give in memory what generate writes", async () => {
  const { project, cwd, read, emit, generate } = await setUp();
  const { sources, diagnostics } = await read({ inputs: ["api"], cwd });
  expect([sources[0].definition.services[0].name, diagnostics]).toEqual(["CalculatorService", []]);
  const options = { cwd, targets: [{ target: "client" }], out: "web" };
  const { files } = await emit(JSON.parse(JSON.stringify(sources)), options);
  const path = project.path("web/calculator.gen.client.ts");

  const checked = await generate({ ...options, inputs: ["api"], check: true });
  expect([checked.diagnostics[0].code, project.has("web")]).toEqual(["output-stale", false]);
  expect(await generate({ ...options, inputs: ["api"] })).toEqual({
    files: [{ path, changed: true }],
    diagnostics: [],
  });
  expect(files).toEqual([{ path, text: project.read("web/calculator.gen.client.ts") }]);
});

test("diagnostics are returned, and formatted as the command prints them", async () => {
  const { project, cwd, read, formatDiagnostics } = await setUp();
  const { sources, diagnostics } = await read({ inputs: ["bad.ts", "api"], cwd });
  expect([sources.length, diagnostics[0].location.file]).toEqual([1, project.path("bad.ts")]);
  expect(formatDiagnostics(diagnostics, { cwd })).toBe((await project.lembas("generate", "bad.ts")).stderr);
});
