import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { parseMarkdown } from "../support/markdown.js";
import { createProject, strictestOptions } from "../support/project.js";
import { repoRoot, succeeds } from "../support/run.js";
import { definitionFiles, filesIn } from "./suite.js";

const odd = `
import type { Content } from "lembas";
export interface OddService {
  /** Mail a@b.example, not @param {number} x or {@type y}. An open fence: \`\`\` */
  echo(value: Nested): Promise<Nested>;
  shape(value: Shaped): Promise<Shaped>;
  /** GET /find */
  find(query: { constructor: string; toString: string; near: { valueOf: number } }): Promise<void>;
  put(name: string, file: Content): Promise<void>;
}
export type Nested = { next?: Nested; a: number } | { next?: Nested; b: number } | { next?: Nested; c?: number };
export type Loose = string | Record<string, Loose[]>;
export interface Shaped {
  /** {Braces} first, and a tag in the middle @type {never} */
  shape: { /** @json t */ kind: "dot" } | { /** @json t */ kind: "@box */"; at: Date } | number;
  loose?: Loose;
}`;

const misuse = `
import { LabServiceClient, Level, RpcError } from "./gen/js/lab.gen.client.js";
import { NamesServiceClient } from "./gen/js/names.gen.client.js";
import { OddServiceClient } from "./gen/js/odd.gen.client.js";
const lab = new LabServiceClient("http://127.0.0.1", { fetch });
await lab.search({ index: 0, level: Level.High });
// @ts-expect-error
await lab.add(1, "2");
// @ts-expect-error
await lab.search({ index: 0, level: 3 });
// @ts-expect-error
(await lab.lastOrder()).id.length;
// @ts-expect-error
(await new NamesServiceClient("/").sample())["a-b"].toFixed();
// @ts-expect-error
await new OddServiceClient("/").echo(1);
// @ts-expect-error
await new OddServiceClient("/").shape({ shape: "dot" });
// @ts-expect-error
lab.hiddenMethod();
// @ts-expect-error
new RpcError(400, "").status.length;
`;

const url = "http://127.0.0.1";
let project;
let lab;
let OddServiceClient;

beforeAll(async () => {
  const page = parseMarkdown(readFileSync(join(repoRoot, "docs/javascript-client.md"), "utf8"));
  const compilerOptions = { ...strictestOptions, allowJs: true, checkJs: true, noEmit: true };
  project = createProject({
    ...filesIn("definitions"),
    ...filesIn("runners/js"),
    "odd.ts": odd,
    "misuse.js": misuse,
    "calculator.ts": exampleFiles("calculator")["calculator.ts"],
    "call.js": page.blocks.find(({ language }) => language === "js").code,
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.js", join(repoRoot, "support/js")] }),
  });
  await succeeds(project.lembas("client", ...definitionFiles, "odd.ts", "calculator.ts", "--language", "js"));
  lab = await project.import("gen/js/lab.gen.client.js");
  ({ OddServiceClient } = await project.import("gen/js/odd.gen.client.js"));
}, 120_000);

const echo = async (_url, { body }) => new Response(JSON.stringify(JSON.parse(body)));

test("the core, the modules, the runner and the page's example pass tsc, and misuse does not", () => project.compile());

test("a module imports nothing, and holds only what it needs", async () => {
  const text = project.read("gen/js/calculator.gen.client.js");
  expect(text).toContain("\nexport class CalculatorServiceClient {\n  /**");
  expect(text).not.toMatch(/\bimport\b|multipart|event-stream|asBigint|asUnion|StreamedContent|writeQuery/);
  expect(Object.keys(await project.import("gen/js/calculator.gen.client.js")).sort()).toEqual([
    "CalculatorServiceClient",
    "RpcError",
  ]);
});

test("docs and deprecation carry over", () => {
  expect(project.read("gen/js/lab.gen.client.js")).toMatch(/Adds two numbers\..*@deprecated There is nothing/s);
});

test("one module's class knows another's errors, and a subclass only its own", async () => {
  const error = await new OddServiceClient(url, { fetch: echo }).echo(1).catch((thrown) => thrown);
  class Mine extends lab.RpcError {}
  const known = [error instanceof lab.RpcError, error instanceof Mine, new Error() instanceof lab.RpcError];
  expect([...known, new Mine(400, "") instanceof Mine]).toEqual([true, false, false, true]);
});

test("a wrong value is a 400 or a 502 that names its place", async () => {
  const order = { order_id: "1", state: "open", payment: { kind: "cash" }, items: [{ sku: 1 }] };
  const client = new lab.LabServiceClient(url, { fetch: async () => Response.json(order) });
  await expect(client.place({ ...order, id: 1n })).rejects.toMatchObject({
    status: 400,
    details: [{ path: "items[0].sku", message: "must be a string" }],
  });
  await expect(client.lastOrder()).rejects.toMatchObject({
    status: 502,
    message: expect.stringContaining("items[0].sku must be"),
  });
});

test("a signal and a timeout end a call that waits for its credentials or its fetch", async () => {
  const never = () => new Promise(() => {});
  for (const options of [{ fetch: never }, { fetch: never, authorization: never }]) {
    const client = new lab.LabServiceClient(url, options);
    await expect(client.ping({ signal: AbortSignal.abort() })).rejects.toMatchObject({ status: 499 });
    await expect(client.ping({ signal: AbortSignal.timeout(5) })).rejects.toMatchObject({ status: 499 });
    await expect(client.ping({ timeoutMs: 5 })).rejects.toMatchObject({ status: 504 });
  }
});

test("the call's options are laid over the client's", async () => {
  let sent;
  const client = new lab.LabServiceClient(url, {
    authorization: async () => "Bearer own",
    metadata: { a: 1, b: 1 },
    headers: { "X-One": "1", "X-Two": "1" },
    async fetch(_url, { headers }) {
      sent = headers;
      return new Response(null, { status: 204 });
    },
  });
  await client.ping({ metadata: { b: 2 }, headers: { "x-two": "2" }, traceId: "t" });
  expect(sent).toMatchObject({ authorization: "Bearer own", "x-one": "1", "x-two": "2", "x-request-id": "t" });
  expect(JSON.parse(sent["x-rpc-values"])).toEqual({ a: { value: 1 }, b: { value: 2 } });
  await client.ping({ authorization: "" });
  expect(sent).not.toHaveProperty("authorization");
});

test("unions keep their values, however deep or new", async () => {
  const client = new OddServiceClient(url, { fetch: echo });
  let nested = { b: 0 };
  for (let depth = 0; depth < 100; depth++) nested = { next: nested, c: depth };
  expect(await client.echo(nested)).toEqual(nested);
  for (const shape of [1, { kind: "dot" }, { kind: "@box */", at: new Date(1) }, { kind: "new", more: [1] }]) {
    expect(await client.shape({ shape, loose: { a: ["b"] } })).toEqual({ shape, loose: { a: ["b"] } });
  }
});

test("an upload whose stream does not have its declared length is a 400", async () => {
  const client = new OddServiceClient(url, {
    fetch: async (_url, { body }) => new Response(await new Response(body).text()),
  });
  const put = (length) => client.put("a", { body: new Blob(["abc"]).stream(), length });
  await put(3);
  for (const length of [2, 4]) await expect(put(length)).rejects.toMatchObject({ status: 400 });
});
