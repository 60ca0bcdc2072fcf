import fc from "fast-check";
import { expect, test } from "vitest";
import { readInputs } from "../../dist/compiler/read.js";
import { createGateway } from "../../dist/entries/index.js";
import { exampleValue, findExample } from "../../dist/model/examples/example-value.js";
import { TypeIndex } from "../../dist/model/type-index.js";
import { fieldsOf, objectOf, prelude, randomType } from "../codecs/random-types.js";
import { createProject } from "../support/project.js";
import { buildApi, echoHandler } from "../support/service.js";

const seed = Number(process.env.SEED ?? 4_071);
const tagged = (type, ...tags) => `{\n/**\n${tags.map((tag) => ` * ${tag}\n`).join("")} */\nvalue: ${type} }`;
const span = (min, max) => fc.tuple(fc.integer({ min, max }), fc.nat(20)).map(([low, width]) => [low, low + width]);
const atoms = ["[A-Z]", "\\d", "\\w", "[^a-z]", "\\p{Script=Greek}", "(?:ab|c)", "\\.", "[😀-😎]", "\\s", "."];
const piece = fc.tuple(fc.constantFrom(...atoms), fc.constantFrom("", "+", "?", "{3}", "{2,9}"));

/** Types whose constraints some value is known to meet. */
const constrained = fc.oneof(
  span(0, 60).map(([min, max]) => tagged("string", `@minLength ${min}`, `@maxLength ${max}`)),
  fc
    .tuple(fc.constantFrom("email", "uri"), span(8, 60))
    .map(([format, [min, max]]) => tagged("string", `@format ${format}`, `@minLength ${min}`, `@maxLength ${max}`)),
  fc.array(piece, { minLength: 1, maxLength: 5 }).map((all) => tagged("string", `@pattern ^${all.flat().join("")}$`)),
  span(4, 80).map(([min, max]) =>
    tagged("string", "@pattern ^[a-f]+-\\d{2}$", `@minLength ${min}`, `@maxLength ${max}`),
  ),
  span(-99, 99).map(([min, max]) =>
    tagged("number", `@exclusiveMinimum ${min / 100}`, `@exclusiveMaximum ${(max + 1) / 100}`),
  ),
  span(-99, 99).map(([min, max]) => tagged("number", "@format int32", `@minimum ${min}`, `@maximum ${max}`)),
  span(-99, 99).map(([min, max]) => tagged("bigint", `@exclusiveMinimum ${min - 1}`, `@maximum ${max}`)),
  fc
    .tuple(
      fc.constantFrom("Set<string>", "Set<number>", "Date[]", "Map<bigint, Tree>", "Record<Code, 1>", "Set<Code>"),
      span(0, 40),
    )
    .map(([type, [min, max]]) => tagged(type, `@minItems ${min}`, `@maxItems ${max}`)),
);

const named = `
/** @pattern ^[A-Z]{2}$ */
export type Code = string;
export interface Tree { children: Tree[]; parent: Tree | null; next?: Tree }
export type Expression = { kind: "sum"; left: Expression; right: Expression } | { kind: "number"; value: number };
`;

const awkward = [
  "{ tree: Tree; expression: Expression }",
  tagged('Set<"a" | "b" | "c">', "@minItems 3"),
  tagged("string", "@pattern ^(?=.*[A-Z])(?=.*\\d)(?=.*[^\\w]).{8,}$"),
  tagged("string", "@pattern ^(\\w{3})-\\1$"),
  tagged("string", "@format email", "@pattern @shop\\.example$"),
  tagged("string", "@format uuid"),
  tagged("string", "@format date"),
  tagged("number", "@exclusiveMinimum 1e300"),
  tagged("number", "@maximum -5", "@format float"),
];

async function modelOf(project) {
  const { inputs, diagnostics } = await readInputs({ files: ["api.ts"], cwd: project.root });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const [{ definition }] = inputs;
  return { types: new TypeIndex(definition), methods: definition.services[0].methods };
}

test("the generated gateway accepts the example of a random type, which is the same each time", async () => {
  const sources = [
    ...awkward,
    ...fc.sample(constrained, { seed, numRuns: 150 }),
    ...fc.sample(fieldsOf(randomType(3)).map(objectOf), { seed, numRuns: 40 }).map(({ source }) => source),
  ];
  const declared = sources.map((source, i) => `take${i}(request: ${source}): Promise<void>;`);
  const api = await buildApi(`${prelude}${named}export interface TakeService {\n${declared.join("\n")}\n}`);
  const gateway = createGateway({ services: [api.bindTakeService(echoHandler())] });
  const { types, methods } = await modelOf(api.project);
  expect(methods).toHaveLength(sources.length);
  for (const [i, { request, name }] of methods.entries()) {
    const { value, gap } = findExample(types, request.type);
    const body = JSON.stringify(value);
    const reply = await gateway.fetch(new Request(`http://gateway.test/TakeService.${name}`, { method: "POST", body }));
    expect.soft([gap, reply.status, await reply.text()], `${sources[i]}\n${body}`).toEqual([undefined, 204, ""]);
    expect(exampleValue(types, request.type)).toEqual(value);
  }
});

test("stated values win, and types that multiply stay small", async () => {
  const levels = (prefix, field) =>
    Array.from({ length: 30 }, (_, i) => {
      const next = i === 29 ? "string" : `${prefix}${i + 1}`;
      return `export interface ${prefix}${i} { a: ${field(next)}; b: ${field(next)}; c: ${field(next)} }`;
    }).join("\n");
  const { types, methods } = await modelOf(
    createProject({
      "api.ts": `export interface AService { user(): Promise<User>; wide(): Promise<W0>; vast(): Promise<V0> }
export interface User {
  /** @example "Ada" */
  name: string;
  /** example: 36 */
  age: number;
  /** @json e_mail */
  email: string;
  /** @example {} */
  page: Page;
}
export interface Page {
  /** @default 20 */
  size: number;
}
${levels("W", (type) => `${type}[]`)}
${levels("V", (type) => type)}`,
    }),
  );
  const [user, wide, vast] = methods.map(({ result }) => findExample(types, result.type));
  expect(user.value).toEqual({ name: "Ada", age: 36, e_mail: "user1@example.com", page: { size: 20 } });
  expect(wide.gap).toBeUndefined();
  expect(JSON.stringify(wide.value).length).toBeLessThan(10_000);
  expect(vast.gap).toBeDefined();
  expect(JSON.stringify(vast.value).length).toBeLessThan(1_000_000);
});
