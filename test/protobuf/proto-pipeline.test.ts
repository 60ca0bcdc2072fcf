import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { generate, read } from "../../dist/entries/compiler.js";
import { createProject, strictestOptions } from "../support/project.js";
import { requireProtobufTools, toolPath } from "../support/protobuf-tools.js";
import { repoRoot } from "../support/run.js";

const proto = (body) => `syntax = "proto3";\n${body}\n`;
const tree = (root = "") => ({
  [`${root}v1/a.proto`]: proto("package p; message A { int32 n = 1; } service Other { rpc Do(A) returns (A); }"),
  [`${root}v1/b.proto`]: proto('package p; import "v1/a.proto"; service S { rpc Get(A) returns (A); }'),
});
const written = (project, folder = "gen") =>
  readdirSync(project.path(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.includes(".gen."))
    .sort();
const all = (stem) => ["client", "gateway", "mock", "types"].map((kind) => `${stem}.gen.${kind}.ts`);
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test("an import gets its types alone, the same as when it is an input", async () => {
  const project = createProject(tree());
  await generate({ cwd: project.root, inputs: ["v1/b.proto"] });
  expect(written(project)).toEqual(["v1/a.gen.types.ts", ...all("v1/b")]);
  const { files } = await generate({ cwd: project.root, inputs: ["."] });
  expect(files.filter(({ changed }) => changed)).toHaveLength(3);
  expect(written(project)).toEqual([...all("v1/a"), ...all("v1/b")]);
  expect(codes(await generate({ cwd: project.root, inputs: ["."], check: true }))).toEqual([]);
});

test("-I and the config's include give the roots", async () => {
  const { "v1/a.proto": a, "v1/b.proto": b } = tree();
  const project = createProject({ "vendor/v1/a.proto": a, "proto/v1/b.proto": b });
  const lost = await project.lembas("generate", "proto");
  expect(lost.stderr).toMatch(/proto\/v1\/b\.proto:2:\d+: error: .*v1\/a\.proto/);
  await project.generate("proto", "-I", "vendor", "-I", "proto");
  expect(written(project, "proto/gen")).toEqual(["v1/a.gen.types.ts", ...all("v1/b")]);
  project.write({ "lembas.config.json": '{ "inputs": ["proto"], "include": ["proto", "vendor"] }' });
  await project.generate("--check");
  project.write({ "vendor/v1/b.proto": b });
  expect(codes(await read({ cwd: project.root, include: ["vendor", "proto"] }))).toEqual(["proto-input-shadowed"]);
});

test("a file needs no service, and imports end as the tsconfig wants", async () => {
  const project = createProject({
    "a.proto": proto('import "google/protobuf/duration.proto"; message A { google.protobuf.Duration d = 1; }'),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...strictestOptions, rewriteRelativeImportExtensions: true },
    }),
  });
  await generate({ cwd: project.root, inputs: ["a.proto"] });
  expect(written(project)).toEqual(["a.gen.types.ts", "google/protobuf/duration.gen.types.ts"]);
  expect(project.read("gen/a.gen.types.ts")).toContain('"./google/protobuf/duration.gen.types.ts"');
});

test("--watch goes on when a missing import appears", async () => {
  const { "v1/a.proto": a, "v1/b.proto": b } = tree();
  const project = createProject({ "v1/b.proto": b });
  const args = [`${repoRoot}/dist/cli/main.js`, "generate", "v1/b.proto", "--watch"];
  const child = spawn(process.execPath, args, { cwd: project.root });
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain("failed"), 20_000);
  project.write({ "v1/a.proto": a });
  await vi.waitFor(() => expect(output).toContain("wrote gen/v1/a.gen.types.ts"), 20_000);
});

test("breaking compares two versions", async () => {
  const project = createProject(tree());
  project.write({ "old.json": (await project.lembas("describe", "v1/b.proto")).stdout });
  project.write({ "v1/a.proto": proto("package p; message A { string n = 1; }") });
  const { stderr } = await project.lembas("breaking", "v1/b.proto", "--against", "old.json");
  expect(stderr).toMatch(/v1\/a\.proto:2:\d+: error/);
});

