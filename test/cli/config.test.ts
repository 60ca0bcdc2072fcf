import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { runCli, succeeds } from "../support/run.js";

const stored = readFileSync(new URL("../fixtures/config-v1/lembas.config.json", import.meta.url), "utf8");

const files = {
  "a/t.eta": "a",
  "b/t.eta": "b",
  "node_modules/decimal.js/package.json": '{ "name": "decimal.js", "version": "1.0.0", "types": "index.d.ts" }',
  "node_modules/decimal.js/index.d.ts": "export class Decimal { constructor(text: string); toFixed(): string }",
  "money.ts": `import { Decimal } from "decimal.js";
    export const decimalToJSON = (value: Decimal): string => value.toFixed();
    export const decimalFromJSON = (text: string): Decimal => new Decimal(text);`,
  "api/prices.ts": `import type { Decimal } from "decimal.js";
    export interface PriceService { get(): Promise<Decimal> }`,
};

test("a version 1 config is found above the working folder, and its paths start from its own", async () => {
  const project = createProject({ ...files, "lembas.config.json": stored });
  await succeeds(runCli(["generate", "prices.ts"], { cwd: project.path("api") }));
  expect(project.read("api/gen/prices.gen.gateway.ts")).toContain("decimalToJSON");
  await project.compile("--noEmit");
});

test("a config with every key is followed from any folder, and flags win over it", async () => {
  const project = createProject({
    ...files,
    "lembas.config.json": readFileSync(new URL("../fixtures/config-v1/full.config.json", import.meta.url)),
    "extra/stock.ts": "export interface StockService { count(): Promise<number> }",
    "templates/note.txt.eta": "<%= it.params.owner %>: <%= it.params.title %>",
  });
  expect(await succeeds(runCli(["generate"], { cwd: project.path("api") }))).toMatchSnapshot();
  expect(project.read("notes/stock.gen.note.txt")).toBe("shop: Notes");
  await project.compile("--noEmit");

  const listed = await succeeds(project.lembas("generate", "extra", "--out", "other", "--param", "title=a=b"));
  expect(listed).toMatch(/^(wrote other\/stock\.gen\..*\n){4}$/);
  expect(project.read("other/stock.gen.note.txt")).toBe("shop: a=b");
  expect(await succeeds(project.lembas("gateway", "extra"))).toBe("unchanged generated/stock.gen.gateway.ts\n");
  const templated = project.lembas("client", "extra", "--template", "templates/note.txt.eta", "--param", "owner=me");
  expect(await succeeds(templated)).toBe("wrote generated/stock.gen.note.txt\n");
  expect(project.read("generated/stock.gen.note.txt")).toBe("me: All");
});

test("an input that is missing is reported at its line", async () => {
  const project = createProject({ "lembas.config.json": '{\n  "inputs": ["gone"]\n}' });
  expect(await project.lembas("generate")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("lembas.config.json:2:14: error: gone does not exist"),
  });
});

test("--config wins over the nearest one, and may be UTF-16 with no version", async () => {
  const other = Buffer.from(`\ufeff${stored.replace('"version": 1,', "")}`, "utf16le");
  const project = createProject({ ...files, "lembas.config.json": "{}", "other.json": other });
  expect((await project.lembas("describe", "api/prices.ts")).code).toBe(1);
  expect(await succeeds(project.lembas("describe", "api/prices.ts", "--config", "other.json"))).toContain(
    "decimalToJSON",
  );
  expect(await project.lembas("describe", "api/prices.ts", "--config", "gone.json")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("gone.json does not exist"),
  });
});

test.each(
  Object.entries({
    "a closing comma": '{\r\n  "types": [],\r\n}',
    "no text": "",
    "no object": "[]",
    "endless nesting": "[".repeat(100_000),
    "a later version": '{ "version": 2, "new": true }',
    "wrong keys and values": '{\n  "tpyes": {},\n  "version": "1",\n  "version": 1,\n  "colour": true\n}',
    "wrong targets": `{ "targets": [
  "gatway",
  7,
  { "target": "client", "langauge": "tss" },
  { "target": "docs", "format": "markdown", "language": "ts" },
  { "template": "a.eta", "target": "mock" },
  { "out": "" }
] }`,
    "wrong inputs and params": '{\n  "inputs": "api",\n  "params": { "port": 80 },\n  "targets": []\n}',
    "a mapping that names no export": stored.replace("#decimalFromJSON", "#gone"),
    "two targets with one output": `{ "targets": [{ "template": "a/t.eta" }, { "template": "b/t.eta" }],${stored.slice(1)}`,
    "wrong entries": `{ "types": [
  "Decimal",
  { "type": "Decimal", "toJson": "./a.ts#to" },
  { "type": "#money#Money", "toJSON": "/a.ts#to", "fromJSON": 1 },
  { "type": "a#A", "toJSON": "a#to", "fromJSON": "a#from" },
  { "type": "a#A", "toJSON": "b#to", "fromJSON": "b#from" }
] }`,
  }),
)("a config with %s", async (_, config) => {
  const project = createProject({ ...files, "lembas.config.json": config });
  const { code, stderr } = await project.lembas("generate", "api/prices.ts");
  expect(stderr).toMatchSnapshot();
  expect([code, project.has("api/gen")]).toEqual([1, false]);
});
