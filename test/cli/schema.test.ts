import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/compiler/config/parse.js";
import { configSchema } from "../../src/compiler/config/schema.js";
import { clientLanguages, docsFormats, targetNames } from "../../src/compiler/targets.js";

const validate = new Ajv({ strict: true }).compile(configSchema);
const parses = (config: unknown) => parseConfig(JSON.stringify(config), "/lembas.config.json").config !== undefined;
const fixture = (name: string) =>
  JSON.parse(readFileSync(new URL(`../fixtures/config-v1/${name}`, import.meta.url), "utf8"));

test("the package ships the schema as it now is", () => {
  const shipped = readFileSync(new URL("../../config.schema.json", import.meta.url), "utf8");
  expect(JSON.parse(shipped)).toEqual(configSchema);
});

test("both accept the stored configs, and every target, language and format", () => {
  const targets = [
    ...targetNames,
    ...clientLanguages.map((language) => ({ target: "client", language })),
    ...docsFormats.map((format) => ({ target: "docs", format })),
  ];
  for (const config of [fixture("lembas.config.json"), fixture("full.config.json"), { targets }]) {
    expect([validate(config), parses(config)]).toEqual([true, true]);
  }
});

/** Every place in a value, as its holder and its key. */
function places(value: unknown): [object, string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => [[value, key], ...places(child)]);
}

test("the schema and the parser agree on a config with any one change", () => {
  const all = places(fixture("full.config.json"));
  const keys = [...new Set(all.map(([, key]) => key))].filter((key) => !/^\d/.test(key));
  const values = [
    undefined,
    null,
    1,
    2,
    true,
    "",
    "x",
    "#x",
    "/a#b",
    "a#1",
    "a#b",
    "ts",
    "json",
    ...targetNames,
    [],
    ["x"],
    [1],
    {},
    { a: "b" },
    { a: 1 },
  ];
  const verdicts = new Set();
  const change = fc.tuple(
    fc.nat(all.length - 1),
    fc.option(fc.constantFrom(...keys), { freq: 2 }),
    fc.constantFrom(...values),
  );
  fc.assert(
    fc.property(change, ([at, otherKey, value]) => {
      const draft = fixture("full.config.json");
      const [holder, key] = places(draft)[at];
      holder[otherKey ?? key] = value;
      const config = JSON.parse(JSON.stringify(draft));
      verdicts.add(parses(config));
      expect(validate(config), JSON.stringify(config)).toBe(parses(config));
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(verdicts.size).toBe(2);
});
