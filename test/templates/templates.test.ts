import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { parseMarkdown } from "../support/markdown.js";
import { createProject } from "../support/project.js";
import { repoRoot, run, succeeds, tsxPath } from "../support/run.js";
import { startServer } from "../support/server-process.js";
import { requireTool } from "../support/tools.js";

const calculator = exampleFiles("calculator");

test.runIf(requireTool("curl", "apt-get install curl"))("the example writes a curl line that works", async () => {
  const project = createProject(calculator);
  await project.generate("calculator.ts");
  const server = await startServer(process.execPath, [tsxPath, "main.ts"], { cwd: project.root });
  try {
    const template = join(repoRoot, "examples/template/reference.md.eta");
    await project.generate("calculator.ts", "--template", template, "--param", `host=${server.url}`);
    const page = project.read("gen/calculator.gen.reference.md");
    expect(page).toContain("## Divide\n\n`GET /quotient/{a}/{b}` returns `Result`.\n\nDivides a by b.\n\n| Field");
    expect(page).toContain("| a | number |  |\n| b | number |");
    const [{ code }] = parseMarkdown(page).blocks;
    const reply = await succeeds(run("sh", ["-c", code], { env: { no_proxy: "127.0.0.1" } }));
    expect(JSON.parse(reply)).toEqual({ result: expect.any(Number) });
  } finally {
    await server.stop();
  }
});

test("the manual's templates write what it shows", async () => {
  const { blocks } = parseMarkdown(readFileSync(join(repoRoot, "docs/templates.md"), "utf8"));
  const block = (name) => `${blocks.find(({ language }) => language === name)?.code.trimEnd()}\n`;
  const project = createProject({ ...calculator, "routes.txt.eta": block("eta"), "versions.js": block("js") });
  await project.generate("calculator.ts", "--template", "routes.txt.eta", "--param", "host=https://example.com");
  expect(project.read("gen/calculator.gen.routes.txt")).toBe(block("text"));
  await project.generate("calculator.ts", "--template", "versions.js");
  expect(project.read("gen/versions/calculator_service.rb")).toBe(
    '# Basic arithmetic.\nCALCULATOR_SERVICE = "1.0.0"\n',
  );
});

test("a failing template is shown with its line, and nothing is written", async () => {
  const project = createProject({ ...calculator, "a.eta": "one\ntwo <%= it.definition.nope.name %>\n" });
  const { stderr } = await project.lembas("generate", "calculator.ts", "--template", "a.eta");
  expect(stderr).toMatch(/^a\.eta:2:28: error: The template failed on calculator\.ts: Cannot read/);
  expect(stderr).toContain("2 | two <%= it.definition.nope.name %>");
  expect(project.has("gen")).toBe(false);
});
