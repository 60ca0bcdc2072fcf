import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { decodeFile } from "../../../src/readers/proto/descriptors/decode.js";
import { WireFields } from "../../../src/readers/proto/descriptors/wire-fields.js";
import { Linker } from "../../../src/readers/proto/link/linker.js";
import { BUNDLED_ROOT } from "../../../src/readers/proto/link/sources.js";
import { floatText } from "../../../src/readers/proto/link/spelling.js";
import { bufPath, requireProtobufTools } from "../../support/protobuf-tools.js";
import { run, succeeds } from "../../support/run.js";
import { badFiles, imports } from "./bad-files.js";
import { goodFiles } from "./good-files.js";

const scratch = mkdtempSync(join(tmpdir(), "lembas-linker-"));
afterAll(() => rmSync(scratch, { recursive: true }));

function folder(files: Record<string, string>) {
  const root = mkdtempSync(join(scratch, "root-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

const link = (files: Record<string, string>, paths = Object.keys(files)) => new Linker([folder(files)]).link(paths);
const hasBuf = requireProtobufTools();

describe("a file with one mistake", () => {
  const cases = Object.entries(badFiles).flatMap(([code, texts]) => texts.map((text) => ({ code, text })));
  // Each gets a package of its own, so that buf can take them all in one run.
  const source = (text: string, index: number) =>
    (text.includes("package") ? text : text.replace(";", `; package p${index};`))
      .replace("SELF", `${index}.proto`)
      .replace('".e"', `".p${index}.e"`)
      .replace(/[»«]/g, "\n");
  const files = Object.fromEntries(cases.map(({ text }, index) => [`${index}.proto`, source(text, index)]));
  const root = folder({ ...imports, ...files });

  test.each(cases.map((entry, index) => ({ ...entry, index })))("$code: $text", ({ code, index }) => {
    const { diagnostics } = new Linker([root]).link([`${index}.proto`]);
    expect(diagnostics).toMatchObject([{ code, location: { file: join(root, `${index}.proto`), line: 2 } }]);
  });

  test.skipIf(!hasBuf)("is refused by buf at the same line, but for the known differences", async () => {
    const { stdout, stderr } = await run(bufPath, ["build"], { cwd: root });
    const lines = (index: number) =>
      [...(stdout + stderr).matchAll(new RegExp(`^${index}\\.proto:(\\d+):`, "gm"))].map(([, line]) => line);
    const others = cases.flatMap(({ text }, index) =>
      lines(index).includes("2") ? [] : [[text, lines(index).join()]],
    );
    expect(others).toEqual([
      // buf points at the first of two names, and Lembas at the second.
      ...['"a", »"a"', "»enum M", "enum F", "message AEntry", "»rpc A"].map((part) => [
        expect.stringContaining(part),
        "1",
      ]),
      // protoc refuses these, and buf does not.
      ...['"[a]"', "IMPLICIT, default", "»map<int32, E>"].map((part) => [expect.stringContaining(part), ""]),
    ]);
  });
});

test.skipIf(!hasBuf)("valid files give the descriptors that buf gives", async () => {
  const cwd = folder(goodFiles);
  await succeeds(
    run(bufPath, ["build", "--as-file-descriptor-set", "--exclude-source-info", "-o", "set.binpb"], { cwd }),
  );
  const theirs = new WireFields(readFileSync(join(cwd, "set.binpb"))).chunks(1).map((bytes) => decodeFile(bytes));
  const { files, diagnostics } = new Linker([cwd]).link(Object.keys(goodFiles));
  const plain = (file: unknown) =>
    JSON.parse(
      JSON.stringify(file, function (key, value) {
        return key === "source"
          ? undefined
          : key === "options" && value
            ? Buffer.from(this[key]).toString("hex")
            : value;
      }),
    );
  expect(diagnostics).toEqual([]);
  for (const path of Object.keys(goodFiles)) {
    expect(plain(files.get(path))).toEqual(plain(theirs.find(({ name }) => name === path)));
  }
});

test.each([
  [1e6, "double", "1000000"],
  [1e6, "float", "1e+06"],
  [0.1 + 0.2, "double", "0.30000000000000004"],
  [16777217, "float", "16777216"],
  [1e-5, "double", "1e-05"],
  [1e39, "float", "inf"],
  [0, "double", "0"],
] as const)("the default %d of a %s is spelled %s, as by protoc", (value, type, text) => {
  expect(floatText(value, type)).toBe(text);
});

test("all mistakes come in one run, in order, and none is repeated where the file is imported", () => {
  const { diagnostics } = link({
    "a.proto": 'syntax = "proto3"; import "b.proto";\nenum E { X = 1; }\nmessage A { B b = 1; Nope c = 2; }',
    "b.proto": 'syntax = "proto3";\nmessage B { int32 a = 1; int32 b = 1; }',
  });
  expect(diagnostics.map(({ code }) => code)).toEqual([
    "proto-duplicate-number",
    "proto-enum-zero",
    "proto-unknown-name",
  ]);
});

test("a name or an extension's number that another file has is refused", () => {
  const { diagnostics } = link({
    "closed.proto": imports["closed.proto"],
    "a.proto": 'package closed; import "closed.proto"; message E {} extend M { optional E other = 1; }',
  });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "closed.E is already defined, as an enum in closed.proto.",
    "closed.other has the number 1, which closed.e already has.",
  ]);
});

test("in proto2, fields with one JSON name are only warned of", () => {
  const { diagnostics } = link({ "a.proto": "message M { optional int32 a_b = 1; optional int32 aB = 2; }" });
  expect(diagnostics).toMatchObject([{ code: "proto-json-ambiguous", severity: "warning" }]);
});

test("a missing import says to add -I, and a cycle names its files", () => {
  expect(link({ "a.proto": 'import "x/y.proto";' }).diagnostics[0].fix).toContain("-I");
  const { diagnostics } = link({ "a.proto": 'import "b.proto";', "b.proto": 'import "a.proto";' });
  expect(diagnostics).toMatchObject([{ message: "These files import each other: a.proto → b.proto → a.proto." }]);
});

test("a long chain of imports links, each file after its import", () => {
  const paths = Array.from({ length: 2000 }, (_, index) => `${index}.proto`);
  const chain = paths.map((path, index) => [path, index > 0 ? `import "${paths[index - 1]}";` : ""]);
  const { files, diagnostics } = link(Object.fromEntries(chain), paths.slice(-1));
  expect(diagnostics).toEqual([]);
  expect([...files.keys()]).toEqual(paths);
});

test("what comes with Lembas links with no root, and has its licences", () => {
  const paths = readdirSync(BUNDLED_ROOT, { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".proto"),
  );
  expect(paths).toContain("google/api/annotations.proto");
  expect(new Linker([]).link([...paths, "gogoproto/gogo.proto"]).diagnostics).toEqual([]);
  expect(readFileSync(join(BUNDLED_ROOT, "NOTICE"), "utf8")).toMatch(/Redistribution and use.*Apache License/s);
});

test("the first root that has a file wins, also over what comes with Lembas", () => {
  const path = "google/protobuf/empty.proto";
  const roots = [folder({}), folder({ [path]: "message Mine {}" }), folder({ [path]: "message Later {}" })];
  const { files, origins } = new Linker(roots).link([path]);
  expect(files.get(path)?.messageType[0].name).toBe("Mine");
  expect(origins.get(path)).toBe(join(roots[1], path));
});

test("a declaration has its place and its leading comment", () => {
  const text =
    "// Apart.\n\n// One.\n//Two.\nmessage M {\n  /** Three.\n   * Four.\n   */\n  optional int32 a = 1; // After.\n}";
  const message = link({ "a.proto": text }).files.get("a.proto")?.messageType[0];
  expect(message?.source).toEqual({
    line: 5,
    column: 1,
    comment: [
      { text: "One.", line: 3, column: 4 },
      { text: "Two.", line: 4, column: 3 },
    ],
  });
  expect(message?.field[0].source?.comment).toEqual([
    { text: "Three.", line: 6, column: 7 },
    { text: "Four.", line: 7, column: 6 },
  ]);
});
