import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseProto, walk } from "../../../dist/entries/compiler.js";
import { printProto } from "../../../dist/readers/proto/format/print.js";
import { createProject } from "../../support/project.js";
import { bufPath, requireProtobufTools, toolPath } from "../../support/protobuf-tools.js";
import { run, succeeds } from "../../support/run.js";
import { untidy } from "./sample.js";

const hasTools = requireProtobufTools();

function parsed(text) {
  const { tree, diagnostics } = parseProto(text, "a.proto");
  expect(diagnostics).toEqual([]);
  return tree;
}

const format = (text) => printProto(text, parsed(text));
const withoutSpace = (text) => text.replace(/\s+/g, "");

function leadingComments(text) {
  const found = [];
  walk(
    parsed(text),
    (node) => void (node.comments?.leading && found.push([node.kind, withoutSpace(node.comments.leading)])),
  );
  return found;
}

function expectFaithful(text) {
  const tidy = format(text);
  expect(withoutSpace(tidy)).toBe(withoutSpace(text));
  expect(parsed(tidy).allComments.map((comment) => withoutSpace(comment.text))).toEqual(
    parsed(text).allComments.map((comment) => withoutSpace(comment.text)),
  );
  expect(leadingComments(tidy)).toEqual(leadingComments(text));
  expect(format(tidy)).toBe(tidy);
}

test("it prints a file tidied, and leaves the file alone", async () => {
  const project = createProject({ "a.proto": untidy });
  await expect(await succeeds(project.lembas("format", "a.proto"))).toMatchFileSnapshot("tidy.proto.txt");
  expect(project.read("a.proto")).toBe(untidy);
});

test.runIf(hasTools)("--write changes no descriptor, and a second run nothing at all", async () => {
  const project = createProject({ "proto/a.proto": untidy });
  const describe = () =>
    succeeds(run(bufPath, ["build", "proto", "--exclude-source-info", "-o", "-#format=json"], { cwd: project.root }));
  const before = await describe();
  expect(await succeeds(project.lembas("format", "proto/a.proto", "--write"))).toBe("wrote proto/a.proto\n");
  expect(await describe()).toBe(before);
  expect(await succeeds(project.lembas("format", "proto/a.proto", "--write"))).toBe("unchanged proto/a.proto\n");
});

test.each([
  ["a byte order mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
])("--write keeps %s", async (_, save) => {
  const project = createProject({ "a.proto": save("/* é\n */\nmessage A{}") });
  await succeeds(project.lembas("format", "a.proto", "--write"));
  expect(readFileSync(project.path("a.proto"))).toEqual(save("/* é\n */\nmessage A {}\n"));
});

test("with an error in one file, none is written", async () => {
  const files = {
    "good.proto": "message A{}",
    "bad.proto": "message B {\n  int32 = 1;\n  string b 2;\n}",
    "notes.txt": "",
  };
  const project = createProject(files);
  const { code, stdout, stderr } = await project.lembas("format", ...Object.keys(files), "gone.proto", "--write");
  expect([code, stdout, project.read("good.proto"), project.read("bad.proto")]).toEqual([
    1,
    "",
    files["good.proto"],
    files["bad.proto"],
  ]);
  expect(stderr).toMatchSnapshot();
});

test("wherever comments and line breaks stand, none is lost, each keeps its statement, and the result is stable", () => {
  const tokens = untidy.match(/\/\/.*\n?|\/\*.*?\*\/|"[^"]*"|'[^']*'|\[[a-z.]+[\w./]*\]|\d[\w.]*|\w+|\S/g);
  const gaps = fc.constantFrom(
    "\n",
    "\n\n\n",
    "\t",
    " // c\n",
    "\n// c\n",
    "\n\n// c\n\n",
    "/* c */",
    "\n/* c\n c */",
    "\n/* c */\n",
  );
  const inserts = fc.array(fc.tuple(fc.nat(tokens.length - 1), gaps), { minLength: 5, maxLength: 60 });
  const property = fc.property(inserts, (chosen) => {
    const before = [...tokens];
    for (const [index, gap] of chosen) before[index] = gap + before[index];
    expectFaithful(before.join(" "));
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 300) });
});

test.runIf(hasTools)("the same holds for a sample of Google's files", () => {
  const root = toolPath("google-proto-files/google");
  const files = readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith(".proto") && !file.startsWith("protobuf"))
    .sort();
  const sample = files.filter((_, index) => index % Number(process.env.EVERY ?? 200) === 0);
  expect(sample.length).toBeGreaterThan(30);
  for (const file of sample) expectFaithful(readFileSync(join(root, file), "utf8"));
});
