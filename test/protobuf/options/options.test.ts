import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { WireFields } from "../../../src/readers/proto/descriptors/wire-fields.js";
import { BUF_BUILD, descriptorDifferences } from "../../support/descriptor-sets.js";
import { copyGoogleProtos } from "../../support/google-protos.js";
import { createProject, type Project } from "../../support/project.js";
import { bufPath, requireProtobufTools } from "../../support/protobuf-tools.js";
import { run, runCli, succeeds } from "../../support/run.js";
import { requireTool } from "../../support/tools.js";
import { accepted, acceptedByProtocAlone, caseFile, declarations, refused, refusedByProtocAlone } from "./cases.js";

// The files have a folder of their own, as buf would follow the project's link to the whole repository.
const inProto = (project: Project) => ({ cwd: project.path("proto") });
const ours = (project: Project) =>
  runCli(["describe", ".", "-I", ".", "--descriptor-set", "../ours.binpb"], inProto(project));
const bufs = (project: Project) => run(bufPath, [...BUF_BUILD, "../buf.binpb"], inProto(project));
const differences = (project: Project) =>
  descriptorDifferences(readFileSync(project.path("ours.binpb")), readFileSync(project.path("buf.binpb")));

function projectOf(cases: [string, string][]) {
  const files = cases.map(([name, text]) => [`${name}.proto`, caseFile(name, text)]);
  const all = [...Object.entries(declarations), ...files];
  return createProject(Object.fromEntries(all.map(([path, text]) => [`proto/${path}`, text])));
}

describe.runIf(requireProtobufTools())("beside buf", () => {
  test("accepted options are given the same values", async () => {
    const project = projectOf(Object.entries(accepted));
    await Promise.all([succeeds(ours(project)), succeeds(bufs(project))]);
    expect(differences(project)).toEqual([]);

    project.write({ "proto/dotted.proto": caseFile("dotted", accepted.dotted.replace("i32 = 1", "i32 = 2")) });
    await succeeds(ours(project));
    expect(differences(project)).toEqual(["dotted.proto .options.(o.all).child.child.i32: ours is 2, and buf's is 1"]);
  });

  test("a sample of Google's definitions has the same descriptors", async () => {
    const project = createProject();
    expect(copyGoogleProtos(project.path("proto"), 100).length).toBeGreaterThan(200);
    await Promise.all([succeeds(ours(project)), succeeds(bufs(project))]);
    expect(differences(project)).toEqual([]);
  });

  describe("refused options", () => {
    const printed = { ours: "", bufs: "" };
    beforeAll(async () => {
      const project = projectOf(Object.entries(refused).map(([name, [, text]]) => [name, text.replace("^", "")]));
      const [lembas, buf] = await Promise.all([ours(project), bufs(project)]);
      expect([lembas.code, project.has("ours.binpb")]).toEqual([1, false]);
      Object.assign(printed, { ours: lembas.stderr, bufs: buf.stdout + buf.stderr });
    });

    test.each(Object.entries(refused))("%s", (name, [code, text]) => {
      const column = caseFile(name, text).split("\n")[1].indexOf("^") + 1;
      const about = (output: string) => output.split("\n").filter((line) => line.startsWith(`${name}.proto:`));
      expect(about(printed.ours)).toEqual([expect.stringMatching(`:2:${column}\\b.*proto-option-${code}\\b`)]);
      expect(about(printed.bufs).length > 0).toBe(refusedByProtocAlone.every((other) => other !== name));
    });
  });
});

describe.runIf(requireProtobufTools() && requireTool("protoc", "apt-get install protobuf-compiler libprotobuf-dev"))(
  "where buf departs from protoc",
  () => {
    function forProtoc(cases: [string, string][]) {
      const project = projectOf(cases);
      // Debian's protoc is older than `targets`.
      project.write({ "proto/o/two.proto": declarations["o/two.proto"].replace(/\[targets.*?\]/, "") });
      const protoc = (...names: string[]) =>
        run(
          "protoc",
          ["--include_imports", "-o../buf.binpb", ...names.map((name) => `${name}.proto`)],
          inProto(project),
        );
      return { project, protoc };
    }

    test("what protoc accepts is given the same values", async () => {
      const { project, protoc } = forProtoc(Object.entries(acceptedByProtocAlone));
      await Promise.all([succeeds(ours(project)), succeeds(protoc(...Object.keys(acceptedByProtocAlone)))]);
      expect(differences(project)).toEqual([]);
    });

    test.each(refusedByProtocAlone)("protoc refuses %s", async (name) => {
      const { protoc } = forProtoc([[name, refused[name][1].replace("^", "")]]);
      expect(await protoc(name)).toMatchObject({ code: 1, stderr: expect.stringMatching(`${name}.proto:2:.*option`) });
    });
  },
);

// Buf 1.76 writes a length here, which a decoder of the option cannot read.
test("a field declared DELIMITED further down the file is written as a group", async () => {
  const text =
    "2023 option (x).m.n = 1; extend google.protobuf.FileOptions { M x = 6002; } " +
    "message M { M m = 1 [features.message_encoding = DELIMITED]; int32 n = 2; }";
  const project = projectOf([["later", text]]);
  await succeeds(ours(project));
  const file = new WireFields(readFileSync(project.path("ours.binpb")))
    .messages(1)
    .find((f) => f.text(1) === "later.proto");
  expect([...(file?.message(8).chunks(6002)[0] ?? [])]).toEqual([0x0b, 0x10, 0x01, 0x0c]);
});
