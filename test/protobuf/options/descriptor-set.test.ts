import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeFile } from "../../../src/readers/proto/descriptors/decode.js";
import { WireFields } from "../../../src/readers/proto/descriptors/wire-fields.js";
import { createProject, type Project } from "../../support/project.js";

const files = {
  "proto/v1/a.proto": 'syntax = "proto3"; import "v1/b.proto"; message A { B b = 1; }',
  "proto/v1/b.proto":
    'syntax = "proto3"; import "google/protobuf/empty.proto"; message B { google.protobuf.Empty e = 1; }',
  "proto/notes.ts": "export interface NotesService {}",
};

const namesIn = (project: Project, set: string) =>
  new WireFields(readFileSync(project.path(set))).chunks(1).map((bytes) => decodeFile(bytes).name);

test("holds the files named and no others, imports first, and prints nothing off a terminal", async () => {
  const project = createProject(files);
  const [folder] = await Promise.all([
    project.lembas("describe", "proto", "-I", "proto", "--descriptor-set", "out/all.binpb"),
    project.lembas("describe", "proto/v1/a.proto", "--descriptor-set", "out/a.binpb"),
  ]);
  expect(folder).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(namesIn(project, "out/all.binpb")).toEqual(["v1/b.proto", "v1/a.proto"]);
  expect(namesIn(project, "out/a.binpb")).toEqual(["v1/a.proto"]);
});

test.each([
  ["bad.proto --descriptor-set old.binpb", 1, "[proto-option-unknown]"],
  ["proto/notes.ts --descriptor-set old.binpb", 1, "[descriptor-set-input]"],
  ["empty --descriptor-set old.binpb", 1, "[descriptor-set-empty]"],
  ["--descriptor-set bad.proto proto", 1, "[descriptor-set-over-source]"],
  ["proto --descriptor-set empty", 1, "[output-unwritable]"],
  ["bad.proto proto/v1/a.proto", 2, "too many arguments"],
])("describe %s fails and changes nothing", async (args, code, words) => {
  const project = createProject({ ...files, "bad.proto": "option nope = 1;", "old.binpb": "old", "empty/.keep": "" });
  const before = readdirSync(project.root);
  expect(await project.lembas("describe", ...args.split(" "))).toMatchObject({
    code,
    stderr: expect.stringContaining(words),
  });
  expect(readdirSync(project.root)).toEqual(before);
  expect([project.read("old.binpb"), project.read("bad.proto")]).toEqual(["old", "option nope = 1;"]);
});
