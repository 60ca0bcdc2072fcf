import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { createProject } from "../support/project.js";
import { succeeds } from "../support/run.js";
import { buildApi, listen } from "../support/service.js";
import { changes, definitionOf, linesPerChange } from "./changes.js";

const cases = changes.map((change, at) => ({ ...change, at }));

/** Whether all that was sent has arrived. Defaults may have been added to it. */
function holds(received, sent) {
  if (typeof sent !== "object" || sent === null) return received === sent;
  return Object.entries(sent).every(([key, value]) => holds(received?.[key], value));
}

describe("verdicts", () => {
  const project = createProject({ "old.ts": definitionOf("before"), "api.ts": definitionOf("after") });
  const codesOf = (stderr: string, at: number) =>
    [...stderr.matchAll(/^\S+:(\d+):\d+: .* \[([a-z-]+)\]$/gm)]
      .filter(([, line]) => Math.floor((Number(line) - 2) / linesPerChange) === at)
      .map(([, , code]) => code)
      .sort();
  let stderr = "";
  beforeAll(async () => {
    ({ stderr } = await project.lembas("breaking", "api.ts", "--against", "old.ts"));
  });

  test.each(cases)("$name", ({ at, codes }) => {
    expect(codesOf(stderr, at)).toEqual(codes.toSorted());
  });

  test("the wording", async () => {
    await expect(stderr).toMatchFileSnapshot("findings.txt");
  });

  test("a description gives the same, and nothing differs from itself", async () => {
    project.write({ "old.json": await succeeds(project.lembas("describe", "old.ts")) });
    const described = await project.lembas("breaking", "api.ts", "--against", "old.json");
    expect(cases.map(({ at }) => codesOf(described.stderr, at))).toEqual(cases.map(({ codes }) => codes.toSorted()));
    expect(described.code).toBe(1);
    expect(await project.lembas("breaking", "old.ts", "--against", "old.json")).toEqual({
      code: 0,
      stdout: "No breaking changes in old.ts since old.json.\n",
      stderr: "",
    });
  });
});

describe("an old client and the new gateway agree with the verdict", () => {
  let old;
  let current;
  beforeAll(async () => {
    [old, current] = await Promise.all([buildApi(definitionOf("before")), buildApi(definitionOf("after"))]);
  }, 60_000);

  test.each(cases.filter(({ trial }) => trial))("$name", async ({ at, codes, trial }) => {
    const { args = [], reply, wireKept = codes.length === 0 } = trial;
    let received;
    const handle = async (...given) => {
      received = given.slice(0, args.length);
      return reply;
    };
    const services = [current[`bindC${at}Service`]({ m: handle, n: handle })];
    const { url } = await listen(createGateway({ services, authorize: (_ctx, roles) => roles.includes("user") }));
    const plain = (value) => JSON.parse(JSON.stringify(value));
    const worked = await new old[`C${at}ServiceClient`](url).m(...args).then(
      () => holds(plain(received), plain(args)),
      (error) => {
        expect(error.status).toBeGreaterThanOrEqual(400);
        return false;
      },
    );
    expect(worked).toBe(wireKept);
  });
});

test("a change deep in a web of shared types is reported once, with its methods", async () => {
  const size = 300;
  const definition = (last: string) => {
    const numbers = Array.from({ length: size }, (_, at) => at);
    return [
      `export interface WebService {\n${numbers.map((at) => `m${at}(): Promise<T${at}>;`).join("\n")}\n}`,
      ...numbers.map((at) => `export interface T${at} { a: T${at + 1}; b: T${at + 1}[]; c?: T0 }`),
      `export interface T${size} { end: ${last} }`,
    ].join("\n");
  };
  const project = createProject({ "old.ts": definition("string"), "api.ts": definition("number") });
  const { stderr } = await project.lembas("breaking", "api.ts", "--against", "old.ts");
  expect(stderr).toContain("T300.end was a string and is now a number. Callers of WebService.m0, WebService.m1,");
  expect(stderr).toMatch(/WebService.m4 and others break.*\n\n1 error\n$/s);
});
