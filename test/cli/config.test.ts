import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { runCli, succeeds } from "../support/run.js";

const stored = readFileSync(new URL("../fixtures/config-v1/lembas.config.json", import.meta.url), "utf8");

const files = {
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