test.each([
  ["rpc Do(M) returns (M); // ROLES admin", "misplaced-guard"],
  ["// ROLES admin\n\nrpc Do(M) returns (M);", "misplaced-guard"],
  ["rpc Do(M) returns (M) {\n/* HTTP OMIT */\n}", "misplaced-guard"],
  ["rpc Do(M) returns (M); // ROLES admin\nrpc Next(M) returns (M);", "misplaced-guard"],
  ["// ROLES a\n// ROLES b\nrpc Do(M) returns (M);", "duplicate-option"],
  ["// HTTP OMIT\n// HTTP OMIT\nrpc Do(M) returns (M);", "duplicate-option"],
  ["// HTTP OMITTED\nrpc Do(M) returns (M);", "malformed-guard"],
  ["// Roles: admin\nrpc Do(M) returns (M);", "malformed-guard"],
  ["// ROLES a.{pick}\nrpc Do(M) returns (M);", "proto-role-placeholder"],
  ["// ROLES a.{gone}\nrpc Do(M) returns (M);", "unknown-placeholder"],
])("%j is an error", async (methods, code) => {
  const project = createProject({
    "a.proto": proto(`message M { oneof o { string pick = 1; } }\nservice S {\n${methods}\n}`),
  });
  const { diagnostics } = await read({ cwd: project.root, inputs: ["a.proto"] });
  expect(diagnostics).toMatchObject([{ code, severity: "error", fix: expect.not.stringContaining("/**") }]);
});

test.each([
  ["// @pattern: \\d+", "", "malformed-tag"],
  ["// @pattern [a-z]", "", "proto-unfit-tag"],
  ["// GET /m", "", "misplaced-option"],
  ["", "// GET users", "malformed-option"],
  ["", "// GET /m?n=1", "malformed-route"],
  ["", "// HTTP 404", "malformed-option"],
  ["", "// GET /m\n", "detached-option"],
  ["", "// GET /m\n// GET /n", "duplicate-option"],
])("%j on a field or %j on an rpc is only a warning", async (field, rpc, code) => {
  const project = createProject({
    "a.proto": proto(`message M {\n${field}\nint32 n = 1;\n}\nservice S {\n${rpc}\nrpc Do(M) returns (M);\n}`),
  });
  const { diagnostics, sources } = await read({ cwd: project.root, inputs: ["a.proto"] });
  expect(diagnostics).toMatchObject([{ code, severity: "warning" }]);
  expect(sources[0].definition.services).toHaveLength(1);
});

test.each([
  "// ROLES admin",
  "//ROLES admin",
  "/// ROLES admin",
  "/* ROLES admin */",
  "/** ROLES admin */",
  "/**\n * Does it.\n * ROLES admin\n */",
  "// Does it.\r\n// ROLES admin\r",
])("%j guards", async (comment) => {
  const project = createProject({
    "a.proto": proto(`message M {}\nservice S {\n${comment}\nrpc Do(M) returns (M);\n}`),
  });
  const { sources } = await read({ cwd: project.root, inputs: ["a.proto"] });
  expect(sources[0].definition.services[0].methods[0].roles).toEqual(["admin"]);
});

test("a TypeScript service's code imports nothing of protobuf", async () => {
  const project = createProject({ "a.ts": "export interface AService { get(id: string): Promise<string> }" });
  await generate({ cwd: project.root, inputs: ["a.ts"] });
  expect(written(project).map((name) => project.read(`gen/${name}`).includes("protobuf"))).toEqual([
    false,
    false,
    false,
  ]);
});

test.runIf(requireProtobufTools())("the code for Pub/Sub, Spanner and Firestore type-checks", async () => {
  const project = createProject();
  const root = toolPath("google-proto-files");
  const inputs = ["pubsub", "spanner", "firestore"].map((name) => `${root}/google/${name}/v1`);
  await project.generate(...inputs, "-I", root, "--out", "gen");
  expect(written(project)).toEqual(expect.arrayContaining(all("google/spanner/v1/spanner")));
  await project.compile("--noEmit");
});
