import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { createProject } from "../support/project.js";
import { runCli } from "../support/run.js";

const calculator = exampleFiles("calculator")["calculator.ts"];
const changed = calculator.replace("add(", "plus(");
const gateway = "gen/calculator.gen.gateway.ts";
const client = "gen/calculator.gen.client.ts";
const mock = "gen/calculator.gen.mock.ts";

test("generate writes beside the definition, and only what has changed", async () => {
  const project = createProject({ "api/calculator.ts": calculator });
  expect(await project.lembas("generate", "api/calculator.ts", "./api/calculator.ts")).toEqual({
    code: 0,
    stdout: `wrote api/${gateway}\nwrote api/${client}\nwrote api/${mock}\n`,
    stderr: "",
  });
  const text = project.read(`api/${client}`);
  utimesSync(project.path(`api/${gateway}`), 1, 1);
  project.write({ [`api/${client}`]: "edited" });

  const { stdout } = await runCli(["generate", "calculator.ts"], { cwd: project.path("api") });
  expect(stdout).toBe(`unchanged ${gateway}\nwrote ${client}\nunchanged ${mock}\n`);
  expect(statSync(project.path(`api/${gateway}`)).mtimeMs).toBe(1000);
  expect(project.read(`api/${client}`)).toBe(text);
  expect(readdirSync(project.path("api/gen"))).toHaveLength(3);
});

test.each([
  ["gateway", gateway],
  ["server", gateway],
  ["client", client],
  ["client --language ts", client],
  ["client --language openapi", "gen/calculator.gen.openapi.yaml"],
  ["client --language swagger", "gen/calculator.gen.openapi.yaml"],
])("%s writes only %s", async (command, file) => {
  const project = createProject({ "calculator.ts": calculator });
  expect((await project.lembas(...command.split(" "), "calculator.ts")).stdout).toBe(`wrote ${file}\n`);
  expect(readdirSync(project.path("gen"))).toHaveLength(1);
});

test("output compiles wherever --out puts it", async () => {
  const project = createProject({ "src/calculator.ts": calculator });
  for (const out of [".", "src", "far away/é/deep"]) {
    await project.generate("src/calculator.ts", "--out", out);
    expect(project.has(`${out}/calculator.gen.client.ts`)).toBe(true);
  }
  await project.compile("--noEmit");
});

test("describe prints the model and writes nothing", async () => {
  const project = createProject({ "calculator.ts": calculator });
  const { code, stdout } = await project.lembas("describe", "calculator.ts");
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    services: [{ name: "CalculatorService", methods: [{ name: "add" }, { routes: [{ path: "/quotient/{a}/{b}" }] }] }],
  });
  expect([code, project.has("gen")]).toEqual([0, false]);
  expect(await project.lembas("describe", "gone.ts")).toMatchObject({ code: 1, stdout: "" });
});

test("a fault in one input leaves the output of all as it was", async () => {
  const project = createProject({ "calculator.ts": calculator, "empty.ts": "export {};", "notes.txt": "" });
  await project.generate("calculator.ts");
  const before = project.read(gateway);
  project.write({ "calculator.ts": changed });

  const { code, stderr } = await project.lembas("generate", "calculator.ts", "gone.ts", "notes.txt", "gen", "empty.ts");
  expect(stderr).toMatchSnapshot();
  expect([code, project.read(gateway)]).toEqual([1, before]);
});

test("a file that cannot be written leaves the others as they were", async () => {
  const project = createProject({ "calculator.ts": calculator });
  await project.generate("calculator.ts");
  const before = project.read(gateway);
  rmSync(project.path(client));
  project.write({ "calculator.ts": changed, [`${client}/in-the-way`]: "" });

  const { code, stderr } = await project.lembas("generate", "calculator.ts");
  expect(stderr).toMatchSnapshot();
  expect([code, project.read(gateway)]).toEqual([1, before]);
  expect(readdirSync(project.path("gen"))).toHaveLength(3);
});

test.each(["b/calculator.ts", "b/Calculator.ts"])("a/calculator.ts and %s cannot share a folder", async (other) => {
  const project = createProject({ "a/calculator.ts": calculator, [other]: changed });
  const { code, stderr } = await project.lembas("generate", "a/calculator.ts", other, "--out", "gen");
  expect(stderr).toMatchSnapshot();
  expect([code, project.has("gen")]).toEqual([1, false]);
});

test("a fault in a type that two inputs share is reported once", async () => {
  const service = (from: string) =>
    `import type { Visit } from "${from}/visit.js";\nexport interface VisitService { last(): Promise<Visit> }`;
  const project = createProject({
    "visit.ts": "export interface Visit { at: Date | string }",
    "a.ts": service("."),
    "deep/b.ts": service(".."),
  });
  expect((await project.lembas("generate", "a.ts", "deep/b.ts")).stderr).toMatch(/^visit\.ts:1:26: .*\n\n1 error\n$/s);
});

test("--check names each stale or missing file, and writes nothing", async () => {
  const project = createProject({ "calculator.ts": calculator });
  await project.generate("calculator.ts");
  expect(await project.lembas("generate", "calculator.ts", "--check")).toMatchObject({ code: 0, stderr: "" });

  rmSync(project.path(mock));
  project.write({ [gateway]: "edited" });
  const result = await project.lembas("generate", "calculator.ts", "--check");
  expect(result).toMatchSnapshot();
  expect([result.code, project.read(gateway), project.has(mock)]).toEqual([1, "edited", false]);
});
